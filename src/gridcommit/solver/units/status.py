"""When one unit should be on, given what each period on would cost it: a dynamic programme over its runs.

Minimum times, history, fixed status and start tiers are kept here, for prices and for the repair alike.
"""

import numpy as np

from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.kernel import OFF, ON, Flags, Records, Status, inlined, kernel, record, work_space

STAGE = record(
    # In: the cost of being on; what starting here, or stopping after here, adds; and the cost of a run of one.
    # Work: the least cost of all before a start in this period, and before a stop (this period the first off).
    floats="steady head tail single start stop prefix",
    # Work: the stop before that start, the start before that stop, and the stack of stops worth starting from.
    ints="start_from stop_from stack",
)
HISTORY = -1  # in start_from and stop_from: before the horizon


def stages_for(periods: int) -> Records:
    return work_space(periods + 1, STAGE)


@inlined
def start_cost(unit: Records, tiers: Records, periods_off: int) -> float:
    tier = unit.end_tier - 1
    while tiers[tier].after > periods_off:
        tier -= 1
    return float(tiers[tier].cost)


@kernel
def open_stages(unit: Records, stages: Records) -> int:
    """Set up history. Returns the height of the stack of stops."""
    stages[0].stop = unit.stop_cost if unit.initial > 0 else np.inf
    stages[0].stop_from = HISTORY
    stages[0].stack = HISTORY
    return 0 if unit.initial > 0 else 1


@inlined
def price_start(unit: Records, tiers: Records, stages: Records, t: int, last_on: int, height: int) -> int:
    """Fill in `start` for period t, `last_on` being the last period before it that is fixed on.

    A later stop makes a start no dearer, so the stack keeps only stops that cost less than all later ones.
    Returns its new height.
    """
    if t > 0 and last_on == t - 1:
        height = 0
    stop = t - unit.down
    if stop > last_on and stages[stop].stop < np.inf:
        cost = stages[stop].stop
        while height > 0 and _stop_cost(stages, stages[height - 1].stack) >= cost:
            height -= 1
        saving = tiers[unit.end_tier - 1].cost - tiers[unit.first_tier].cost
        if height == 0 or cost - saving < _stop_cost(stages, stages[0].stack):
            stages[height].stack = stop
            height += 1
    best, best_stop = np.inf, HISTORY
    for level in range(height):
        stop = stages[level].stack
        cost = _stop_cost(stages, stop) + start_cost(unit, tiers, t - (unit.initial if stop == HISTORY else stop))
        if cost < best:
            best, best_stop = cost, stop
    stages[t].start, stages[t].start_from = best, best_stop
    return height


@inlined
def _stop_cost(stages: Records, stop: int) -> float:
    return 0.0 if stop == HISTORY else float(stages[stop].stop)


@kernel
def close_stages(unit: Records, stages: Records, last_on: int, cost: float, start: int, row: Flags) -> float:
    """Trace the best plan into `row`: it ends off, or on at `cost` in a run from `start`. Returns its cost."""
    periods = len(row)
    stop = periods
    if unit.initial < 0 and last_on < 0 and cost >= 0:
        cost, stop = 0.0, HISTORY
    for t in range(last_on + 1, periods):
        if stages[t].stop < cost:
            cost, stop, start = stages[t].stop, t, stages[t].stop_from
    row[:] = False
    while stop != HISTORY and cost < np.inf:
        row[max(0, start) : stop] = True
        stop = HISTORY if start == HISTORY else stages[start].start_from
        start = stages[stop].stop_from
    return cost


@kernel
def best_status(unit: Records, tiers: Records, fixed: Status, stages: Records, opening: float, row: Flags) -> float:
    """Write the cheapest legal status into row: (periods,). Returns its cost, infinite if there is none.

    `opening` is added if the run that was under way before the horizon goes on into it.
    """
    periods, length = len(row), max(unit.up, 2)
    height, last_on, last_off, total = open_stages(unit, stages), -1, -1, 0.0
    # The best run that is long enough to stop, less the sum of `steady` so far.
    run, run_start = opening if unit.initial > 0 else np.inf, HISTORY
    for t in range(periods):
        height = price_start(unit, tiers, stages, t, last_on, height)
        stage, after = stages[t], stages[t + 1]
        stage.prefix = total
        if fixed[t] == OFF:
            run, last_off, after.stop = np.inf, t, np.inf
            continue
        if fixed[t] == ON:
            last_on = t
        total += stage.steady
        start = t - length + 1
        if start > last_off and _run_from(stages[start]) < run:
            run, run_start = _run_from(stages[start]), start
        cost, start = run + total + stage.tail, run_start
        if unit.up == 1 and stage.start + stage.single < cost:
            cost, start = stage.start + stage.single, t
        after.stop, after.stop_from = cost + unit.stop_cost, start
    for start in range(max(last_off + 1, periods - length + 1), periods):
        if _run_from(stages[start]) < run:
            run, run_start = _run_from(stages[start]), start
    return close_stages(unit, stages, last_on, run + total, run_start, row)


@inlined
def _run_from(stage: Records) -> float:
    return float(stage.start + stage.head - stage.prefix)


@kernel
def switching_cost(unit: Records, tiers: Records, row: Flags) -> float:
    """What the starts and stops of row: (periods,) cost."""
    cost, was_on, since = 0.0, unit.initial > 0, -abs(unit.initial)
    for t in range(len(row)):
        if row[t] != was_on:
            cost += unit.stop_cost if was_on else start_cost(unit, tiers, t - since)
            was_on, since = row[t], t
    return cost


@kernel
def _nearest(fleet: Fleet, stages: Records, on: Flags) -> None:
    for i in range(len(on)):
        unit = fleet.units[i]
        weight = 1 + 4 * (fleet.tiers[unit.end_tier - 1].cost + unit.stop_cost)  # outweighs any saving in starts
        for t in range(on.shape[1]):
            stages[t].steady = stages[t].single = -weight if on[i, t] else weight
        best_status(unit, fleet.tiers, fleet.fixed[i], stages, 0.0, on[i])


def nearest_status(fleet: Fleet, wanted: Flags) -> Flags:
    """The commitment closest to wanted: (units, periods) that keeps minimum times and fixed status."""
    on = wanted.copy()
    _nearest(fleet, stages_for(on.shape[1]), on)
    return on
