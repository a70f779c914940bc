"""A commitment under repair, with each period's cost kept up to date as single units change.

The cost is an estimate: periods are dispatched one by one in merit order, each unit within the range that
its starts and stops allow. Ramps between two periods of a run are left to the exact dispatch.
"""

from typing import NamedTuple

import numpy as np

from gridcommit.solver.data.copper_plate import CopperPlate
from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.genetic.ramp_limits import no_limits
from gridcommit.solver.kernel import Flags, Floats, Ints, Records, Status, inlined, kernel, record, work_space
from gridcommit.solver.system import System
from gridcommit.solver.units.ramped import Prices, Scratch, scratch_for
from gridcommit.solver.units.ranges import RANGE, output_ranges
from gridcommit.solver.units.response import flat_prices
from gridcommit.solver.units.status import stages_for

STEP = record(floats="start end slope", ints="source")
NEED = record(floats="demand reserve extra_reach extra_floor weight")
# Sums of the ranges, and of the reserve that ramps allow. `made` and `cost` count floors and all steps before
# the marginal one.
TOTAL = record(floats="floor top reach spare made cost", ints="marginal")
NOISE_MW = 1e-6


class MeritOrder(NamedTuple):
    """What all estimates of one copper plate share. Sources are the units, then the linear plants' offers.

    The tables of costs have a row for each period, or just one if costs do not vary.
    """

    row_of: Ints  # (periods,)
    steps: Records  # (rows, steps) of STEP, cheapest first
    rank: Ints  # (rows, steps): of each of the fleet's pieces among the steps
    slope: Floats  # (rows, steps): of each piece, held within the penalties
    floor_cost: Floats  # (rows, units)
    needs: Records  # (periods,) of NEED. The extras are margins, learnt from exact dispatches that failed.
    penalties: Floats  # (3,)
    limits: Records  # (units, periods) of RANGE, within which each unit's own range is kept
    prices: Prices
    loyalty: float  # the share of a plan's loss at those prices that is added to the estimate


class Estimate(NamedTuple):
    cells: Records  # (periods, sources) of RANGE
    totals: Records  # (periods,) of TOTAL
    fixed: Status  # (units, periods): the fleet's own, and any status that is being forced
    stages: Records  # work space
    ranges: Records
    row: Flags
    scratch: Scratch
    followed: Floats  # (2, periods)


def merit_order(system: System, plate: CopperPlate) -> MeritOrder:
    fleet, pieces, offers = system.fleet, system.fleet.pieces, plate.offers
    varying = any((table != table[:, :1]).any() for table in (offers.price, plate.adder, plate.standing))
    rows = system.periods if varying else 1
    adder, unbounded = plate.adder[:, :rows].T, np.full(len(offers.price), np.inf)
    steps = np.zeros((rows, len(pieces) + len(offers.price)), STEP)
    steps["source"] = np.r_[pieces["unit"], len(fleet.units) + np.arange(len(offers.price))]
    steps["start"], steps["end"] = (
        np.r_[pieces["start"], -unbounded],
        np.r_[pieces["start"] + pieces["width"], unbounded],
    )
    # Output that is dearer than a penalty is not made, and the penalty is paid in its place.
    slope = np.hstack([pieces["slope"] + adder[:, pieces["unit"]], offers.price[:, :rows].T])
    steps["slope"] = slope = np.clip(slope, -plate.penalties[1], plate.penalties[0], order="C")
    order = np.argsort(slope, axis=1, kind="stable")
    needs = np.zeros(system.periods, NEED)
    needs["demand"], needs["reserve"], needs["weight"] = plate.demand, plate.reserve, system.typical_price
    floor_cost = fleet.units["floor_cost"] + adder * fleet.units["low"] + plate.standing[:, :rows].T
    return MeritOrder(
        np.arange(system.periods) * varying,
        np.take_along_axis(steps, order, 1),
        np.argsort(order, axis=1),
        slope,
        np.ascontiguousarray(floor_cost),
        needs,
        plate.penalties,
        no_limits(fleet),
        flat_prices(fleet, 0.0),
        0.0,
    )


