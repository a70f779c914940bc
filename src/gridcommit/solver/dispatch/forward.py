"""Dispatch a plain system period by period at equal marginal cost.

Without ramps, and while reserve is ample, this is the optimum, quadratic costs included. With ramps it
looks back only, so it may cost a little more than the optimum or miss a rule; the validator decides.
"""

import numpy as np

from gridcommit.solver.data.copper_plate import CopperPlate
from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.kernel import Flags, Floats, Ints, Records, kernel, record
from gridcommit.solver.run import Dispatch
from gridcommit.solver.system import System
from gridcommit.solver.units.ranges import fleet_ranges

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
def _offer_unit(fleet: Fleet, i: int, floor: float, top: float, adder: float, offers: Records, count: int) -> int:
    unit = fleet.units[i]
    if unit.curvature > 0:
        base, rise = unit.linear + adder, 2 * unit.curvature
        return _offer(offers, count, i, top - floor, base + rise * floor, base + rise * top)
    for k in range(unit.first_piece, unit.end_piece):
        piece = fleet.pieces[k]
        width = min(top, piece.start + piece.width) - max(floor, piece.start)
        count = _offer(offers, count, i, width, piece.slope + adder, piece.slope + adder)
    return count


@kernel
def _sweep(
    fleet: Fleet,
    plate: CopperPlate,
    ranges: Records,
    offers: Records,
    open_offers: Ints,
    output: Floats,
    reach: Floats,
    price: Floats,
) -> None:
    """output: (periods, units + offers + 1), the last for shortfall less surplus. reach: (units, periods)."""
    others, demand, penalties = plate.offers, plate.demand, plate.penalties
    units, pools = len(fleet.units), len(others.price)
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
            made[i], reach[i, t] = floor, most
            count = _offer_unit(fleet, i, floor, top, plate.adder[i, t], offers, count)
        for pool in range(pools):
            made[units + pool], cost = others.low[pool, t], others.price[pool, t]
            count = _offer(offers, count, units + pool, others.high[pool, t] - others.low[pool, t], cost, cost)
        if penalties[1] < np.inf:
            spill = max(0.0, made.sum() - demand[t]) + 1.0
            for n in range(count):
                spill += offers[n].width
            made[-1] = -spill
            count = _offer(offers, count, units + pools, spill, -penalties[1], -penalties[1])
        if penalties[0] < np.inf:
            count = _offer(offers, count, units + pools, demand[t] + 1e-7, penalties[0], penalties[0])
        price[t] = _clear(offers, count, demand[t] - made.sum(), open_offers, made)


def dispatch_forward(system: System, on: Flags, limits: Records | None = None) -> Dispatch:
    """The floors of `limits` keep ramped units high enough for what comes next."""
    fleet, plate, quantities, imbalance = system.fleet, system.plate, system.quantities, system.plants.imbalance
    (units, periods), offers = on.shape, plate.offers
    size = len(fleet.pieces) + len(offers.price) + 2
    made, values = np.zeros((periods, units + len(offers.price) + 1)), np.zeros(quantities.low.shape)
    scratch, prices = (np.empty(size, OFFER), np.empty(size, np.int64)), np.zeros(2 * periods)
    ranges = fleet_ranges(fleet, on)
    if limits is not None:
        ranges["floor"] = np.clip(limits["floor"], ranges["floor"], ranges["top"])
    _sweep(fleet, plate, ranges, *scratch, made, values[quantities.reach], prices[:periods])
    values[quantities.output], values[quantities.on] = np.minimum(made[:, :units].T, ranges["top"]), on
    values[offers.quantity] = made[:, units:-1].T / offers.sign[:, None]
    missed = missed_by(system, values)
    values[imbalance.shortfall], values[imbalance.surplus] = missed[:2]
    within_rules = max(missed[2].max(), missed[np.isinf(plate.penalties)].max(initial=0)) < 1e-7
    optimal = within_rules and not fleet.units["ramped"][on.any(1)].any()
    return Dispatch(on, values, prices, "optimal" if optimal else "feasible")


def missed_by(system: System, values: Floats) -> Floats:
    """(3, periods): MW of shortfall, surplus and reserve shortfall over all buses, paid for or not."""
    quantities, plate = system.quantities, system.plate
    made = values[quantities.output].sum(0)
    short = plate.demand - made - plate.offers.sign @ values[plate.offers.quantity]
    spare = values[quantities.reach].sum(0) - made - values[system.plants.holdings.upward_of_units()].sum(0)
    return np.maximum([short, -short, (plate.reserve - spare) * (plate.reserve > 0)], 0)
