import pytest

from gridcommit.solver.validation.check import check
from tests.solver.problems import problem_of, unit


def verdict(outputs, problem_keys=None, total_cost=None, **keys):
    problem = problem_of(**{"demand": outputs} | (problem_keys or {}), units=[unit(**keys)])
    row = {"name": "a", "on": [mw > 0 for mw in outputs], "output_mw": outputs}
    return check(problem, {"units": [row], "total_cost": total_cost})


@pytest.mark.parametrize(
    ("outputs", "keys", "violation"),
    [
        ([10], {}, "a, period 0: output is outside its range"),
        ([50, 90], {"available_mw": 80}, "a, period 1: output is outside its range"),
        ([50], {"fixed_status": [False]}, "a, period 0: is on, but must be off"),
        ([0], {"must_run": True}, "a, period 0: is off, but must be on"),
        ([50, 0], {"initial_hours": 1, "min_up_hours": 2.5}, "a, period 1: stops before its minimum up time is over"),
        ([0, 50], {"min_down_hours": 2}, "a, period 1: starts before its minimum down time is over"),
        ([0, 50], {"startup_limit_mw": 40}, "a, period 1: output is above its start-up limit"),
        ([0], {"initial_mw": 50, "shutdown_limit_mw": 40}, "a, period 0: stops from above its shut-down limit"),
        ([50], {"initial_mw": 20, "ramp_up_mw_per_hour": 29}, "a, period 0: ramps up too fast"),
        ([50, 20], {"ramp_down_mw_per_hour": 29}, "a, period 1: ramps down too fast"),
    ],
)
def test_each_rule_of_a_unit_is_enforced(outputs, keys, violation):
    assert verdict(outputs, **keys).violations == [violation]


@pytest.mark.parametrize(
    ("problem", "violation"),
    [
        ({"demand": [50, 51]}, "period 1: output is below demand by 1.0000 MW"),
        ({"demand": [49, 50]}, "period 0: output is above demand by 1.0000 MW"),
        ({"reserve_mw": 12}, "period 1: reserve is short by 2.0000 MW"),
    ],
)
def test_balance_and_deliverable_reserve_are_enforced(problem, violation):
    assert verdict([50, 50], problem, ramp_up_mw_per_hour=10).violations == [violation]


def test_capacity_reserve_ignores_ramps():
    assert verdict([50, 50], {"reserve_mw": 50, "reserve_rule": "capacity"}, ramp_up_mw_per_hour=10).violations == []


def test_a_misreported_cost_is_a_violation():
    assert verdict([50], total_cost=500).violations == []
    assert verdict([50], total_cost=499).violations == ["total_cost is given as 499, but the schedule costs 500.00"]


@pytest.mark.parametrize(
    ("units", "words"),
    [
        ([], "a: missing"),
        ("a", "must be a list"),
        ([{"name": "a", "on": [True], "output_mw": [float("nan")]}], "output_mw must be a list of 1 numbers"),
        ([{"name": "a", "on": ["yes"], "output_mw": [50]}], "on must be a list of 1 booleans"),
        ([{"name": "a", "on": [True], "output_mw": [50]}] * 2, "listed twice"),
        ([{"name": "z"}], "not among"),
    ],
)
def test_a_malformed_schedule_gets_a_reason_and_no_cost(units, words):
    found = check(problem_of([50], unit()), {"units": units})
    assert words in found.violations[0] and found.total_cost is None
