"""A commitment under repair, with each period's cost kept up to date as single units change.

The cost is an estimate: periods are dispatched one by one in merit order, each unit within the range that
its starts and stops allow. Ramps between two periods of a run are left to the exact dispatch.
"""

from typing import NamedTuple

import numpy as np

from gridcommit.solver.genetic.guide import no_guide
from gridcommit.solver.kernel import Flags, Floats, Ints, Records, Status, inlined, kernel, record, work_space
from gridcommit.solver.prices.ramped import Prices, Scratch, scratch_for
from gridcommit.solver.ranges import RANGE, output_ranges
from gridcommit.solver.status import stages_for
from gridcommit.solver.system import Fleet, System

STEP = record(floats="start end slope", ints="source")
NEED = record(floats="demand reserve extra_reach extra_floor weight")
# Sums of the ranges, and of the reserve that ramps allow. `made` and `cost` count floors and all steps before
# the marginal one.
TALLY = record(floats="floor top reach spare made cost", ints="marginal")
NOISE_MW = 1e-6


class Market(NamedTuple):
    """What all boards of one system share. Sources are the units, then the pools of renewables."""

    steps: Records  # of STEP, cheapest first
    rank: Ints  # of each of the fleet's pieces among the steps
    slope: Floats  # of each piece, held within the penalties
    needs: Records  # (periods,) of NEED. The extras are margins, learnt from exact dispatches that failed.
    penalties: Floats  # (3,)
    guide: Records  # (units, periods) of RANGE, within which each unit's own range is kept
    prices: Prices
    loyalty: float  # the share of a plan's loss at those prices that is added to the estimate


class Board(NamedTuple):
    cells: Records  # (periods, sources) of RANGE
    tallies: Records  # (periods,) of TALLY
    fixed: Status  # (units, periods): the fleet's own, and any status that is being forced
    stages: Records  # work space
    ranges: Records
    row: Flags
    scratch: Scratch
    followed: Floats  # (2, periods)


def market_for(system: System) -> Market:
    pieces, green, penalties = system.fleet.pieces, system.renewables, system.penalties
    steps = np.zeros(len(pieces) + len(green.price), STEP)
    steps["source"] = np.r_[pieces["unit"], len(system.fleet.units) + np.arange(len(green.price))]
    steps["start"][: len(pieces)] = pieces["start"]
    steps["end"] = np.r_[pieces["start"] + pieces["width"], np.full(len(green.price), np.inf)]
    # Output that is dearer than a penalty is not made, and the penalty is paid in its place.
    steps["slope"] = np.clip(np.r_[pieces["slope"], green.price], -penalties.surplus, penalties.shortfall)
    order = np.argsort(steps["slope"], kind="stable")
    needs = np.zeros(len(system.demand), NEED)
    needs["demand"], needs["reserve"], needs["weight"] = system.demand, system.reserve, system.typical_price
    return Market(
        steps[order],
        np.argsort(order),
        steps["slope"].copy(),
        needs,
        np.array(penalties),
        no_guide(system.fleet),
        Prices(*np.zeros((2, len(needs)))),
        0.0,
    )


