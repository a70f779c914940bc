"""The exact best plan, at given prices, of a unit whose ramps bind.

Each run under way is a label: its start, and its cost as a convex function of the latest output. A label
is dropped when another dominates it, or when it cannot beat a plan already known, so few live at once.
"""

from typing import NamedTuple

import numpy as np

from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.kernel import OFF, ON, Flags, Floats, Records, Status, inlined, kernel, record
from gridcommit.solver.units.convex import COST, MW, add_period, dominates, flat, lowest, ramp
from gridcommit.solver.units.ranges import ceiling
from gridcommit.solver.units.status import HISTORY, close_stages, open_stages, price_start, stages_for

LABEL = record(floats="least", ints="start count slot")
MOST_LABELS, MOST_POINTS = 320, 512
TOO_LARGE = -np.inf  # the cost returned when those do not suffice


class Prices(NamedTuple):
    """What each unit earns in each period: all (units, periods). Its reserve is its reach less its output."""

    output: Floats  # for each MW: the price of energy less that of reserve
    reach: Floats  # the price of reserve, never negative
    on: Floats


class Scratch(NamedTuple):
    stages: Records
    labels: Records
    functions: Floats  # (labels + 2, points, 2); the last two are temporary
    ahead: Floats  # (periods,)


def scratch_for(periods: int, labels: int = MOST_LABELS) -> Scratch:
    labels = min(labels, periods + 2)
    functions = np.empty((labels + 2, MOST_POINTS, 2))
    return Scratch(stages_for(periods), np.zeros(labels, LABEL), functions, np.empty(periods))


@kernel
def _advance(
    fleet: Fleet,
    i: int,
    prices: Prices,
    t: int,
    most: float,
    most_reach: float,
    functions: Floats,
    slot: int,
    count: int,
    cost: float,
    into: int,
) -> tuple[int, float]:
    """Take the function in `slot` through period t, into slot `into`; with count 0, begin a run at `cost`.

    Returns the new count (0: impossible; -1: too large) and the previous output to prefer.
    """
    unit, moved, preferred = fleet.units[i], functions[-1], 0.0
    if count + unit.end_piece - unit.first_piece + 4 > MOST_POINTS:
        return -1, preferred
    reach_price, earned = prices.reach[i, t], prices.on[i, t]
    if not fleet.deliverable:
        reach_price, earned = 0.0, earned + reach_price * fleet.available[i, t]
    if count == 0:
        count = flat(moved, unit.low, unit.high, cost - reach_price * most_reach)
    else:
        count, preferred = ramp(unit, functions[slot], count, reach_price, most_reach, moved)
    return add_period(unit, fleet.pieces, moved, count, prices.output[i, t], earned, most, functions[into]), preferred


@kernel
def _history(unit: Records, function: Floats) -> int:
    return 0 if np.isnan(unit.initial_mw) else flat(function, unit.initial_mw, unit.initial_mw, 0.0)


@kernel
def follow(fleet: Fleet, i: int, prices: Prices, row: Flags, scratch: Scratch, output: Floats, reach: Floats) -> float:
    """The best output and reach, each (periods,), for a given status. Returns the cost less starts and stops."""
    unit, functions, preferred = fleet.units[i], scratch.functions, scratch.ahead
    periods, total, count = len(row), 0.0, _history(unit, functions[0])
    for t in range(periods):
        output[t] = reach[t] = 0.0
        if not row[t]:
            count = 0
            continue
        most, reach[t] = ceiling(fleet, i, row, t)
        count, preferred[t] = _advance(fleet, i, prices, t, most, reach[t], functions, 0, count, 0.0, 0)
        if count <= 0:
            return np.inf if count == 0 else TOO_LARGE
        if t + 1 == periods or not row[t + 1]:
            best = lowest(functions[0], count)
            output[t], total = functions[0, best, MW], total + functions[0, best, COST]
    for t in range(periods - 1, -1, -1):
        if not row[t]:
            continue
        if not fleet.deliverable:
            reach[t] = fleet.available[i, t]
        before = unit.initial_mw if t == 0 else np.nan
        if t > 0 and row[t - 1]:
            before = output[t - 1] = min(max(preferred[t], output[t] - unit.ramp_up), output[t] + unit.ramp_down)
        if fleet.deliverable and not np.isnan(before):
            reach[t] = min(reach[t], before + unit.ramp_up)
    return total


