import math

import numpy as np
import pytest

from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import SolveError
from gridcommit.solver.dispatch.polish import polish
from gridcommit.solver.kernel import FREE
from gridcommit.solver.model.formulation import Scope
from gridcommit.solver.model.merging import Merger
from gridcommit.solver.model.model import Model
from gridcommit.solver.prices.pricing import Pricing
from gridcommit.solver.recombination.counting import Counting, size_classes
from gridcommit.solver.solve import solve
from gridcommit.solver.units.identical import IdenticalUnits
from tests.grid.judge import faults
from tests.grid.oracle import optimum
from tests.grid.paths import PATHS
from tests.solver.problems import problem_of, unit
from tests.solver.random_problems import random_problem

pytestmark = pytest.mark.usefixtures("compiled_kernels")


def doubled(seed):
    """A random problem with two of each unit."""
    problem = random_problem(seed).as_given()
    problem["units"] += [each | {"name": f"{each['name']} again"} for each in problem["units"]]
    return problem | {"demand_mw": [1.7 * mw for mw in problem["demand_mw"]]}


def test_units_are_classed_by_size_from_the_largest_down_and_small_ones_are_left_out():
    classes = size_classes(np.array([76.0, 400, 12, 350, 55, 155, 60]), alike=1.35, least=0.1)
    assert [members.tolist() for members in classes] == [[1, 3], [5], [0, 6], [4]]


def test_counts_prove_what_prices_cannot_and_their_solution_becomes_the_schedule():
    units = [unit(f"u{n}", min_mw=0, max_mw=100, cost_constant=1000 + n, cost_linear=10) for n in range(6)]
    seen = []

    def count(run):
        pricing = Pricing(run)
        pricing.start()
        pricing.refine()
        polish(run, run.system.fleet.fixed == FREE, run.stop)
        seen.extend([run.cost, run.bound])
        Counting(run).solve()
        return "exhausted"

    found = solve(problem_of([250, 250], *units), Options(), method=count).schedule
    assert seen == pytest.approx([2 * (6015 + 2500), 2 * (2502 + 2500)], rel=1e-3)  # all six, and two and a half
    assert found.total_cost == pytest.approx(2 * (3003 + 2500)) and found.stop_reason == "gap"


def test_merging_units_that_have_ramps_leaves_the_linear_relaxation_as_it_was():
    ramped_groups = 0
    for seed in range(20):
        costs = []

        def relax(run, costs=costs):
            nonlocal ramped_groups
            fleet, groups = run.system.fleet, IdenticalUnits(run.system, ramped=True).groups
            ramped_groups += sum(fleet.units["ramped"][members[0]] > 0 for members in groups)
            for merger in (None, Merger(fleet, groups, relaxed=True)):
                costs.append(Model(run, Scope(fleet.fixed, merger=merger)).solve().cost)
            return "exhausted"

        with pytest.raises(SolveError):  # it offers no schedule
            solve(Problem.model_validate(doubled(seed)), Options(), method=relax)
        assert costs[:1] == pytest.approx(costs[1:], rel=1e-7)
    assert ramped_groups >= 10


@pytest.mark.parametrize("gap", [0, 0.01])
def test_the_bound_of_the_counts_is_never_above_the_oracles_optimum(gap):
    problems = [doubled(seed) for seed in range(12)]
    optima = [optimum(problem) for problem in problems]
    assert sum(best < math.inf for best in optima) >= 8
    found = [faults(problem, best, parameters=PATHS["counts"], gap=gap) for problem, best in zip(problems, optima)]
    assert found == [[]] * len(problems)
