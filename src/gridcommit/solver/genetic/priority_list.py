"""The paper's priority list, over the whole horizon: commit down the list, then decommit up it.

Both steps give a unit the cheapest legal status that covers what the others leave short, so short gaps are
filled and short runs lengthened as it goes.
"""

from typing import NamedTuple

from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.genetic.estimate import NOISE_MW
from gridcommit.solver.genetic.repair import HARD, idle_cost
from gridcommit.solver.kernel import Flags, Floats, Ints, Records, inlined, kernel, work_space
from gridcommit.solver.units.ranges import RANGE, output_ranges
from gridcommit.solver.units.status import best_status, stages_for


class Coverage(NamedTuple):
    short: Floats  # (periods,): MW of demand and reserve beyond the reach of the units that are on
    room: Floats  # (periods,): MW of demand above their minimum outputs
    reach: Floats  # (units, periods)
    stages: Records  # work space
    ranges: Records
    row: Flags


def coverage_for(units: int, periods: int) -> Coverage:
    work = stages_for(periods), work_space(periods, RANGE), work_space(periods, bool)
    return Coverage(work_space(periods), work_space(periods), work_space((units, periods)), *work)


@inlined
def _recommit(fleet: Fleet, coverage: Coverage, i: int, row: Flags, fine: float) -> None:
    unit, periods, new = fleet.units[i], len(row), coverage.row
    idle, limited = idle_cost(fleet, i), unit.ramped or min(unit.start_mw, unit.stop_mw) < unit.high
    for t in range(periods):
        stage, wanted = coverage.stages[t], coverage.short[t] + coverage.reach[i, t]
        given = min(fleet.available[i, t], wanted) if wanted > NOISE_MW else 0.0
        excess = max(0.0, unit.low - max(0.0, coverage.room[t] + unit.low * row[t]) - NOISE_MW)
        # Later periods are a shade cheaper, so that a run which is too short is lengthened at its end.
        stage.steady = stage.single = idle * (1 - 1e-3 * t / periods) + fine * (excess - given)
        stage.head = stage.tail = 0.0
        if limited and fleet.deliverable:
            stage.head, stage.tail = fine * max(0.0, given - unit.start_mw), fine * max(0.0, given - unit.stop_mw)
            stage.single += max(stage.head, stage.tail)
    best_status(unit, fleet.tiers, fleet.fixed[i], coverage.stages, 0.0, new)
    if limited and not output_ranges(fleet, i, new, coverage.ranges):
        return
    for t in range(periods):
        reach = coverage.ranges[t].reach if limited else fleet.available[i, t] * new[t]
        coverage.short[t] += coverage.reach[i, t] - reach
        coverage.room[t] += unit.low * row[t] - unit.low * new[t]
        coverage.reach[i, t], row[t] = reach, new[t]


@kernel
def follow_list(fleet: Fleet, coverage: Coverage, order: Ints, on: Flags, typical_price: float) -> None:
    """Change on: (units, periods) in place. The coverage must describe it, and does so afterwards."""
    periods, fine = on.shape[1], HARD * typical_price
    for i in order:
        useful = False
        for t in range(periods):
            useful |= (coverage.short[t] > NOISE_MW) & (not on[i, t])
        if useful:
            _recommit(fleet, coverage, i, on[i], fine)
    for i in order[::-1]:
        spare = False
        for t in range(periods):
            spare |= on[i, t] & (
                (coverage.short[t] + coverage.reach[i, t] <= NOISE_MW) | (coverage.room[t] < -NOISE_MW)
            )
        if spare:
            _recommit(fleet, coverage, i, on[i], fine)
