"""Long horizons, with windows of a few periods so that small problems have many joins."""

import math

import pytest

from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import SolveError
from gridcommit.schema.warm_start import WarmStart
from gridcommit.solver.horizons.rolling import DeadEnd, Rolling
from gridcommit.solver.prices.dual import Dual
from gridcommit.solver.rows.multipliers import restore_prices
from gridcommit.solver.solve import solve
from gridcommit.solver.validation.check import check
from tests.grid.oracle import optimum
from tests.grid.paths import changed
from tests.grid.random_grids import random_grid

pytestmark = pytest.mark.usefixtures("compiled_kernels")

SHAPE = [70, 60, 110, 170, 210, 150]
DAYS = 8


def short_windows(hours):
    return changed(windows={"from_periods": 0, "from_hours": 0, "ahead_hours": hours, "dispatched_days": 3})


def windows_alone(run):
    return Rolling(run).search()


def whole_optimum(problem):
    """The oracle lists every plan, and cannot reach so far."""
    return solve(Problem.model_validate(problem), Options(method="milp", gap=0)).schedule.total_cost


def season(**keys):
    """Days of six hours, behind a line, with a slow unit whose outage no first window sees."""
    demand = [mw + 6 * (day % 3) for day in range(DAYS) for mw in SHAPE]
    slow = {"min_up_hours": 8, "min_down_hours": 3, "ramp_up_mw_per_hour": 40, "ramp_down_mw_per_hour": 40}
    slow |= {"fixed_status": [False if 19 <= t < 22 else None for t in range(len(demand))]}
    return {
        "buses": [{"name": "north"}, {"name": "city", "demand_mw": demand}],
        "lines": [{"name": "tie", "from_bus": "north", "to_bus": "city", "reactance": 1, "limit_mw": 130}],
        "units": [
            {"name": "coal", "bus": "north", "min_mw": 40, "max_mw": 150, "cost_linear": 10, "hot_start_cost": 300}
            | slow,
            {"name": "gas", "bus": "city", "min_mw": 20, "max_mw": 120, "cost_linear": 30, "cost_constant": 100},
            {"name": "oil", "bus": "city", "min_mw": 0, "max_mw": 150, "cost_linear": 80},
        ],
        "storage": [
            {"name": "battery", "bus": "city", "discharge_mw": 20, "capacity_mwh": 40, "charge_efficiency": 0.9}
        ],
        "reserve_mw": 10,
    } | keys


RESERVOIR = {"name": "lake", "bus": "city", "discharge_mw": 50, "charge_mw": 0, "capacity_mwh": 900}
SEASONS = {
    "a cyclic battery": season(),
    "a reservoir that must last": season(storage=[RESERVOIR | {"initial_mwh": 500, "final_mwh": 50, "inflow_mw": 2}]),
    "a daily cap": season(constraints=[{"name": "cap", "output": {"coal": 1}, "max": 520, "window_hours": 6}]),
    "a cap on the season": season(
        constraints=[{"name": "cap", "output": {"coal": 1}, "max": 4000, "window_hours": 48}]
    ),
}


@pytest.mark.parametrize(("name", "threads"), [(name, 1) for name in SEASONS] + [("a cyclic battery", 2)])
def test_windows_join_into_one_valid_schedule_near_the_optimum_with_a_true_bound(name, threads):
    problem, best = Problem.model_validate(SEASONS[name]), whole_optimum(SEASONS[name])
    keys = {"method": windows_alone, "parameters": short_windows(6), "threads": threads}
    schedule = solve(problem, Options(gap=0.04, time_limit_seconds=20), **keys).schedule
    assert check(problem, schedule.model_dump()).violations == []
    assert schedule.stop_reason == "gap"
    assert schedule.lower_bound <= best + 1e-3 and best - 1e-3 <= schedule.total_cost
    assert 30 in [round(price) for price in schedule.buses[1].price[-12:]]  # gas sets it, in the last window too


def test_later_sweeps_lose_nothing_and_end_by_themselves():
    problem, keys = Problem.model_validate(season()), {"method": windows_alone, "parameters": short_windows(6)}
    first = solve(problem, Options(gap=0.2, time_limit_seconds=20), **keys).schedule
    keys["parameters"] = changed(keys["parameters"], windows={"ascent_passes": 0})
    last = solve(problem, Options(gap=0, time_limit_seconds=20), **keys).schedule
    assert last.stop_reason == "exhausted"
    assert whole_optimum(season()) - 1e-3 <= last.total_cost <= first.total_cost


def test_windows_of_one_period_never_give_a_false_bound_or_a_cost_below_the_optimum():
    joined = 0
    for problem in map(random_grid, range(700, 730)):
        best, hours = optimum(problem), problem["period_minutes"] / 60
        try:
            keys = {"method": windows_alone, "parameters": changed(short_windows(hours), windows={"ascent_passes": 0})}
            schedule = solve(Problem.model_validate(problem), Options(gap=0.01, time_limit_seconds=20), **keys).schedule
        except DeadEnd:
            continue
        except SolveError:
            assert best == math.inf
            continue
        slack, joined = 2e-7 * abs(best) + 1e-3, joined + 1
        assert schedule.lower_bound <= best + slack and best - slack <= schedule.total_cost
    assert joined >= 10


def test_a_window_with_no_schedule_hands_over_to_the_whole_horizon():
    """Only the last period needs the lake's water, and the guide, which knows no lines, spends it before."""
    demand, prices = [10] * 11 + [60], [100] * 11 + [1]
    problem = {
        "buses": [{"name": "north"}, {"name": "city", "demand_mw": demand}],
        "lines": [{"name": "tie", "from_bus": "north", "to_bus": "city", "reactance": 1, "limit_mw": 20}],
        "renewables": [{"name": "import", "bus": "north", "max_mw": 100, "cost_linear": prices}],
        "storage": [RESERVOIR | {"initial_mwh": 50, "final_mwh": 0}],
    }
    with pytest.raises(DeadEnd):
        solve(Problem.model_validate(problem), Options(), method=windows_alone, parameters=short_windows(1))
    schedule = solve(Problem.model_validate(problem), Options(), parameters=short_windows(1)).schedule
    assert schedule.total_cost == pytest.approx(optimum(problem))


def test_a_warm_start_brings_back_line_limits_and_their_prices():
    problem, seen = Problem.model_validate(season()), []
    earlier = solve(problem, Options(gap=0.01, time_limit_seconds=20)).schedule

    def first_prices(run):
        seen.append(Dual(run).evaluate(restore_prices(problem, run.coupling, run.task.warm_prices)).value)
        return "exhausted"

    with pytest.raises(SolveError):
        solve(problem, Options(), method=first_prices, warm_start=WarmStart.of_schedule(earlier.model_dump()))
    assert 0.98 * earlier.total_cost <= seen[0] <= earlier.total_cost


def test_a_cap_over_all_windows_has_one_price_though_the_first_window_never_feels_it():
    wind = {"name": "wind", "max_mw": [100] * 4 + [0] * 20}
    units = [
        {"name": name, "min_mw": 1, "max_mw": 100, "cost_linear": cost} for name, cost in (("coal", 10), ("gas", 50))
    ]
    cap = {"name": "cap", "output": {"coal": 1}, "max": 1000, "window_hours": 24}
    problem = Problem.model_validate(
        {"demand_mw": [90] * 24, "units": units, "renewables": [wind], "constraints": [cap]}
    )
    schedule = solve(problem, Options(), parameters=short_windows(2)).schedule
    assert schedule.stop_reason == "gap"
    assert schedule.constraints[0].price == pytest.approx([-40])
