import contextlib
import functools
import itertools
import threading

import pytest

from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import SolveError
from gridcommit.schema.warm_start import WarmStart
from gridcommit.solver import solve as entry
from gridcommit.solver.kernel import cache
from gridcommit.solver.methods.initial import first_schedule
from gridcommit.solver.recombination.rescue import rescue
from gridcommit.solver.run import Dispatch
from gridcommit.solver.solve import solve
from gridcommit.solver.stop import Stopped
from gridcommit.solver.validation.check import check
from tests.grid.random_grids import random_grid
from tests.solver.problems import PEAKER, best_schedule, classic, problem_of, run_on, unit

SLOW = {"ramp_up_mw_per_hour": 60, "ramp_down_mw_per_hour": 60}


@functools.cache
def ten_unit_optimum():
    return best_schedule(classic())


def test_hybrid_is_the_default_and_proves_the_ten_unit_optimum():
    schedule = ten_unit_optimum()
    assert schedule.total_cost == pytest.approx(563_937.69, abs=0.06)
    assert schedule.stop_reason == "gap" and schedule.gap <= 1e-7


def test_a_hundred_units_end_at_the_default_gap_with_a_true_bound():
    schedule = solve(classic(100), Options()).schedule
    assert schedule.lower_bound <= 5_597_770.34 <= schedule.total_cost + 1
    assert schedule.stop_reason == "gap" and schedule.gap <= 0.001


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("method", ["hybrid", "brkga"])
def test_the_same_seed_gives_the_same_schedule(method, threads):
    options = Options(method=method, seed=3, generations=25, gap=0)
    first, second = (solve(classic(30, **SLOW), options, threads=threads).schedule for _ in range(2))
    assert first == second and first.stop_reason == "generations"


def test_progress_never_worsens_and_ends_at_the_answer():
    reports = []
    schedule = solve(classic(40, **SLOW), Options(gap=0, generations=10), on_progress=reports.append).schedule
    costs = [report.cost for report in reports if report.cost is not None]
    bounds = [report.lower_bound for report in reports if report.lower_bound is not None]
    assert costs == sorted(costs, reverse=True) and bounds == sorted(bounds)
    assert (costs[-1], bounds[-1]) == (schedule.total_cost, schedule.lower_bound)


@pytest.mark.parametrize("method", ["hybrid", "brkga", "milp"])
def test_a_cancel_keeps_the_schedule_that_progress_showed(method):
    problem, shown = classic(30, **SLOW), []
    solution = solve(
        problem,
        Options(method=method, gap=0, generations=10**6, runs=3, time_limit_seconds=600),
        on_progress=lambda report: report.cost and shown.append(report.cost),
        cancelled=lambda: bool(shown),
    )
    assert solution.schedule.stop_reason == "cancelled" and solution.schedule.total_cost <= shown[0]
    assert check(problem, solution.schedule.model_dump()).violations == []


def test_a_search_that_cannot_be_interrupted_is_left_behind_at_the_limit():
    release = threading.Event()

    def stuck(run):
        first_schedule(run)
        release.wait()
        return "exhausted"

    try:
        assert solve(classic(), Options(time_limit_seconds=1), method=stuck).schedule.stop_reason == "time_limit"
        assert entry.lingering()
    finally:
        release.set()


def test_an_invalid_schedule_is_never_returned():
    def cheat(run):
        on = run.system.fleet.available > 0
        run.offer(Dispatch(on, run.system.quantities.high))
        return "exhausted"

    with pytest.raises(SolveError) as raised:
        solve(classic(), Options(), method=cheat)
    assert raised.value.failure.code == "no_schedule_found"


def test_a_commitment_beyond_repair_is_rescued():
    run = run_on(problem_of([70, 70, 70], *(unit(f"u{mw}", min_mw=mw, max_mw=mw) for mw in (50, 40, 30))))
    with contextlib.suppress(Stopped):
        rescue(run, run.system.fleet.available > 45)
    assert run.best.dispatch.on.all(1).tolist() == [False, True, True]


@pytest.mark.parametrize("method", ["hybrid", "brkga", "milp"])
def test_a_warm_start_is_never_bettered_by_its_own_seed(method):
    optimal = ten_unit_optimum()
    warm = WarmStart.of_schedule(optimal.model_dump())
    solution = solve(classic(), Options(method=method, gap=0.5, generations=1), warm_start=warm)
    assert solution.schedule.total_cost == pytest.approx(optimal.total_cost)


def test_a_warm_start_that_breaks_the_rules_is_mended():
    problem = problem_of([50] * 4, unit(min_up_hours=3, initial_hours=-1), PEAKER)
    schedule = solve(problem, Options(), warm_start=WarmStart(commitment={"a": [True, False], "gone": [True]})).schedule
    assert schedule.total_cost == pytest.approx(2000)


@pytest.mark.parametrize("scale", [1e-5, 1e7])
def test_the_currency_does_not_change_the_optimum(scale):
    def fleet(money):
        keys = {
            "cost_constant": 90 * money,
            "hot_start_cost": 300 * money,
            "ramp_up_mw_per_hour": 40,
            "initial_hours": -1,
        }
        return [unit(f"u{n}", cost_linear=(10 + n) * money, cost_quadratic=0.01 * money, **keys) for n in range(4)]

    plain, scaled = (best_schedule(problem_of([90, 260, 120, 300], *fleet(money))) for money in (1, scale))
    assert scaled.total_cost == pytest.approx(plain.total_cost * scale, rel=1e-6)


def test_warm_up_leaves_nothing_to_compile():
    before = set(cache.in_use)
    wind = [{"name": "wind", "max_mw": 30}]
    problems = (
        classic(20, **SLOW),
        problem_of([50], unit(min_mw=50, max_mw=50)),
        problem_of([90, 9], unit(), renewables=wind),
        *(Problem.model_validate(random_grid(seed)) for seed in range(6)),
    )
    for problem, method in itertools.product(problems, ["hybrid", "brkga"]):
        with contextlib.suppress(SolveError):
            solve(problem, Options(method=method, generations=15, gap=0), threads=2)
    assert set(cache.in_use) == before != set()


def test_milp_on_two_threads_follows_and_precedes_dispatches_on_one():
    """HiGHS refuses to run if its number of threads differs from that of the last run."""
    units = (unit(name, cost_quadratic=0.1, cost_constant=50, ramp_up_mw_per_hour=30) for name in "ab")
    problem, options = problem_of([60, 110, 40], *units), Options(method="milp", gap=0)
    solution = solve(problem, options, threads=2, warm_start=WarmStart(commitment={"a": [True] * 3, "b": [True] * 3}))
    assert (solution.schedule.stop_reason, solution.warnings) == ("gap", [])
