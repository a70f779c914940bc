"""Prices, the cost breakdown, warnings and the final state."""

import pytest

from gridcommit.schema.cautions import problem_warnings
from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import SolveError
from gridcommit.solver.solve import solve
from gridcommit.solver.validation.check import check
from tests.solver.problems import PEAKER, best_schedule, problem_of, unit
from tests.solver.random_problems import random_problem

METHODS = pytest.mark.parametrize("method", ["hybrid", "brkga", "milp"])


@METHODS
def test_the_energy_price_is_the_marginal_units_cost_per_mwh(method):
    problem = problem_of([50, 150], unit(cost_quadratic=0.1, must_run=True), PEAKER, period_minutes=15)
    periods = best_schedule(problem, method=method).periods
    assert periods.energy_price == pytest.approx([20, 100]) and periods.reserve_price == [0, 0]


@METHODS
def test_the_reserve_price_is_what_holding_it_back_costs(method):
    """The slow unit must run 1 MW higher in period 0, in place of one that is 20 cheaper, to reach 1 MW further."""
    slow = unit("slow", cost_linear=30, max_mw=200, ramp_up_mw_per_hour=30, must_run=True)
    periods = best_schedule(
        problem_of([100, 130], unit(must_run=True), slow, reserve_mw=[0, 40]), method=method
    ).periods
    assert periods.reserve_price == pytest.approx([0, 20]) and periods.energy_price == pytest.approx([10, 50])


def test_quadratic_costs_under_ramps_are_dispatched_to_the_optimum():
    a, b = (unit(name, cost_quadratic=0.1, must_run=True) for name in "ab")
    schedule = best_schedule(problem_of([60, 140], a | {"ramp_up_mw_per_hour": 10}, b | {"min_mw": 0}), method="brkga")
    assert schedule.units[0].output_mw == pytest.approx([45, 55], abs=0.05)


def test_costs_are_broken_down_and_a_penalty_is_warned_of():
    plant = unit(initial_hours=-1, hot_start_cost=70, shutdown_cost=5, fuel="coal", tags={"site": "north"})
    wind = {"name": "wind", "max_mw": 10, "cost_linear": 2}
    solution = solve(problem_of([130, 10], plant, renewables=[wind], shortfall_penalty=500), Options())
    schedule = solution.schedule
    assert schedule.costs.model_dump() == pytest.approx(
        {"fuel": 1000, "startup": 70, "shutdown": 5, "renewables": 40, "penalties": 10_000}
        | dict.fromkeys(("storage", "reserves", "links", "bids"), 0)
    )
    assert (schedule.units[0].cost, schedule.units[0].fuel, schedule.units[0].tags) == (1075, "coal", {"site": "north"})
    assert schedule.periods.shortfall_mw == pytest.approx([20, 0]) and schedule.periods.energy_price[0] == 500
    assert solution.warnings == ["Demand is not met in period 0, by up to 20 MW; the penalty is in the cost."]


def test_problem_warnings_name_missing_history_dents_and_load_shed_for_reserve():
    dented = [{"mw": 20, "cost": 0}, {"mw": 60, "cost": 900}, {"mw": 100, "cost": 1000}]
    noisy = [{"mw": 20, "cost": 0}, {"mw": 60, "cost": 400 + 1e-10}, {"mw": 100, "cost": 800}]
    units = (
        unit("new", initial_hours=None),
        *(unit(name, cost_linear=None, cost_curve=curve) for name, curve in (("dent", dented), ("noise", noisy))),
    )
    history, dent, shedding = problem_warnings(problem_of([50], *units, reserve_mw=5, shortfall_penalty=9))
    assert "unit new" in history and "unit dent is not convex" in dent and "shed" in shedding


def test_two_horizons_chained_through_the_final_state_form_one_schedule():
    chained = 0
    for seed in range(80):
        whole = random_problem(seed, units=3, periods=8).as_given() | {"reserve_rule": "capacity"}
        try:
            first = best_schedule(part_of(whole, slice(0, 3)), gap=0.05)
            second = best_schedule(part_of(whole, slice(3, 8), first.final_state), gap=0.05)
        except SolveError:
            continue
        joined = {"total_cost": first.total_cost + second.total_cost} | {
            key: [
                {"name": a["name"]} | {series: a[series] + b[series] for series in ("on", "output_mw") if series in a}
                for a, b in zip(first.model_dump()[key], second.model_dump()[key])
            ]
            for key in ("units", "renewables")
        }
        assert check(Problem.model_validate(whole), joined).violations == [], seed
        chained += 1
    assert chained > 20


def part_of(problem, periods, state=None):
    def cut(fields):
        series = ("demand_mw", "reserve_mw", "available_mw", "fixed_status", "max_mw")
        return {
            key: value[periods] if key in series and isinstance(value, list) else value for key, value in fields.items()
        }

    units = [cut(each) | (state[n].model_dump() if state else {}) for n, each in enumerate(problem["units"])]
    return Problem.model_validate(cut(problem) | {"units": units, "renewables": list(map(cut, problem["renewables"]))})


def test_long_off_becomes_hours_that_still_make_a_start_cold():
    idle = unit("idle", initial_hours=None, cost_linear=99, min_down_hours=4, cold_start_hours=30, cold_start_cost=9)
    state = best_schedule(problem_of([50], unit(), idle)).final_state[1]
    assert -100 < state.initial_hours < -34 and state.initial_mw == 0
