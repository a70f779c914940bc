"""The paper's priority list, over the whole horizon: commit down the list, then decommit up it.

Both steps give a unit the cheapest legal status that covers what the others leave short, so short gaps are
filled and short runs lengthened as it goes.
"""

from typing import NamedTuple

from gridcommit.solver.genetic.board import NOISE_MW
from gridcommit.solver.genetic.repair import HARD, idle_cost
from gridcommit.solver.kernel import Flags, Floats, Ints, Records, inlined, kernel, work_space
from gridcommit.solver.ranges import RANGE, output_ranges
from gridcommit.solver.status import best_status, stages_for
from gridcommit.solver.system import Fleet


class Ledger(NamedTuple):
    short: Floats  # (periods,): MW of demand and reserve beyond the reach of the units that are on
    room: Floats  # (periods,): MW of demand above their minimum outputs
    reach: Floats  # (units, periods)
    stages: Records  # work space
    ranges: Records
    row: Flags


def ledger_for(units: int, periods: int) -> Ledger:
    work = stages_for(periods), work_space(periods, RANGE), work_space(periods, bool)
    return Ledger(work_space(periods), work_space(periods), work_space((units, periods)), *work)


@inlined
def _recommit(fleet: Fleet, ledger: Ledger, i: int, row: Flags, fine: float) -> None:
    unit, periods, new = fleet.units[i], len(row), ledger.row
    idle, limited = idle_cost(fleet, i), unit.ramped or min(unit.start_mw, unit.stop_mw) < unit.high
    for t in range(periods):
        stage, wanted = ledger.stages[t], ledger.short[t] + ledger.reach[i, t]
        given = min(fleet.available[i, t], wanted) if wanted > NOISE_MW else 0.0
        excess = max(0.0, unit.low - max(0.0, ledger.room[t] + unit.low * row[t]) - NOISE_MW)
        # Later periods are a shade cheaper, so that a run which is too short is lengthened at its end.
        stage.steady = stage.single = idle * (1 - 1e-3 * t / periods) + fine * (excess - given)
        stage.head = stage.tail = 0.0
        if limited and fleet.deliverable:
            stage.head, stage.tail = fine * max(0.0, given - unit.start_mw), fine * max(0.0, given - unit.stop_mw)
            stage.single += max(stage.head, stage.tail)
    best_status(unit, fleet.tiers, fleet.fixed[i], ledger.stages, 0.0, new)
    if limited and not output_ranges(fleet, i, new, ledger.ranges):
        return
    for t in range(periods):
        reach = ledger.ranges[t].reach if limited else fleet.available[i, t] * new[t]
        ledger.short[t] += ledger.reach[i, t] - reach
        ledger.room[t] += unit.low * row[t] - unit.low * new[t]
        ledger.reach[i, t], row[t] = reach, new[t]


@kernel
def follow_list(fleet: Fleet, ledger: Ledger, order: Ints, on: Flags, typical_price: float) -> None:
    """Change on: (units, periods) in place. The ledger must describe it, and does so afterwards."""
    periods, fine = on.shape[1], HARD * typical_price
    for i in order:
        useful = False
        for t in range(periods):
            useful |= (ledger.short[t] > NOISE_MW) & (not on[i, t])
        if useful:
            _recommit(fleet, ledger, i, on[i], fine)
    for i in order[::-1]:
        spare = False
        for t in range(periods):
            spare |= on[i, t] & ((ledger.short[t] + ledger.reach[i, t] <= NOISE_MW) | (ledger.room[t] < -NOISE_MW))
        if spare:
            _recommit(fleet, ledger, i, on[i], fine)
