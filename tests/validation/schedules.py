"""Short ways to state a problem and a schedule, and to judge one by the other."""

from gridcommit.schema.problem import Problem
from gridcommit.solver.validation.check import check

FREE_BALANCE = {"shortfall_penalty": 0, "surplus_penalty": 0}


def named(name, **keys):
    return {"name": name} | keys


def unit(name="coal", **keys):
    return named(name, min_mw=20, max_mw=100, initial_hours=9) | keys


def running(output, name="coal"):
    return named(name, on=[mw > 0 for mw in output], output_mw=output)


def judged(problem, **schedule):
    """(violations, cost)"""
    verdict = check(Problem.model_validate(problem), schedule)
    return verdict.violations, verdict.total_cost