def board_for(system: System) -> Board:
    """A board with every unit off."""
    (units, periods), green = system.fleet.fixed.shape, system.renewables
    cells, tallies = np.zeros((periods, units + len(green.price)), RANGE), work_space(periods, TALLY)
    cells["floor"][:, units:], cells["top"][:, units:] = green.low.T, green.high.T
    tallies["floor"] = tallies["made"] = green.low.sum(0)
    tallies["top"] = tallies["reach"] = green.high.sum(0)
    tallies["cost"] = (green.price[:, None] * green.low).sum(0)
    return Board(
        cells,
        tallies,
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
def _share(fleet: Fleet, market: Market, unit: Records, floor: float, top: float, marginal: int) -> tuple[float, float]:
    """A running unit's part in a tally's `made` and `cost`."""
    made, cost = unit.low, unit.floor_cost
    for k in range(unit.first_piece, unit.end_piece):
        step = min((top if market.rank[k] < marginal else floor) - made, fleet.pieces[k].width)
        if step <= 0:
            break
        made, cost = made + step, cost + step * market.slope[k]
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
def period_fine(market: Market, board: Board, t: int, rate: float) -> float:
    tally = board.tallies[t]
    return _fine(market.needs[t], market.penalties, rate, tally.floor, tally.top, tally.reach, tally.spare)


@inlined
def period_fuel(market: Market, board: Board, t: int) -> float:
    tally = board.tallies[t]
    tally.made, tally.cost, tally.marginal, fuel = _walk(
        market.steps, board.cells[t], market.needs[t].demand, tally.made, tally.cost, tally.marginal
    )
    return fuel


@inlined
def count_in(fleet: Fleet, market: Market, board: Board, i: int, t: int, sign: float) -> None:
    """Add unit i's cell to the period's tally, or with sign -1 take it out."""
    unit, cell, tally = fleet.units[i], board.cells[t, i], board.tallies[t]
    if cell.on:
        made, cost = _share(fleet, market, unit, cell.floor, cell.top, tally.marginal)
        tally.made, tally.cost = tally.made + sign * made, tally.cost + sign * cost
        tally.floor, tally.top = tally.floor + sign * cell.floor, tally.top + sign * cell.top
        tally.reach += sign * cell.reach
        tally.spare += sign * _spare(fleet, unit, cell.floor, cell.reach)


@inlined
def differs(cell: Records, on: bool, floor: float, top: float, reach: float) -> bool:
    return bool(cell.on != on or cell.top != top or cell.reach != reach or cell.floor != floor)


@inlined
def trial_fine(
    fleet: Fleet, market: Market, board: Board, i: int, t: int, floor: float, top: float, reach: float, rate: float
) -> float:
    """The period's fine, were unit i given this range."""
    unit, cell, tally = fleet.units[i], board.cells[t, i], board.tallies[t]
    spare = tally.spare + _spare(fleet, unit, floor, reach) - _spare(fleet, unit, cell.floor, cell.reach)
    floor, top, reach = tally.floor + floor - cell.floor, tally.top + top - cell.top, tally.reach + reach - cell.reach
    return _fine(market.needs[t], market.penalties, rate, floor, top, reach, spare)


@inlined
def trial_fuel(fleet: Fleet, market: Market, board: Board, i: int, t: int, on: bool, floor: float, top: float) -> float:
    """The period's fuel cost, were unit i given this range."""
    unit, cell, tally = fleet.units[i], board.cells[t, i], board.tallies[t]
    made, cost, old_floor, old_top = tally.made, tally.cost, cell.floor, cell.top
    if on != cell.on or floor != old_floor or top != old_top:
        if cell.on:
            mw, money = _share(fleet, market, unit, old_floor, old_top, tally.marginal)
            made, cost = made - mw, cost - money
        if on:
            mw, money = _share(fleet, market, unit, floor, top, tally.marginal)
            made, cost = made + mw, cost + money
    cell.floor, cell.top = floor, top
    fuel = _walk(market.steps, board.cells[t], market.needs[t].demand, made, cost, tally.marginal)[3]
    cell.floor, cell.top = old_floor, old_top
    return fuel


@inlined
def guided(guide: Records, floor: float, top: float, reach: float) -> tuple[float, float, float]:
    top = min(top, max(floor, guide.top))
    return min(top, max(floor, guide.floor)), top, max(top, min(reach, guide.reach))


@kernel
def set_ranges(fleet: Fleet, market: Market, board: Board, i: int, row: Flags) -> bool:
    """Fill `board.ranges` for unit i with this status. False if its ramps cannot follow it."""
    possible = output_ranges(fleet, i, row, board.ranges)
    for t in range(len(row)):
        cell = board.ranges[t]
        cell.floor, cell.top, cell.reach = guided(market.guide[i, t], cell.floor, cell.top, cell.reach)
    return possible


@kernel
def place(fleet: Fleet, market: Market, board: Board, i: int) -> None:
    """Give unit i the ranges in `board.ranges`."""
    for t in range(len(board.ranges)):
        new, cell = board.ranges[t], board.cells[t, i]
        if differs(cell, new.on, new.floor, new.top, new.reach):
            count_in(fleet, market, board, i, t, -1.0)
            cell.on, cell.floor, cell.top, cell.reach = new.on, new.floor, new.top, new.reach
            count_in(fleet, market, board, i, t, 1.0)
