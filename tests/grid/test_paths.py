"""What only large or long problems, and failures of HiGHS, bring about."""

import numpy as np
import pytest

from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import SolveError
from gridcommit.solver.dispatch.polish import polish
from gridcommit.solver.genetic.evaluation import Evaluator
from gridcommit.solver.recombination.recombiner import Recombiner
from gridcommit.solver.recombination.whole import Whole
from gridcommit.solver.solve import solve
from tests.grid.judge import faults
from tests.grid.oracle import optimum
from tests.grid.paths import PATHS
from tests.grid.random_grids import random_grid
from tests.grid.traps import trap
from tests.solver.random_problems import random_problem

pytestmark = pytest.mark.usefixtures("compiled_kernels")


@pytest.mark.parametrize(("path", "threads"), [("large", 2), ("long", 1), ("large-search", 2), ("counts", 1)])
def test_every_path_agrees_with_the_oracle_on_grids_and_on_one_bus(path, threads):
    first = 100 * list(PATHS).index(path)
    problems = [random_grid(first + n) for n in range(8)] + [random_problem(first + n).as_given() for n in range(6)]
    found = [faults(problem, optimum(problem), parameters=PATHS[path], threads=threads) for problem in problems]
    assert found == [[]] * len(problems)


@pytest.mark.parametrize("threads", [1, 2])
def test_recombination_alone_takes_a_poor_schedule_to_the_optimum(threads):
    problem, costs = trap("loop-flow"), []
    problem["buses"][2]["demand_mw"] = [90, 150, 220, 100]
    problem["storage"] = [{"name": "store", "bus": "c", "discharge_mw": 20, "capacity_mwh": 30}]
    problem["units"] = [
        {"name": f"u{n}", "bus": "abc"[n % 3], "min_mw": 10, "max_mw": 120, "initial_hours": 1, "hot_start_cost": 90}
        | {"cost_linear": 10 + 7 * n, "cost_constant": 400}
        for n in range(6)
    ]

    def recombine(run):
        all_on = np.ones(run.system.fleet.fixed.shape, bool)
        polish(run, all_on, run.stop)
        costs.append(run.cost)
        Recombiner(run, Evaluator(run)).round(0.5 * all_on, 0.5 * all_on, stalled=4)
        return "exhausted"

    found = solve(Problem.model_validate(problem), Options(), method=recombine, threads=threads).schedule
    assert found.total_cost == pytest.approx(optimum(problem)) and found.total_cost < 0.8 * costs[0]
    assert found.lower_bound is None  # a search around one schedule proves nothing of the others


def test_a_failure_of_highs_is_reported_in_its_own_words_and_not_as_the_time_limit():
    problem = trap("loop-flow")
    problem["renewables"] = [
        {key: unit[key] for key in ("name", "bus", "max_mw", "cost_linear")} for unit in problem.pop("units")
    ]

    def starved(run):
        return Whole(run, {"simplex_iteration_limit": 0, "presolve": "off"}).solve()

    with pytest.raises(SolveError, match='HiGHS gave up with the status "Iteration limit reached"') as raised:
        solve(Problem.model_validate(problem), Options(), method=starved)
    assert raised.value.failure.code == "no_schedule_found"
