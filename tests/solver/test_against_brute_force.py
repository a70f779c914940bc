import functools
import math

import numpy as np
import pytest

from gridcommit.schema.options import Options
from gridcommit.schema.solution import SolveError
from gridcommit.solver.prices.dual import Dual
from gridcommit.solver.solve import solve
from gridcommit.solver.validation.check import check
from tests.solver.brute_force import Program, add_unit, legal_statuses, optimum
from tests.solver.problems import best_schedule, run_on
from tests.solver.random_problems import random_problem

SEEDS = [*range(80), 232, 315, 404]  # the last three leave no status free, yet have warm starts


@functools.cache
def solved(seed):
    problem = random_problem(seed)
    return problem, optimum(problem)


def tolerance(cost):
    return 2e-7 * abs(cost) + 2e-5


def test_the_random_problems_include_both_feasible_and_infeasible_ones():
    feasible = sum(solved(seed)[1] < math.inf for seed in SEEDS)
    assert 40 < feasible < len(SEEDS) - 12


@pytest.mark.parametrize("method", ["hybrid", "milp", "brkga"])
def test_costs_bounds_and_verdicts_agree_with_brute_force(method):
    for seed in SEEDS:
        problem, best = solved(seed)
        if best == math.inf:
            with pytest.raises(SolveError) as raised:
                best_schedule(problem, method=method)
            assert raised.value.failure.code == "infeasible" and raised.value.failure.periods, seed
            continue
        solution = solve(problem, Options(method=method, gap=0))
        schedule, points = solution.schedule, solution.statistics.runs[0].convergence
        assert check(problem, schedule.model_dump()).violations == [], seed
        assert schedule.total_cost >= best - tolerance(best), seed
        assert all(point.lower_bound is None or point.lower_bound <= best + tolerance(best) for point in points), seed
        if method != "brkga":
            assert schedule.total_cost <= best + tolerance(best) and schedule.stop_reason == "gap", seed


def test_the_bound_at_any_prices_is_at_most_the_optimum():
    random = np.random.default_rng(0)
    for seed in SEEDS:
        problem, best = solved(seed)
        if best < math.inf:
            dual = Dual(run_on(problem))
            for prices in random.normal(20, 40, (20, 2 * problem.periods)):
                assert dual.evaluate(prices).value <= best + tolerance(best), seed


def test_a_units_best_plan_is_exact_with_ramps_and_deliverable_reserve():
    random, ramped = np.random.default_rng(1), 0
    for seed in range(150):
        problem = random_problem(seed, units=1, periods=6, quadratic=False)
        problem = problem.model_copy(
            update={"reserve_mw": 1, "reserve_penalty": None, "shortfall_penalty": None, "surplus_penalty": None}
        )
        run, (unit,) = run_on(problem), problem.units
        held = run.system.fleet.fixed[0, : run.system.fleet.units["hold"][0]]
        if (held != ((unit.initial_hours or 0) > 0)).any():
            continue  # a clash with history is found before any pricing
        prices = np.array([random.normal(30, 30, 6), random.choice([0, 5, 40], 6)])
        value = Dual(run).evaluate(prices.ravel()).response.value[0]
        plans = (cost + plan_value(problem, on, prices) for on, cost in legal_statuses(problem, unit))
        if (run.system.fleet.available[0] >= unit.min_mw)[run.system.fleet.fixed[0] == 1].all():
            assert value == pytest.approx(min(plans, default=math.inf), abs=1e-4), seed
            ramped += run.system.fleet.units["ramped"][0]
    assert ramped > 30


def plan_value(problem, on, prices):
    program, made, spare = Program(), [{} for _ in on], [{} for _ in on]
    program.variable(0, 0)
    add_unit(program, problem, problem.units[0], on, made, spare)
    for terms, row in zip((made, spare), prices):
        for columns, price in zip(terms, row):
            for column in columns:
                program.highs.changeColCost(column, -price)
    return program.minimum()


def test_hybrid_and_milp_agree_on_problems_too_large_for_brute_force():
    compared = 0
    for seed in range(25):
        problem = random_problem(seed, units=5, periods=8, quadratic=False)
        try:
            exact = best_schedule(problem, method="milp").total_cost
        except SolveError:
            with pytest.raises(SolveError, match="Period"):
                best_schedule(problem)
            continue
        assert best_schedule(problem).total_cost == pytest.approx(exact, rel=3e-7), seed
        compared += 1
    assert compared > 10


def test_with_costs_that_are_not_convex_the_bound_stays_under_every_valid_schedule():
    open_gaps = 0
    for seed in range(60):
        problem = random_problem(seed, convex=False)
        try:
            schedules = [best_schedule(problem, method=method) for method in ("hybrid", "milp", "brkga")]
        except SolveError:
            continue
        cheapest = min(check(problem, schedule.model_dump()).total_cost for schedule in schedules)
        assert all(schedule.lower_bound <= cheapest + tolerance(cheapest) for schedule in schedules[:2]), seed
        open_gaps += schedules[0].stop_reason == "exhausted"
    assert open_gaps > 3
