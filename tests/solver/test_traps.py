"""Tiny jobs on points where other tools have had bugs or confused their users."""

import csv
import json
from pathlib import Path

import pytest

from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import SolveError
from gridcommit.solver.validation.check import check
from tests.solver.problems import best_schedule

TRAPS = Path(__file__).parents[1] / "cases" / "traps"
ANSWERS = {
    row["case"]: row["optimum"]
    for row in csv.DictReader((TRAPS / "expected.tsv").read_text().splitlines(), delimiter="\t")
}
FEASIBLE = [name for name, answer in ANSWERS.items() if answer != "infeasible"]


def trap(name):
    return Problem.model_validate(json.loads((TRAPS / f"{name}.json").read_text())["problem"])


@pytest.mark.parametrize("method", ["hybrid", "milp"])
@pytest.mark.parametrize("name", FEASIBLE)
def test_exact_methods_give_the_listed_optimum(name, method):
    assert best_schedule(trap(name), method=method).total_cost == pytest.approx(float(ANSWERS[name]), abs=0.005)


@pytest.mark.parametrize("name", FEASIBLE)
def test_brkga_gives_a_valid_schedule_and_no_bound(name):
    schedule = best_schedule(trap(name), method="brkga")
    assert check(trap(name), schedule.model_dump()).violations == []
    assert schedule.total_cost >= float(ANSWERS[name]) - 0.005
    assert (schedule.lower_bound, schedule.gap, schedule.stop_reason) == (None, None, "generations")


@pytest.mark.parametrize("method", ["hybrid", "milp", "brkga"])
@pytest.mark.parametrize(
    ("name", "rule", "period", "mw", "unit"),
    [
        ("infeasible-valley", "surplus", 1, 30, "nuclear"),
        ("infeasible-climb", "demand", 2, 50, "a"),
    ],
)
def test_an_infeasible_job_names_the_period_the_rule_the_amount_and_the_unit(name, rule, period, mw, unit, method):
    with pytest.raises(SolveError) as raised:
        best_schedule(trap(name), method=method)
    failure = raised.value.failure
    assert (failure.code, failure.periods) == ("infeasible", [period])
    assert [(cause.rule, cause.mw, cause.units) for cause in failure.causes] == [(rule, pytest.approx(mw), [unit])]
