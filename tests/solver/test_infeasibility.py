import pytest

from gridcommit.schema.solution import SolveError
from tests.solver.problems import PEAKER, best_schedule, problem_of, unit


def only_cause(problem):
    with pytest.raises(SolveError) as raised:
        best_schedule(problem)
    (cause,) = raised.value.failure.causes
    assert raised.value.failure.code == "infeasible" and cause.remedy in raised.value.failure.detail
    return cause


@pytest.mark.parametrize(
    ("keys", "period", "mw", "words"),
    [
        (
            {"initial_hours": 1, "min_up_hours": 4, "available_mw": [100, 0, 100]},
            1,
            None,
            "only 2 h of its minimum up time",
        ),
        ({"initial_hours": -1, "min_down_hours": 3, "must_run": True}, 0, None, "only 1 h of its minimum down time"),
        ({"must_run": True, "min_down_hours": 2, "fixed_status": [None, False, None]}, 2, None, "minimum down time"),
        ({"fixed_status": [False, True, False], "min_up_hours": 2}, 2, None, "minimum up time"),
        ({"fixed_status": [None, True, None], "available_mw": [100, 15, 100]}, 1, 5, "only 15 MW is available"),
        (
            {
                "initial_mw": 100,
                "ramp_down_mw_per_hour": 10,
                "shutdown_limit_mw": 30,
                "fixed_status": [None, None, False],
            },
            2,
            50,
            "cannot ramp down",
        ),
        (
            {"initial_mw": 100, "ramp_down_mw_per_hour": 10, "must_run": True, "available_mw": [100, 60, 100]},
            1,
            20,
            "cannot ramp down",
        ),
    ],
)
def test_a_clash_within_a_unit_is_named(keys, period, mw, words):
    cause = only_cause(problem_of([100] * 3, unit(**keys), PEAKER))
    assert (cause.rule, cause.periods, cause.units, cause.mw) == ("unit", [period], ["a"], mw)
    assert words in cause.detail


def test_missing_capacity_names_the_units_that_are_out():
    cause = only_cause(problem_of([150, 150, 170], unit("a"), unit("b", available_mw=[100, 0, 40])))
    assert (cause.rule, cause.periods, cause.mw, cause.units) == ("demand", [1, 2], 50, ["b"])


def test_missing_reserve_is_told_from_missing_output():
    cause = only_cause(problem_of([50, 95], unit(), reserve_mw=10))
    assert (cause.rule, cause.periods, cause.mw) == ("reserve", [1], 5)


def test_a_valley_that_only_a_minimum_down_time_makes_impossible_is_explained():
    cause = only_cause(problem_of([100, 10, 100], unit(min_down_hours=2), PEAKER | {"max_mw": 10}))
    assert (cause.rule, cause.periods, cause.mw, cause.units) == ("surplus", [1], pytest.approx(10), ["a"])
    assert "minimum times" in cause.detail
