"""The output that a unit can have in each period, once its status is known."""

import numpy as np

from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.kernel import Flags, Floats, Records, inlined, kernel, record

# Output lies from `floor` to `top`; output and reserve together are at most `reach`. All 0 while off.
RANGE = record(floats="floor top reach", ints="on")


@inlined
def ceiling(fleet: Fleet, i: int, row: Flags, t: int) -> tuple[float, float]:
    """The most that running unit i may make in period t, and the most with its reserve, ramps aside."""
    unit, most = fleet.units[i], fleet.available[i, t]
    if not (row[t - 1] if t > 0 else unit.initial > 0):
        most = min(most, unit.start_mw)
    if t + 1 < len(row) and not row[t + 1]:
        return min(most, unit.stop_mw), min(most, unit.stop_reach)
    return most, most


@kernel
def output_ranges(fleet: Fleet, i: int, row: Flags, ranges: Records) -> bool:
    """Fill ranges: (periods,) of RANGE. False if no output can follow this status within the ramps."""
    unit, later = fleet.units[i], np.inf
    for t in range(len(row) - 1, -1, -1):
        cell = ranges[t]
        cell.on = row[t]
        if row[t]:
            most, cell.reach = ceiling(fleet, i, row, t)
            later = cell.top = min(most, later + unit.ramp_down)
        else:
            cell.floor = cell.top = cell.reach = 0.0
            later = np.inf
    known, possible = not np.isnan(unit.initial_mw), True
    floor, top = (unit.initial_mw, unit.initial_mw) if known else (0.0, np.inf)
    for t in range(len(row)):
        cell = ranges[t]
        if not row[t]:
            floor, top = 0.0, np.inf
            continue
        cell.reach = min(cell.reach, top + unit.ramp_up) if fleet.deliverable else fleet.available[i, t]
        top = cell.top = min(cell.top, top + unit.ramp_up)
        floor = cell.floor = max(unit.low, floor - unit.ramp_down)
        possible &= floor <= top + 1e-7
    return possible


@kernel
def _fill(fleet: Fleet, on: Flags, ranges: Records) -> None:
    for i in range(len(on)):
        output_ranges(fleet, i, on[i], ranges[i])


def fleet_ranges(fleet: Fleet, on: Flags) -> Records:
    """(units, periods) of RANGE, for on: (units, periods)."""
    ranges = np.empty(on.shape, RANGE)
    _fill(fleet, on, ranges)
    return ranges


def attainable(fleet: Fleet) -> Floats:
    """(units, periods): the most that each can reach, climbing from where it began or from its earliest start."""
    units, periods = fleet.units[:, None], np.arange(fleet.fixed.shape[1])
    was_on = units["initial"] > 0
    since_start = periods - units["hold"] - units["down"] * was_on
    started = np.where(since_start >= 0, units["start_mw"] + since_start * units["ramp_up"], 0)
    continued = np.nan_to_num(units["initial_mw"] + (periods + 1) * units["ramp_up"], nan=np.inf)
    most = np.maximum(np.where(was_on, continued, units["low"]), started)
    return np.asarray(np.minimum(fleet.available, most))


def followable(fleet: Fleet, on: Flags) -> Flags:
    """(units,): whether any output can follow each unit's status within its ramps."""
    ranges = fleet_ranges(fleet, on)
    return np.asarray((ranges["floor"] <= ranges["top"] + 1e-7).all(1))
