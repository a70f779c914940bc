"""What is wrong with the solver's answer to a problem, by the oracle and the validator."""

import math
from operator import mul

from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import SolveError
from gridcommit.solver.parameters import DEFAULTS
from gridcommit.solver.solve import solve
from gridcommit.solver.validation.check import check
from tests.grid.oracle.program import Program
from tests.grid.oracle.system import bus_demands
from tests.grid.oracle.units import convex
from tests.grid.prices import wrong_prices


def answer(problem, warm_start=None, parameters=DEFAULTS, threads=1, **options):
    """A solution, or the failure."""
    how = {"warm_start": warm_start, "parameters": parameters, "threads": threads}
    try:
        return solve(Problem.model_validate(problem), Options(**{"gap": 0} | options), **how)
    except SolveError as error:
        return error.failure


def faults(problem, best, *, warm_start=None, pick_prices=None, **options):
    """`best` is the oracle's optimum. Prices are tried only with `pick_prices`, which chooses among them."""
    found, method = answer(problem, warm_start, **options), options.get("method", "hybrid")
    if not hasattr(found, "schedule"):
        return _failure_faults(problem, best, found, method)
    if best == math.inf:
        return [f"costs {found.schedule.total_cost}, but there is no schedule"]
    schedule, slack = found.schedule.model_dump(), 2e-7 * abs(best) + 1e-3
    cost, gap = schedule["total_cost"], options.get("gap", 0)
    bounds = [schedule["lower_bound"], *(at.lower_bound for run in found.statistics.runs for at in run.convergence)]
    bound = max((bound for bound in bounds if bound is not None), default=-math.inf)
    all_convex = all(map(convex, problem["units"]))
    exact = method != "brkga" and all_convex and options.get("parameters", DEFAULTS).hybrid.whole_up_to > 0
    broken = {
        f"costs {cost}, below the optimum {best}": cost < best - slack,
        f"the bound {bound} is above the optimum {best}": bound > best + slack,
        f"costs {cost}, beyond the gap above {best}": exact and cost > best + slack + gap * max(1, abs(cost)),
        f"ends by {schedule['stop_reason']}, gap {schedule['gap']}": exact and schedule["stop_reason"] != "gap",
        "energy_price is not the buses' weighted mean": not _mean_price_is_true(problem, schedule),
    }
    wrong = check(Problem.model_validate(problem), schedule).violations + [words for words in broken if broken[words]]
    return wrong or (wrong_prices(problem, schedule, pick_prices) if pick_prices and all_convex else [])


def _failure_faults(problem, best, failure, method):
    if failure.code != "infeasible" or best < math.inf:
        may_miss = method == "brkga" and failure.code == "no_schedule_found" and best == math.inf
        return [] if may_miss else [f"fails as {failure.code}, and the optimum is {best}: {failure.detail}"]
    return [] if failure.periods and failure.causes else [f"lacks a period or a cause: {failure.detail}"]


def _mean_price_is_true(problem, schedule):
    demands = zip(*bus_demands(Program(problem, {})).values())
    prices = zip(*(bus["price"] for bus in schedule["buses"]))
    for stated, demand, price in zip(schedule["periods"]["energy_price"], demands, prices):
        weights = [max(0, mw) if max(demand) > 0 else 1 for mw in demand]
        if not math.isclose(stated, sum(map(mul, weights, price)) / sum(weights), rel_tol=1e-6, abs_tol=1e-3):
            return False
    return True
