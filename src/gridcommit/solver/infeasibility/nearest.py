"""Causes that no single period shows, read from the schedule that misses the hard rules by the fewest MW."""

import numpy as np

from gridcommit.schema.solution import Cause
from gridcommit.solver.data.arrays import near
from gridcommit.solver.infeasibility.balance import explain_imbalance
from gridcommit.solver.infeasibility.rows import explain_constraint, explain_line, explain_product
from gridcommit.solver.kernel import Flags, Floats, Status
from gridcommit.solver.model.formulation import Scope
from gridcommit.solver.model.model import Model
from gridcommit.solver.model.slack import Misses
from gridcommit.solver.rows.rows import Kind
from gridcommit.solver.run import Dispatch, Run
from gridcommit.solver.stop import Infeasible

ROUGHLY = {"mip_rel_gap": 0.01, "mip_max_nodes": 200}
MOST_CAUSES = 10
AROUND = 6  # periods in which statuses stay free


def nearest_causes(run: Run, proof: Infeasible) -> list[Cause]:
    """On a large problem, only around the periods of the proof."""
    status, during = run.system.fleet.fixed, np.ones(run.system.periods, bool)
    if proof.periods is not None and proof.on is not None and status.size > run.parameters.sizes.small:
        during = np.isin(np.arange(len(during)), proof.periods)
        status = np.where(near(during[None], AROUND), status, proof.on).astype(np.int8)
    if (nearest := _nearest(run, status, during)) is None:
        return []
    rows, causes = run.coupling.rows, list[Cause]()
    broken, missed = rows.broken(nearest.values), rows.missed(nearest.values)
    broken = broken[rows.table["parent"][broken] == broken]
    broken = broken[during[rows.table["period"][broken]]]
    table = rows.table[broken]
    table["sign"] = np.where(rows.equal[broken], np.sign(missed[broken]), table["sign"])
    rules, which = np.unique(table[["kind", "owner", "sign"]], return_inverse=True)
    for number, (kind, owner, sign) in enumerate(rules.tolist()):
        own, amount = broken[which == number], np.zeros(run.system.periods)
        np.maximum.at(amount, rows.table["period"][own], np.abs(missed[own]))
        worst = int(own[np.abs(missed[own]).argmax()])
        causes += _explain(run, nearest, Kind(kind), owner, sign, worst, amount)
    return sorted(causes, key=lambda cause: -(cause.mw or 0))[:MOST_CAUSES]


def _explain(run: Run, nearest: Dispatch, kind: Kind, owner: int, sign: int, row: int, amount: Floats) -> list[Cause]:
    match kind:
        case Kind.BALANCE:
            return [explain_imbalance(run, nearest, "demand" if sign > 0 else "surplus", amount, owner)]
        case Kind.SPINNING:
            return [explain_imbalance(run, nearest, "reserve", amount, None)]
        case Kind.PRODUCT:
            return [explain_product(run, owner, amount)]
        case Kind.CONSTRAINT:
            return [explain_constraint(run, owner, sign, amount)]
        case Kind.LINE:
            return [explain_line(run, row, amount)]
    island = int(run.coupling.island[owner])  # a bus that dumps more than is made there
    return [explain_imbalance(run, nearest, "surplus", amount, island)]


def _nearest(run: Run, status: Status, during: Flags) -> Dispatch | None:
    run.coupling.wake_up(run.coupling.rows.dormant)
    scope = Scope(status, either_or=run.system.plants.stores.either_or)
    model = Model(run, scope, lazy=run.coupling.rows.lazy, slack=Misses(during), integer=True, folds=False)
    while (solution := model.run(ROUGHLY).solution) is not None:
        if run.stop() or not model.separate(solution):
            return model.formulation.dispatch(solution)
    return None