def estimate_for(system: System, plate: CopperPlate) -> Estimate:
    """One with every unit off."""
    (units, periods), offers = system.fleet.fixed.shape, plate.offers
    cells, totals = np.zeros((periods, units + len(offers.price)), RANGE), work_space(periods, TOTAL)
    cells["floor"][:, units:], cells["top"][:, units:] = offers.low.T, offers.high.T
    totals["floor"] = totals["made"] = offers.low.sum(0)
    totals["top"] = totals["reach"] = offers.high.sum(0)
    totals["cost"] = (offers.price * offers.low).sum(0)
    return Estimate(
        cells,
        totals,
        system.fleet.fixed.copy(),
        stages_for(periods),
        work_space(periods, RANGE),
        work_space(periods, bool),
        scratch_for(periods, 1),
        work_space((2, periods)),
    )


@inlined
def _spare(fleet: Fleet, unit: Records, floor: float, reach: float) -> float:
    return float(min(reach - floor, unit.ramp_up) if fleet.deliverable else reach - floor)


@inlined
def _share(
    fleet: Fleet, merit: MeritOrder, i: int, t: int, floor: float, top: float, marginal: int
) -> tuple[float, float]:
    """A running unit's part in the period's `made` and `cost`."""
    unit, row = fleet.units[i], merit.row_of[t]
    made, cost = unit.low, merit.floor_cost[row, i]
    for k in range(unit.first_piece, unit.end_piece):
        step = min((top if merit.rank[row, k] < marginal else floor) - made, fleet.pieces[k].width)
        if step <= 0:
            break
        made, cost = made + step, cost + step * merit.slope[row, k]
    return made, cost


@inlined
def _walk(
    steps: Records, cells: Records, demand: float, made: float, cost: float, marginal: int
) -> tuple[float, float, int, float]:
    """Move along the merit order to where demand is met. Returns made, cost, marginal and the period's fuel cost."""
    while made > demand and marginal > 0:
        marginal -= 1
        step = steps[marginal]
        width = max(0.0, min(cells[step.source].top, step.end) - max(cells[step.source].floor, step.start))
        made, cost = made - width, cost - width * step.slope
    while marginal < len(steps):
        step = steps[marginal]
        width = max(0.0, min(cells[step.source].top, step.end) - max(cells[step.source].floor, step.start))
        if made + width > demand:
            return made, cost, marginal, cost + max(0.0, demand - made) * step.slope
        made, cost, marginal = made + width, cost + width * step.slope, marginal + 1
    return made, cost, marginal, cost


@inlined
def _fine(need: Records, penalties: Floats, rate: float, floor: float, top: float, reach: float, spare: float) -> float:
    """What the rules that these sums miss cost, a hard rule at `rate` times the period's weight for each MW."""
    short, over = max(0.0, need.demand - top), max(0.0, floor + need.extra_floor - need.demand)
    slow = max(0.0, need.reserve - spare)
    thin = max(0.0, need.demand + need.reserve + need.extra_reach - reach - short - slow)
    if short + over + slow + thin < NOISE_MW:
        return 0.0
    hard = rate * need.weight
    shortfall, surplus, reserve = penalties[0], penalties[1], penalties[2]
    shortfall, surplus = (hard if shortfall == np.inf else shortfall), (hard if surplus == np.inf else surplus)
    reserve = hard if reserve == np.inf else reserve
    return float(short * shortfall + over * surplus + slow * reserve + thin * min(shortfall, reserve))


@inlined
def period_fine(merit: MeritOrder, estimate: Estimate, t: int, rate: float) -> float:
    total = estimate.totals[t]
    return _fine(merit.needs[t], merit.penalties, rate, total.floor, total.top, total.reach, total.spare)


@inlined
def period_fuel(merit: MeritOrder, estimate: Estimate, t: int) -> float:
    total = estimate.totals[t]
    total.made, total.cost, total.marginal, fuel = _walk(
        merit.steps[merit.row_of[t]], estimate.cells[t], merit.needs[t].demand, total.made, total.cost, total.marginal
    )
    return fuel


