"""More seeds, and larger problems: python -m tests.grid.fuzz --help"""

import functools
import math
import random

import pytest

from tests.grid import warm_starts
from tests.grid.judge import faults
from tests.grid.oracle import optimum
from tests.grid.random_grids import random_grid

pytestmark = pytest.mark.usefixtures("compiled_kernels")
SEEDS = [*range(50), 352]  # in 352 HiGHS completes a partial start, and that search has a higher bound of its own


@functools.cache
def solved(seed):
    problem = random_grid(seed)
    return problem, optimum(problem)


def faults_by_seed(seeds, **keys):
    return {seed: found for seed in seeds if (found := faults(*solved(seed), **keys))}


def test_feasible_and_infeasible_problems_both_use_every_list():
    lists = {"units", "renewables", "storage", "bids", "reserves", "constraints", "lines", "links", "contingencies"}
    for feasible in (True, False):
        problems = [problem for problem, best in map(solved, SEEDS) if (best < math.inf) == feasible]
        assert all(sum(bool(problem.get(key)) for problem in problems) >= 4 for key in lists)
        assert any(not problem["units"] for problem in problems)


@pytest.mark.parametrize(("method", "seeds"), [("hybrid", SEEDS), ("milp", SEEDS), ("brkga", SEEDS[:15])])
def test_costs_bounds_and_verdicts_agree_with_the_oracle(method, seeds):
    assert faults_by_seed(seeds, method=method) == {}


def test_a_wide_gap_is_kept_with_a_true_bound():
    assert faults_by_seed(SEEDS[35:], gap=0.02) == {}


@pytest.mark.parametrize(("method", "seeds"), [("hybrid", SEEDS[:18]), ("milp", SEEDS[18:30])])
def test_prices_lie_between_the_slopes_of_the_cost(method, seeds):
    draw = random.Random(0)
    assert faults_by_seed(seeds, method=method, pick_prices=lambda keys: draw.sample(keys, min(6, len(keys)))) == {}


@pytest.mark.parametrize("make", [warm_starts.stale, warm_starts.misleading])
def test_a_useless_warm_start_changes_no_answer(make):
    for seed in SEEDS[:6]:
        problem, best = solved(seed)
        assert faults(problem, best, warm_start=make(problem, seed)) == [], seed
