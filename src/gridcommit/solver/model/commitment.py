"""On, start and stop variables, with minimum times and start costs.

The three-binary form with the minimum-time rows of Rajan and Takriti, and start costs by matching each
start with a stop, after Knueven, Ostrowski and Watson.
"""

from typing import NamedTuple

import numpy as np

from gridcommit.solver.data.arrays import shifted, spread
from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.kernel import FREE, OFF, ON, Flags, Floats, Ints, Status
from gridcommit.solver.model.program import ONE, ZERO, Program


class Switches(NamedTuple):
    """Columns, each (units, periods). A stop is in the first period off."""

    on: Ints
    start: Ints
    stop: Ints
    copies: Ints  # (units, 1): how many equal units each stands for


def add_commitment(
    program: Program, fleet: Fleet, status: Status, counts: Ints, turns: Flags | None, whole: bool
) -> Switches:
    """turns: (2, units, periods), the only periods in which a unit may start, and stop."""
    units, count = fleet.units, counts[:, None]
    was_on = (units["initial"] > 0)[:, None]
    before = shifted(status, 1, was_on)

    def binaries(possible: Flags, certain: Flags) -> Ints:
        one = certain & (count == 1)
        return np.where(one, ONE, program.columns(possible & ~one, 1.0 * count * certain, 1.0 * count, whole))

    may_start, may_stop = (status != OFF) & (before != ON), (status != ON) & (before != OFF)
    if turns is not None:
        may_start, may_stop = may_start & turns[0], may_stop & turns[1]
    # Between two turns, one column stands for the status throughout.
    own = may_start | may_stop | (status != FREE) | (before != FREE)
    on = binaries((status != OFF) & own, status == ON)
    on = np.take_along_axis(on, np.maximum.accumulate(own * np.arange(on.shape[1]), axis=1), 1)
    start = binaries(may_start, (status == ON) & (before == OFF))
    stop = binaries(may_stop, (status == OFF) & (before == ON))
    program.charge(on, units["floor_cost"][:, None])
    program.charge(start, fleet.tiers["cost"][units["end_tier"] - 1][:, None])
    program.charge(stop, units["stop_cost"][:, None])
    if (status == FREE).any():
        history = 1.0 * count * was_on * (np.arange(status.shape[1]) == 0)
        logic = program.rows(own & ((status == FREE) | (before == FREE)), history, history)
        for columns, sign in (
            (on, 1.0),
            (shifted(on, 1), -1.0),
            (start, -1.0),
            (stop, 1.0),
        ):
            program.add(logic, columns, sign)
        _add_minimum_time(program, may_start | may_stop, on, -1.0, start, units["up"], 0 * count)
        _add_minimum_time(program, may_start | may_stop, on, 1.0, stop, units["down"], count)
    _add_warm_starts(program, fleet, start, stop, count)
    return Switches(on, start, stop, count)


def add_count(program: Program, switches: Switches, members: Ints) -> Ints:
    """(periods,): whole numbers for how many of these units are on."""
    on = switches.on[members]
    undecided = on.max(0) > ONE
    counts = program.columns(undecided, high=float(switches.copies[members].sum()), integer=True)
    rows = program.rows(undecided, 0.0, 0.0)
    program.add(rows, counts, -1.0)
    program.add(rows[None], on)
    return counts


def _add_minimum_time(
    program: Program, where: Flags, on: Ints, sign: float, switch: Ints, length: Ints, most: Ints
) -> None:
    """A switch in the last `length` periods decides the status."""
    rows = program.rows(where, high=1.0 * most)
    program.add(rows, on, sign)
    unit, period = np.nonzero(switch)
    item, lag = spread(np.minimum(length[unit], on.shape[1] - period))
    program.add(rows[unit[item], period[item] + lag], switch[unit, period][item])


def _add_warm_starts(program: Program, fleet: Fleet, start: Ints, stop: Ints, count: Ints) -> None:
    """Every start is charged as the coldest, and earns a rebate if it is matched with a recent stop."""
    units = fleet.units
    unit, period = np.nonzero(start)
    longest = np.minimum(fleet.tiers["after"][units["end_tier"] - 1][unit] - 1, period)
    item, lag = spread(np.maximum(0, longest - units["down"][unit] + 1))
    stopped = period[item] - units["down"][unit[item]] - lag
    possible = stop[unit[item], stopped] != ZERO
    # The stop before the horizon gets an extra last column.
    stop = np.hstack([stop, np.where(units["initial"] < 0, ONE, ZERO)[:, None]])
    first = np.flatnonzero(units["initial"][unit] < 0)
    item, stopped = np.r_[item[possible], first], np.r_[stopped[possible], np.full(len(first), -1)]
    unit, period = unit[item], period[item]
    rebate = _rebate(fleet, unit, period - np.where(stopped < 0, units["initial"][unit], stopped))
    match = program.columns(rebate > 0, high=1.0 * count[unit, 0])
    program.charge(match, -rebate)
    for switch, when in ((start, period), (stop, stopped)):
        rows = program.rows(switch != ZERO, high=0.0)
        program.add(rows, switch, np.where(switch == ONE, -1.0 * count, -1.0))
        program.add(rows[unit, when], match)


def _rebate(fleet: Fleet, unit: Ints, periods_off: Ints) -> Floats:
    coldest = fleet.units["end_tier"][unit] - 1
    tier = coldest.copy()
    while (early := fleet.tiers["after"][tier] > periods_off).any():
        tier -= early
    return np.asarray(fleet.tiers["cost"][coldest] - fleet.tiers["cost"][tier])
