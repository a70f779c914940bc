"""What every run of a job shares."""

from dataclasses import dataclass, field

import numpy as np

from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.schema.warm_start import WarmStart
from gridcommit.solver.kernel import FREE, Status
from gridcommit.solver.network.grid import Grid
from gridcommit.solver.parameters import Parameters
from gridcommit.solver.system import System, build_system
from gridcommit.solver.validation.validator import Validator


@dataclass(frozen=True)
class Task:
    problem: Problem
    options: Options
    parameters: Parameters
    system: System
    grid: Grid | None
    validator: Validator
    warm_status: Status | None = None  # (units, periods), FREE where the earlier job says nothing
    warm_prices: dict[str, list[float]] = field(default_factory=dict)


def build_task(
    problem: Problem, options: Options, parameters: Parameters, warm: WarmStart | None = None, grid: Grid | None = None
) -> Task:
    """grid: that of another problem on the same lines."""
    grid = grid or (Grid(problem) if problem.lines else None)
    status, prices = (None, {}) if warm is None else (_align(problem, warm), warm.multipliers)
    return Task(problem, options, parameters, build_system(problem), grid, Validator(problem), status, prices)


def _align(problem: Problem, warm: WarmStart) -> Status:
    wanted = np.full((len(problem.units), problem.periods), FREE, np.int8)
    for row, unit in zip(wanted, problem.units):
        earlier = warm.commitment.get(unit.name, ())[: len(row)]
        row[: len(earlier)] = earlier
    return wanted
