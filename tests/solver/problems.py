"""Short ways to state and solve a problem."""

import math

from gridcommit.schema.kazarlis import kazarlis
from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.solver.parameters import DEFAULTS
from gridcommit.solver.run import Run
from gridcommit.solver.solve import solve
from gridcommit.solver.task import build_task

PEAKER = {"name": "peaker", "min_mw": 0, "max_mw": 200, "cost_linear": 100, "initial_hours": 1}


def unit(name="a", **keys):
    return {"name": name, "min_mw": 20, "max_mw": 100, "cost_linear": 10, "initial_hours": 9} | keys


def problem_of(demand, *units, **keys):
    return Problem.model_validate({"demand_mw": demand, "units": list(units)} | keys)


def classic(units=10, **unit_keys):
    problem = kazarlis(units)["problem"]
    return Problem.model_validate(problem | {"units": [each | unit_keys for each in problem["units"]]})


def best_schedule(problem, **options):
    return solve(problem, Options(**{"gap": 0} | options)).schedule


def run_on(problem, **options):
    task = build_task(problem, Options(**{"gap": 0} | options), DEFAULTS)
    return Run(task, 0, 1, math.inf, lambda: None)