@kernel
def _look_ahead(unit: Records, tiers: Records, fixed: Status, stages: Records, ahead: Floats) -> None:
    """A floor under the cost of all later periods for a unit that is on, from the stages' costs without ramps."""
    on, off = 0.0, 0.0
    for t in range(len(fixed) - 1, -1, -1):
        ahead[t] = on
        running = np.inf if fixed[t] == OFF else stages[t].steady + on
        resting = np.inf if fixed[t] == ON else off
        on, off = min(running, resting + unit.stop_cost), min(resting, running + tiers[unit.first_tier].cost)


@inlined
def _may_stop(unit: Records, label: Records, t: int) -> bool:
    return bool(label.start == HISTORY or t - label.start + 1 >= unit.up)


@kernel
def _prune(unit: Records, scratch: Scratch, live: int, t: int, limit: float) -> int:
    """Drop the labels that cost `limit` or more, and dominated ones. Returns how many live on, oldest first."""
    labels, functions, champion = scratch.labels, scratch.functions, -1
    for n in range(live):
        if _may_stop(unit, labels[n], t) and labels[n].least < (labels[champion].least if champion >= 0 else limit):
            champion = n
    slot, count, kept = labels[champion].slot, labels[champion].count, 0
    for n in range(live):
        label, older = labels[n], labels[max(0, kept - 1)]
        function = functions[label.slot]
        if n != champion and (
            label.least >= limit
            or (champion >= 0 and dominates(functions[slot], count, function, label.count))
            or (kept > 0 and dominates(functions[older.slot], older.count, function, label.count))
        ):
            continue
        place = labels[kept]
        place.slot, label.slot = label.slot, place.slot
        place.start, place.count, place.least = label.start, label.count, label.least
        kept += 1
    return kept


@kernel
def _step(fleet: Fleet, i: int, prices: Prices, t: int, label: Records, scratch: Scratch) -> bool:
    """Take a label through period t, and offer a stop after it. False if it grows too large."""
    unit, functions, after = fleet.units[i], scratch.functions, scratch.stages[t + 1]
    most, cost = fleet.available[i, t], 0.0
    if label.start == t:
        most, cost = min(most, unit.start_mw), scratch.stages[t].start
    stopping = np.inf
    if _may_stop(unit, label, t) and unit.stop_mw < most:
        reach = min(most, unit.stop_reach)
        count, _ = _advance(fleet, i, prices, t, unit.stop_mw, reach, functions, label.slot, label.count, cost, -2)
        if count > 0:
            stopping = functions[-2, lowest(functions[-2], count), COST]
    count, _ = _advance(fleet, i, prices, t, most, most, functions, label.slot, label.count, cost, label.slot)
    label.count = count
    label.least = functions[label.slot, lowest(functions[label.slot], count), COST] if count > 0 else np.inf
    if _may_stop(unit, label, t) and unit.stop_mw >= most:
        stopping = label.least
    if stopping + unit.stop_cost < after.stop:
        after.stop, after.stop_from = stopping + unit.stop_cost, label.start
    return count >= 0


@kernel
def best_ramped(
    fleet: Fleet, i: int, fixed: Status, prices: Prices, known: float, scratch: Scratch, row: Flags
) -> float:
    """Write the best status into `row` and return its cost, if that is below `known`; else return no less.

    The stages must hold the unit's `steady` costs.
    """
    unit, stages, labels = fleet.units[i], scratch.stages, scratch.labels
    _look_ahead(unit, fleet.tiers, fixed, stages, scratch.ahead)
    for n in range(len(labels)):
        labels[n].slot = n
    height, last_on, live = open_stages(unit, stages), -1, 0
    if unit.initial > 0:
        labels[0].start, labels[0].count, live = HISTORY, _history(unit, scratch.functions[0]), 1
    for t in range(len(row)):
        height = price_start(unit, fleet.tiers, stages, t, last_on, height)
        stages[t + 1].stop = np.inf
        if fixed[t] == OFF:
            live = 0
            continue
        if fixed[t] == ON:
            last_on = t
        if stages[t].start + stages[t].steady + stages[t].head + scratch.ahead[t] < known:
            if live == len(labels):
                return TOO_LARGE
            labels[live].start, labels[live].count = t, 0
            live += 1
        for n in range(live):
            if not _step(fleet, i, prices, t, labels[n], scratch):
                return TOO_LARGE
        live = _prune(unit, scratch, live, t, known - scratch.ahead[t])
    cost, start = np.inf, HISTORY
    for n in range(live):
        if labels[n].least < cost:
            cost, start = labels[n].least, labels[n].start
    return close_stages(unit, stages, last_on, cost, start, row)
