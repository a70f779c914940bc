"""The least-cost dispatch of a commitment, ramps, stores and lines and all, as a linear program."""

from collections.abc import Sequence

import numpy as np

from gridcommit.solver.data.arrays import padded
from gridcommit.solver.kernel import Flags, Floats
from gridcommit.solver.model.formulation import Scope
from gridcommit.solver.model.highs import Outcome
from gridcommit.solver.model.model import Model
from gridcommit.solver.model.slack import Slack
from gridcommit.solver.prices.core import Core
from gridcommit.solver.prices.dual import Dual
from gridcommit.solver.run import Dispatch, Run
from gridcommit.solver.stop import StopRule

ZOOM_POINTS = np.linspace(-1, 1, 9)
OPTIMAL = 1e-8  # of the cost: what a core may leave to gain


def dispatch_exactly(
    run: Run,
    on: Flags,
    stop: StopRule,
    *,
    touches: Sequence[Floats] = (),
    like: Floats | None = None,
    cutoff: float = np.inf,
) -> Dispatch | None:
    """The dispatch on the cost envelopes; it misses a hard row only where it must. None if cut short.

    cutoff: a cost above which a slow dispatch may be given up.
    like: values (quantities, periods) whose stores' directions are kept, where one would rather go both ways at once.
    """
    status = on.astype(np.int8)
    solved = None
    if not touches and _is_dense(run):
        solved, least = _solve_core(run, status, stop, cutoff)
        if least > cutoff:
            return None
    model, outcome = solved or _solve_whole(run, Scope(status, touches=touches), stop)
    outcome = _separate_directions(run, model, outcome, like)
    if not outcome.finished or outcome.solution is None:
        return None
    curved = run.system.fleet.units["curvature"][on.any(1)].any()
    dispatch = model.formulation.dispatch(outcome.solution)
    return dispatch._replace(prices=model.prices(outcome), quality="envelope" if curved else "optimal")


def zoom_in(run: Run, dispatch: Dispatch, stop: StopRule) -> Dispatch:
    """Close the error of the tangents, by laying them ever more densely around the outputs found."""
    units = run.system.fleet.units
    spacing = (units["high"] - units["low"]) / np.maximum(units["end_piece"] - units["first_piece"] - 1, 1)
    wider: list[Floats] = []
    for zoom in range(run.parameters.dispatch.zooms):
        touches = [dispatch.output + spacing[:, None] * offset / 3**zoom for offset in ZOOM_POINTS]
        closer = dispatch_exactly(run, dispatch.on, stop, touches=touches + wider, like=dispatch.values)
        if closer is None:
            return dispatch
        dispatch, wider = closer, [*wider, touches[0], touches[-1]]
    return dispatch._replace(quality="optimal")


def _is_dense(run: Run) -> bool:
    """Reserve products rule a core out: the units' answers to them are too rough to show it optimal."""
    if run.prices is None or run.system.plants.holdings.of_units:
        return False
    rows = run.coupling.rows
    priced = rows.lazy & (padded(run.prices, len(rows)) != 0)
    return bool(np.diff(rows.matrix.indptr)[priced].sum() >= run.parameters.dispatch.core_from)


def _solve_core(
    run: Run, status: np.ndarray, stop: StopRule, cutoff: float
) -> tuple[tuple[Model, Outcome] | None, float]:
    """The solved program, if it came to that, and what the dispatch costs at least."""
    assert run.prices is not None
    dual, parents = Dual(run, status), run.coupling.rows.table["parent"][: len(run.prices)]
    core = Core(dual, dual.evaluate(np.asarray(np.bincount(parents, run.prices, len(parents)), float)), stop)
    for _ in range(run.parameters.core.steps_in_a_stage):
        if dual.bound > cutoff or not core.step():
            break
        if not core.trading and core.hidden <= OPTIMAL * abs(core.outcome.cost):
            return (core.release(), core.outcome), dual.bound
    return None, dual.bound


def _solve_whole(run: Run, scope: Scope, stop: StopRule) -> tuple[Model, Outcome]:
    coupling, lazy = run.coupling, None if run.prices is None else run.prices > 0
    while True:
        model = Model(run, scope, lazy=lazy, slack=Slack(run.elastic_price), folds=False, stop=stop)
        outcome = model.solve()
        if not outcome.finished:
            return model, outcome
        gains = coupling.gains(model.prices(outcome), model.formulation.dormant)
        if gains.sum() <= OPTIMAL * abs(outcome.cost) / 100:
            return model, outcome
        coupling.wake(gains)
        lazy = model.present


def _separate_directions(run: Run, model: Model, outcome: Outcome, like: Floats | None) -> Outcome:
    """Where a store goes both ways at once, close the lesser, and solve again."""
    stores, plants = run.system.plants.stores, model.formulation
    while outcome.finished and outcome.solution is not None and len(stores.charge):
        values = plants.values(outcome.solution)
        if not (both := stores.both_ways(values)).any():
            break
        net = values[stores.charge] - values[stores.discharge]
        if like is not None:
            wanted = like[stores.charge] - like[stores.discharge]
            net = np.where(np.abs(wanted) > 1e-6, wanted, net)
        lesser = np.where(net > 0, plants.columns_of(stores.discharge), plants.columns_of(stores.charge))
        model.bound_columns(lesser[both], 0.0, 0.0)
        outcome = model.solve()
    return outcome
