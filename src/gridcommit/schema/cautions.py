"""Warnings about a problem that is well formed, but may not say what its author meant."""

from itertools import pairwise

from gridcommit.schema.problem import Problem
from gridcommit.schema.unit import Unit

ROUNDING_NOISE = 1e-7


def problem_warnings(problem: Problem) -> list[str]:
    warnings = []
    if names := [unit.name for unit in problem.units if unit.initial_hours is None]:
        warnings.append(f"No initial_hours for {list_names(names)}: taken as long off, so a first start is cold.")
    if names := [unit.name for unit in problem.units if not _convex(unit)]:
        warnings.append(
            f"The cost of {list_names(names)} is not convex. The search works on its convex envelope; "
            "the reported cost and bound stay true, but the gap may not close."
        )
    shortfall, reserve = problem.shortfall_penalty, problem.reserve_penalty
    if shortfall is not None and any(problem.reserve_required()) and (reserve is None or reserve > shortfall):
        warnings.append(
            f"A shortfall is priced while reserve is {'a hard rule' if reserve is None else 'dearer'}, so load may "
            "be shed to keep reserve. Set reserve_penalty below shortfall_penalty to give up reserve first."
        )
    return warnings


def list_names(names: list[str], most: int = 5) -> str:
    """As in "unit a" or "units a, b, c, d, e and 12 more"."""
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    return f"unit{'s' * (len(names) > 1)} {', '.join(names[:most])}{rest}"


def _convex(unit: Unit) -> bool:
    if unit.cost_curve is None:
        return unit.cost_quadratic >= 0 or unit.min_mw == unit.max_mw
    slopes = [(b.cost - a.cost) / (b.mw - a.mw) for a, b in pairwise(unit.cost_curve)]
    return all(late >= early - ROUNDING_NOISE * max(1, abs(early)) for early, late in pairwise(slopes))
