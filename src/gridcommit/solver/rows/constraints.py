"""A user's own constraints: a row for each bound in each window."""

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.schema.rules import Constraint
from gridcommit.solver.network.grid import INTACT, Grid
from gridcommit.solver.plants.kind import Terms
from gridcommit.solver.rows.rows import Batch, Kind
from gridcommit.solver.rows.shapes import Shapes
from gridcommit.solver.system import System


def add_constraints(problem: Problem, system: System, grid: Grid | None, shapes: Shapes, batch: Batch) -> None:
    quantities, periods = system.quantities, np.arange(system.periods)
    lines = {line.name: number for number, line in enumerate(problem.lines)} if problem.constraints else {}
    for number, rule in enumerate(problem.constraints):
        terms, shape = _terms(rule, system), _shape(rule, lines, grid, shapes)
        length = rule.window_periods(problem.period_minutes)
        window, weight = periods // length, 1.0 if rule.window_hours is None else system.hours
        drawn = np.bincount(window, np.zeros(len(window)) if shape is None else shapes.demand[shape])
        penalty = np.inf if rule.penalty is None else rule.penalty * system.hours / weight
        scale = 1 / (weight * _largest_weight(rule, system))
        for sign, bound in ((1, rule.min), (-1, rule.max)):
            if bound is None:
                continue
            need = sign * (np.asarray(bound, float) + weight * drawn)
            fields = {"owner": number, "sign": sign, "period": periods[::length], "penalty": penalty, "scale": scale}
            rows = batch.rows(Kind.CONSTRAINT, need, **fields)[window]  # type: ignore[arg-type]
            for quantity, share in terms:
                batch.direct.add(rows, quantities.cells(quantity), sign * weight * share)
            if shape is not None:
                batch.by_shape.add(rows, quantities.cells(shape), sign * weight)


def _terms(rule: Constraint, system: System) -> Terms:
    plants, links = system.plants, system.plants.links
    terms = [
        (quantity, weight * sign) for name, weight in rule.output.items() for quantity, sign in plants.output(name)
    ]
    terms += [(system.quantities.on.start + plants.units[name], weight) for name, weight in rule.on.items()]
    return terms + [
        (links.flow[links.names[name]], weight) for name, weight in rule.flow.items() if name in links.names
    ]


def _shape(rule: Constraint, numbers: dict[str, int], grid: Grid | None, shapes: Shapes) -> int | None:
    """That of the lines which it weighs."""
    weights = {numbers[name]: weight for name, weight in rule.flow.items() if name in numbers}
    if grid is None or not weights:
        return None
    factors = grid.shift_factors(np.array(list(weights)), np.full(len(weights), INTACT), shapes.load)
    return int(shapes.add(np.array([list(weights.values())]) @ factors)[0])


def _largest_weight(rule: Constraint, system: System) -> float:
    """For each MW: a weight on a unit's status is spread over its size."""
    sizes, units = system.fleet.units["high"], system.plants.units
    spread = [weight / max(sizes[units[name]], 1.0) for name, weight in rule.on.items()]
    return max(map(abs, [*rule.output.values(), *rule.flow.values(), *spread]), default=0.0) or 1.0
