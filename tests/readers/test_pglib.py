"""The edges of PGLib-UC's own model."""

import pytest

from gridcommit.schema.solution import SolveError
from tests.readers.reading import cost, pglib, refusal, schedule, warnings

OFF = {"unit_on_t0": 0, "time_up_t0": 0, "time_down_t0": 5, "power_output_t0": 0}


@pytest.mark.parametrize(
    ("feasible", "infeasible"),
    [
        pytest.param(
            pglib([30, 0], [50, 0], ramp_down_limit=20),
            pglib([31, 0], [50, 0], ramp_down_limit=20),
            id="the ramp down caps output before a stop, and not reserve",
        ),
        pytest.param(
            pglib([30, 0], [50, 0], ramp_down_limit=20, ramp_shutdown_limit=80),
            pglib([30, 0], [50, 0], ramp_down_limit=20, ramp_shutdown_limit=79),
            id="the shut-down limit caps both",
        ),
        pytest.param(
            pglib([30, 30, 0], time_up_t0=0, time_up_minimum=2),
            pglib([30, 0], time_up_t0=0, time_up_minimum=2),
            id="a unit that has just started has all its minimum time to run",
        ),
        pytest.param(
            pglib([0, 10], ramp_startup_limit=10, **OFF),
            pglib([0, 10], ramp_startup_limit=9, **OFF),
            id="a start-up limit under the minimum bars a start",
        ),
        pytest.param(
            pglib([10, 0], ramp_shutdown_limit=10),
            pglib([10, 0], ramp_shutdown_limit=9),
            id="a shut-down limit under the minimum bars a stop",
        ),
        pytest.param(
            pglib([25], power_output_t0=5, ramp_up_limit=20),
            pglib([26], power_output_t0=5, ramp_up_limit=20),
            id="the first ramp counts from an output under the minimum",
        ),
    ],
)
def test_each_rule_binds_exactly_where_the_librarys_model_has_it(feasible, infeasible):
    assert cost(feasible) == 10 * sum(feasible["demand"])
    with pytest.raises(SolveError) as caught:
        schedule(infeasible)
    assert caught.value.failure.code == "infeasible"


def test_a_dented_curve_is_paid_at_its_envelope():
    dented = pglib(
        [50], piecewise_production=[{"mw": 10, "cost": 100}, {"mw": 50, "cost": 900}, {"mw": 100, "cost": 1000}]
    )
    assert cost(dented) == 500
    assert "Generator Alder: `piecewise_production` is not convex" in warnings(dented)


def test_a_must_run_unit_is_not_quietly_left_off():
    assert "`time_down_minimum` keeps it off" in refusal(pglib(must_run=1, **OFF | {"time_down_t0": 0}))
    assert "cannot ramp from `power_output_t0`" in refusal(pglib(must_run=1, power_output_t0=0, ramp_up_limit=5))


def test_a_fault_of_the_converted_problem_is_told_in_the_files_keys():
    assert "Generator Alder: the curve must end at `power_output_maximum` 90" in refusal(pglib(power_output_maximum=90))
