"""A bound is true, or it is seen to be false."""

import pytest

from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.solver import bounds
from gridcommit.solver.dispatch.polish import polish
from gridcommit.solver.solve import solve
from tests.grid.judge import answer
from tests.grid.oracle import optimum
from tests.grid.paths import PATHS
from tests.grid.traps import trap

pytestmark = pytest.mark.usefixtures("compiled_kernels")
COST = 6900


def claiming(bound, when):
    """Solves the loop-flow trap with one true bound, and a claim from another source."""

    def method(run):
        run.prove("a sound source", 6000)
        if when == "before":
            run.prove("a doubtful source", bound)
        polish(run, run.system.fleet.fixed != 0, lambda: None)
        if when == "after":
            run.prove("a doubtful source", bound)
        run.check()
        run.prove("a doubtful source", 6500)
        return "exhausted"

    return solve(Problem.model_validate(trap("loop-flow")), Options(), method=method).schedule


@pytest.mark.parametrize("when", ["before", "after"])
def test_a_bound_above_a_valid_cost_fails_any_test(when):
    with pytest.raises(AssertionError, match="from a doubtful source was dropped"):
        claiming(COST + 0.1, when)


@pytest.mark.parametrize("when", ["before", "after"])
def test_in_service_its_source_is_dropped_with_a_warning_and_proves_no_gap(when, no_false_bound, caplog):
    bounds.logger.removeHandler(no_false_bound)
    schedule = claiming(COST + 0.1, when)
    assert (schedule.total_cost, schedule.lower_bound, schedule.stop_reason) == (pytest.approx(COST), 6000, "exhausted")
    assert "A bound of 6900.1 from a doubtful source was dropped: a valid schedule costs 6900." in caplog.messages


def test_a_bound_above_the_cost_by_rounding_closes_the_gap():
    schedule = claiming(COST * (1 + 1e-8), "after")
    assert (schedule.lower_bound, schedule.stop_reason) == (schedule.total_cost, "gap")


@pytest.mark.parametrize("keys", [{}, {"overload_penalty": 500}, {"shortfall_penalty": 1000}])
def test_prices_alone_prove_the_cost_of_a_large_unit_behind_a_small_line(keys):
    """Were the limit not folded into the unit, it would run 400/1300 on, and pay only that share of its fixed cost."""
    problem = trap("line-caps-unit") | keys
    problem["buses"][1]["demand_mw"], problem["lines"][0]["limit_mw"] = [900, 1000, 950], 400
    problem["buses"].append({"name": "c"})
    problem["lines"].append({"name": "bc", "from_bus": "b", "to_bus": "c", "reactance": 0.1})
    problem["units"][0] |= {"max_mw": 1300, "cost_constant": 26_000}
    problem["units"][1] |= {"max_mw": 1500}
    schedule = answer(problem, parameters=PATHS["search"], gap=1e-4).schedule
    assert schedule.stop_reason == "gap" and all(schedule.units[0].on)
    assert schedule.lower_bound == pytest.approx(optimum(problem), rel=1e-4)
