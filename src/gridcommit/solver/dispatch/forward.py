"""Dispatch period by period at equal marginal cost.

Without ramps, and while reserve is ample, this is the optimum, quadratic costs included. With ramps it
looks back only, so it may cost a little more than the optimum or miss a rule; the validator decides.
"""

import numpy as np

from gridcommit.solver.kernel import Flags, Floats, Ints, Records, kernel, record
from gridcommit.solver.ranges import fleet_ranges
from gridcommit.solver.run import Dispatch
from gridcommit.solver.system import Fleet, Renewables, System

# MW on offer at a marginal cost that rises evenly from `cheapest` to `dearest`.
OFFER = record(floats="width cheapest dearest", ints="source")


@kernel
def _offer(offers: Records, count: int, source: int, width: float, cheapest: float, dearest: float) -> int:
    if width <= 0:
        return count
    offer = offers[count]
    offer.source, offer.width, offer.cheapest, offer.dearest = source, width, cheapest, dearest
    return count + 1


@kernel
def _taken(offer: Records, price: float) -> float:
    if price >= offer.dearest:
        return float(offer.width)
    if price <= offer.cheapest:
        return 0.0
    return float(offer.width * (price - offer.cheapest) / (offer.dearest - offer.cheapest))


@kernel
def _clear(offers: Records, count: int, need: float, open_offers: Ints, output: Floats) -> float:
    """Add the cheapest `need` MW to output: (sources,). Returns the marginal price."""
    if count == 0:
        return 0.0
    low, high = np.inf, -np.inf
    for n in range(count):
        low, high, open_offers[n] = min(low, offers[n].cheapest), max(high, offers[n].dearest), n
    cheapest, low = low, low - 1e-9 * (1 + abs(low))
    while count > 0 and high - low > 1e-13 * (abs(low) + abs(high)) + 1e-15:
        middle, supply, kept = (low + high) / 2, 0.0, 0
        for n in range(count):
            supply += _taken(offers[open_offers[n]], middle)
        low, high = (middle, high) if supply < need else (low, middle)
        for n in range(count):  # settle the offers that lie wholly outside the bracket
            offer = offers[open_offers[n]]
            if offer.dearest <= low and need >= offer.width:
                output[offer.source], need = output[offer.source] + offer.width, need - offer.width
            elif offer.cheapest <= high:
                open_offers[kept], kept = open_offers[n], kept + 1
        count = kept
    below = above = 0.0
    for n in range(count):
        below, above = below + _taken(offers[open_offers[n]], low), above + _taken(offers[open_offers[n]], high)
    share = min(1.0, max(0.0, (need - below) / (above - below))) if above > below else 0.0
    for n in range(count):
        offer = offers[open_offers[n]]
        output[offer.source] += _taken(offer, low) + share * (_taken(offer, high) - _taken(offer, low))
    return max(high, cheapest)


@kernel
def _offer_unit(fleet: Fleet, i: int, floor: float, top: float, offers: Records, count: int) -> int:
    unit = fleet.units[i]
    if unit.curvature > 0:
        rise = 2 * unit.curvature
        return _offer(offers, count, i, top - floor, unit.linear + rise * floor, unit.linear + rise * top)
    for k in range(unit.first_piece, unit.end_piece):
        piece = fleet.pieces[k]
        width = min(top, piece.start + piece.width) - max(floor, piece.start)
        count = _offer(offers, count, i, width, piece.slope, piece.slope)
    return count


@kernel
def _sweep(
    fleet: Fleet,
    green: Renewables,
    demand: Floats,
    penalties: Floats,
    ranges: Records,
    offers: Records,
    open_offers: Ints,
    output: Floats,
    reach: Floats,
    price: Floats,
) -> None:
    """output: (periods, units + pools + 1), the last for shortfall less surplus. reach, price: (periods,)."""
    units, pools = len(fleet.units), len(green.price)
    for t in range(len(demand)):
        count, made = 0, output[t]
        for i in range(units):
            cell, unit = ranges[i, t], fleet.units[i]
            if not cell.on:
                continue
            floor, top, most = cell.floor, cell.top, cell.reach
            if t > 0 and ranges[i, t - 1].on:
                before = output[t - 1, i]
                top = min(top, before + unit.ramp_up)
                floor = min(top, max(floor, before - unit.ramp_down))
                most = min(most, before + unit.ramp_up) if fleet.deliverable else most
            made[i], reach[t] = floor, reach[t] + most
            count = _offer_unit(fleet, i, floor, top, offers, count)
        for pool in range(pools):
            made[units + pool], cost = green.low[pool, t], green.price[pool]
            count = _offer(offers, count, units + pool, green.high[pool, t] - green.low[pool, t], cost, cost)
        if penalties[1] < np.inf:
            spill = made.sum() + 1.0
            for n in range(count):
                spill += offers[n].width
            made[-1] = -spill
            count = _offer(offers, count, units + pools, spill, -penalties[1], -penalties[1])
        if penalties[0] < np.inf:
            count = _offer(offers, count, units + pools, demand[t] + 1.0, penalties[0], penalties[0])
        price[t] = _clear(offers, count, demand[t] - made.sum(), open_offers, made)


def dispatch_forward(system: System, on: Flags, guide: Records | None = None) -> tuple[Dispatch, Floats]:
    """The dispatch, and (3, periods) MW of shortfall, surplus and reserve shortfall.

    A guide's floors keep ramped units high enough for what comes next.
    """
    fleet, green = system.fleet, system.renewables
    (units, periods), pools = on.shape, len(green.price)
    size = len(fleet.pieces) + pools + 2
    made, reach, prices = np.zeros((periods, units + pools + 1)), np.zeros(periods), np.zeros((2, periods))
    scratch = np.empty(size, OFFER), np.empty(size, np.int64)
    ranges = fleet_ranges(fleet, on)
    if guide is not None:
        ranges["floor"] = np.clip(guide["floor"], ranges["floor"], ranges["top"])
    _sweep(fleet, green, system.demand, np.array(system.penalties), ranges, *scratch, made, reach, prices[0])
    output, pooled = np.minimum(made[:, :units].T, ranges["top"], order="C"), made[:, units:-1].T
    short = system.demand - made[:, :-1].sum(1)
    missed = np.maximum([short, -short, system.reserve - reach + output.sum(0)], 0)
    hard = np.isinf(system.penalties)
    optimal = not fleet.units["ramped"][on.any(1)].any() and max(missed[2].max(), missed[hard].max(initial=0)) < 1e-7
    return Dispatch(on, output, pooled, prices, "optimal" if optimal else "feasible"), missed
