"""What a window cannot see for itself: how full to leave each store, and how much of a long constraint to use.

Both come from one linear program over the whole horizon, in blocks of periods, on one bus and with no commitment.
"""

from typing import Any, NamedTuple

import numpy as np

from gridcommit.schema.plants import Renewable
from gridcommit.schema.problem import Problem
from gridcommit.schema.rules import Constraint
from gridcommit.solver.data.arrays import series_table
from gridcommit.solver.dispatch.exact import dispatch_exactly
from gridcommit.solver.horizons.slicing import map_series
from gridcommit.solver.kernel import Floats
from gridcommit.solver.run import Run
from gridcommit.solver.task import build_task


class Guide(NamedTuple):
    level: Floats  # (stores, periods), MWh
    usage: Floats  # (constraints, periods): value × hours


def guide_for(run: Run, window: int) -> Guide:
    """Stores that fill or empty within a window of that many periods need none: they end where they began."""
    problem, system, level = run.task.problem, run.system, run.system.plants.stores.level
    low, high = system.quantities.low[level], system.quantities.high[level]
    began = [
        high[n].mean() / 2 if store.initial_mwh is None else store.initial_mwh
        for n, store in enumerate(problem.storage)
    ]
    plain = Guide(np.clip(np.reshape(began, (-1, 1)), low, high), np.zeros((len(problem.constraints), system.periods)))
    slow = high.max(1) > system.quantities.high[system.plants.stores.charge].mean(1) * window * system.hours / 2
    if not slow.any() and not any(window % rule.window_periods(problem.period_minutes) for rule in problem.constraints):
        return plain
    block = -(-system.periods // run.parameters.windows.guide_blocks)
    coarse = run.part(build_task(_coarse(run, block), run.options, run.parameters))
    dispatch = dispatch_exactly(coarse, np.zeros((0, coarse.system.periods), bool), run.stop)
    if dispatch is None:
        return plain
    usage = plain.usage.copy()
    for row, rule in zip(usage, problem.constraints):
        for name, weight in _as_outputs(run, rule).items():
            for quantity, sign in coarse.system.plants.output(name):
                row += weight * sign * system.hours * dispatch.values[quantity].repeat(block)[: system.periods]
    ends = np.minimum(np.arange(1, coarse.system.periods + 1) * block, system.periods) - 1
    levels = [
        np.interp(np.arange(system.periods), ends, row) for row in dispatch.values[coarse.system.plants.stores.level]
    ]
    return Guide(np.clip(np.reshape(levels, low.shape), low, high), usage)


def _coarse(run: Run, block: int) -> Problem:
    problem, system, starts = run.task.problem, run.system, np.arange(0, run.system.periods, block)

    def means(series: Any) -> list[float]:
        return list(np.add.reduceat(np.asarray(series, float), starts) / np.diff(starts, append=len(series)))

    units = [
        Renewable.model_construct(name=unit.name, max_mw=most.tolist(), cost_linear=price / system.hours)
        for unit, most, price in zip(problem.units, system.quantities.high, system.full_load_price)
    ]
    others = {
        key: [plant.model_copy(update={"bus": None}) for plant in getattr(problem, key)]
        for key in ("renewables", "storage", "bids")
    }
    dropped: dict[str, Any] = {key: [] for key in ("units", "buses", "lines", "links", "contingencies", "reserves")}
    one_bus = {"demand_mw": problem.total_demand(), "reserve_mw": 0, "renewables": [*units, *others.pop("renewables")]}
    rules = [_coarse_rule(run, rule, block) for rule in problem.constraints]
    coarse = {"period_minutes": problem.period_minutes * block, "constraints": rules}
    return map_series(problem.model_copy(update=dropped | others | one_bus), means).model_copy(update=coarse)


def _coarse_rule(run: Run, rule: Constraint, block: int) -> Constraint:
    """Over the nearest whole number of blocks, each bound being spread evenly over its own window's periods."""
    length, periods, hours = rule.window_periods(run.task.problem.period_minutes), run.system.periods, run.system.hours
    coarse, window = block * max(1, round(length / block)), np.arange(periods) // length
    update: dict[str, Any] = {"output": _as_outputs(run, rule), "on": {}, "flow": {}, "window_hours": coarse * hours}
    for key in ("min", "max"):
        if (bound := getattr(rule, key)) is not None:
            spread = (series_table([bound], window[-1] + 1)[0] / np.bincount(window))[window]
            update[key] = np.bincount(
                np.arange(periods) // coarse, spread * (1 if rule.window_hours else hours)
            ).tolist()
    return rule.model_copy(update=update)


def _as_outputs(run: Run, rule: Constraint) -> dict[str, float]:
    """A unit counts as on in proportion to its output. Flows are left out."""
    weights, units = dict(rule.output), run.system.plants.units
    for name, weight in rule.on.items():
        weights[name] = weights.get(name, 0) + weight / max(run.system.fleet.units["high"][units[name]], 1e-9)
    return weights