@inlined
def count_in(fleet: Fleet, merit: MeritOrder, estimate: Estimate, i: int, t: int, sign: float) -> None:
    """Add unit i's cell to the period's total, or with sign -1 take it out."""
    unit, cell, total = fleet.units[i], estimate.cells[t, i], estimate.totals[t]
    if cell.on:
        made, cost = _share(fleet, merit, i, t, cell.floor, cell.top, total.marginal)
        total.made, total.cost = total.made + sign * made, total.cost + sign * cost
        total.floor, total.top = total.floor + sign * cell.floor, total.top + sign * cell.top
        total.reach += sign * cell.reach
        total.spare += sign * _spare(fleet, unit, cell.floor, cell.reach)


@inlined
def differs(cell: Records, on: bool, floor: float, top: float, reach: float) -> bool:
    return bool(cell.on != on or cell.top != top or cell.reach != reach or cell.floor != floor)


@inlined
def trial_fine(
    fleet: Fleet,
    merit: MeritOrder,
    estimate: Estimate,
    i: int,
    t: int,
    floor: float,
    top: float,
    reach: float,
    rate: float,
) -> float:
    """The period's fine, were unit i given this range."""
    unit, cell, total = fleet.units[i], estimate.cells[t, i], estimate.totals[t]
    spare = total.spare + _spare(fleet, unit, floor, reach) - _spare(fleet, unit, cell.floor, cell.reach)
    floor, top, reach = total.floor + floor - cell.floor, total.top + top - cell.top, total.reach + reach - cell.reach
    return _fine(merit.needs[t], merit.penalties, rate, floor, top, reach, spare)


@inlined
def trial_fuel(
    fleet: Fleet, merit: MeritOrder, estimate: Estimate, i: int, t: int, on: bool, floor: float, top: float
) -> float:
    """The period's fuel cost, were unit i given this range."""
    cell, total = estimate.cells[t, i], estimate.totals[t]
    made, cost, old_floor, old_top = total.made, total.cost, cell.floor, cell.top
    if on != cell.on or floor != old_floor or top != old_top:
        if cell.on:
            mw, money = _share(fleet, merit, i, t, old_floor, old_top, total.marginal)
            made, cost = made - mw, cost - money
        if on:
            mw, money = _share(fleet, merit, i, t, floor, top, total.marginal)
            made, cost = made + mw, cost + money
    cell.floor, cell.top = floor, top
    fuel = _walk(merit.steps[merit.row_of[t]], estimate.cells[t], merit.needs[t].demand, made, cost, total.marginal)[3]
    cell.floor, cell.top = old_floor, old_top
    return fuel


@inlined
def limited_by(limits: Records, floor: float, top: float, reach: float) -> tuple[float, float, float]:
    top = min(top, max(floor, limits.top))
    return min(top, max(floor, limits.floor)), top, max(top, min(reach, limits.reach))


@kernel
def set_ranges(fleet: Fleet, merit: MeritOrder, estimate: Estimate, i: int, row: Flags) -> bool:
    """Fill `estimate.ranges` for unit i with this status. False if its ramps cannot follow it."""
    possible = output_ranges(fleet, i, row, estimate.ranges)
    for t in range(len(row)):
        cell = estimate.ranges[t]
        cell.floor, cell.top, cell.reach = limited_by(merit.limits[i, t], cell.floor, cell.top, cell.reach)
    return possible


@kernel
def place(fleet: Fleet, merit: MeritOrder, estimate: Estimate, i: int) -> None:
    """Give unit i the ranges in `estimate.ranges`."""
    for t in range(len(estimate.ranges)):
        new, cell = estimate.ranges[t], estimate.cells[t, i]
        if differs(cell, new.on, new.floor, new.top, new.reach):
            count_in(fleet, merit, estimate, i, t, -1.0)
            cell.on, cell.floor, cell.top, cell.reach = new.on, new.floor, new.top, new.reach
            count_in(fleet, merit, estimate, i, t, 1.0)
