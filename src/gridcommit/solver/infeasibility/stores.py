"""Stores whose own limits clash, whatever the demand."""

import numpy as np
from scipy import sparse

from gridcommit.schema.solution import Cause
from gridcommit.solver.infeasibility.wording import list_periods
from gridcommit.solver.model.highs import load, new_highs, run_highs
from gridcommit.solver.run import Run

NOISE_MWH = 1e-6
MOST_CAUSES = 10


def store_clashes(run: Run) -> list[Cause]:
    """From the levels that miss their limits by least, charging and discharging at will."""
    quantities, stores = run.system.quantities, run.system.plants.stores
    if not len(stores.level):
        return []
    levels, flows = (
        quantities.cells(stores.level).ravel(),
        quantities.cells(np.r_[stores.charge, stores.discharge, stores.spill]).ravel(),
    )
    low, high, rules = quantities.low.ravel(), quantities.high.ravel(), quantities.linear_rules
    carried = rules.matrix[rules.equal]
    on_level, free = carried[:, levels], np.full(2 * len(levels), np.inf)
    # A level is what lies within its limits, less what it lacks, plus what it has too much.
    matrix = sparse.hstack([-on_level, on_level, on_level, carried[:, flows]], format="csr")
    cost, reachable = np.r_[np.ones(len(free)), np.zeros(len(levels) + len(flows))], np.minimum(low, high)
    highs, need = new_highs({}), rules.need[rules.equal]
    load(
        highs,
        cost,
        np.r_[np.zeros(len(free)), reachable[levels], low[flows]],
        np.r_[free, high[levels], high[flows]],
        matrix,
        need,
        need,
    )
    if (solution := run_highs(highs).solution) is None:
        return []
    lacking, excess = solution[: len(free)].reshape(2, len(stores.level), -1)
    lacking += (low - reachable)[levels].reshape(lacking.shape)
    clashing = np.flatnonzero(np.maximum(lacking, excess).max(1) > NOISE_MWH)[:MOST_CAUSES]
    return [_explain(run.task.problem.storage[n].name, lacking[n], excess[n]) for n in clashing]


def _explain(name: str, lacking: np.ndarray, excess: np.ndarray) -> Cause:
    mwh = lacking if lacking.max() >= excess.max() else excess
    t, periods = int(mwh.argmax()), np.flatnonzero(mwh > NOISE_MWH).tolist()
    if mwh is excess:
        reason = f"cannot come down to its capacity_mwh: it stays {mwh[t]:,.6g} MWh above"
        remedy = "Raise its capacity_mwh or discharge_mw, or lower its initial_mwh."
    else:
        limit = "final level (final_mwh, or else initial_mwh) and min_mwh" if t == len(mwh) - 1 else "min_mwh"
        reason = f"cannot reach its {limit}, even charging all it can: it stays {mwh[t]:,.6g} MWh below"
        remedy = "Lower that level, or raise its charge_mw, inflow_mw or capacity_mwh."
    also = f" That holds in {list_periods(periods)}." * (len(periods) > 1)
    return Cause(
        rule="store", periods=periods, units=[name], detail=f"Period {t}: store {name} {reason}.{also}", remedy=remedy
    )
