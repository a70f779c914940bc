"""Warnings about a problem that is well formed, but may not say what its author meant."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from gridcommit.schema.problem import Problem
from gridcommit.schema.topology import bus_groups, line_ends, listed_outages, radial_lines
from gridcommit.schema.unit import Unit

ROUNDING_NOISE = 1e-7
WIDEST_REACTANCES = 1e10  # a wider ratio leaves rounding in the flows that is near their tolerance


def problem_warnings(problem: Problem) -> list[str]:
    return [warning for about in (_units, _shedding, _constraints, _network) for warning in about(problem)]


def list_names(names: list[str], most: int = 5, kind: str = "unit") -> str:
    """As in "unit a" or "units a, b, c, d, e and 12 more"."""
    rest = f" and {len(names) - most} more" if len(names) > most else ""
    plural = kind + ("es" if kind.endswith("s") else "s")
    return f"{plural if len(names) > 1 else kind} {', '.join(names[:most])}{rest}"


def _units(problem: Problem) -> Iterator[str]:
    if names := [unit.name for unit in problem.units if unit.initial_hours is None]:
        yield f"No initial_hours for {list_names(names)}: taken as long off, so a first start is cold."
    if names := [unit.name for unit in problem.units if not _convex(unit)]:
        yield (
            f"The cost of {list_names(names)} is not convex. The search works on its convex envelope; "
            "the reported cost and bound stay true, but the gap may not close."
        )


def _shedding(problem: Problem) -> Iterator[str]:
    shortfall, reserve = problem.shortfall_penalty, problem.reserve_penalty
    if shortfall is None:
        return
    if any(problem.reserve_required()) and (reserve is None or reserve > shortfall):
        yield (
            f"A shortfall is priced while reserve is {'a hard rule' if reserve is None else 'dearer'}, so load may "
            "be shed to keep reserve. Set reserve_penalty below shortfall_penalty to give up reserve first."
        )
    upward = (each for each in problem.reserves if each.direction == "up" and any(problem.expand(each.requirement_mw)))
    if names := [each.name for each in upward if each.penalty is None or each.penalty > shortfall]:
        yield (
            f"A shortfall costs less than missing {list_names(names, kind='reserve')}, so load may be shed to keep "
            "reserve. Set each penalty below shortfall_penalty to give up reserve first."
        )


def _constraints(problem: Problem) -> Iterator[str]:
    rules, minutes = problem.constraints, problem.period_minutes
    if names := [rule.name for rule in rules if problem.periods % rule.window_periods(minutes)]:
        yield (
            f"The last window of {list_names(names, kind='constraint')} is shorter than window_hours, "
            "and its bounds are not scaled."
        )
    if names := [rule.name for rule in rules if not (rule.output or rule.on or rule.flow)]:
        yield f"No output, on or flow for {list_names(names, kind='constraint')}: the value is always 0."


def _network(problem: Problem) -> Iterator[str]:
    lines, buses = problem.lines, problem.buses
    if listed := listed_outages(problem):
        radial = radial_lines(line_ends(problem), len(buses))
        if names := [lines[line].name for line in listed if line in radial]:
            count = "1 contingency is" if len(names) == 1 else f"{len(names)} contingencies are"
            yield f"{count} left out, since the loss would split an island: {list_names(names, kind='line')}."
    groups = bus_groups(problem)
    if len(sizes := Counter(groups)) > 1:
        largest = sizes.most_common(1)[0][0]
        names = [bus.name for bus, group in zip(buses, groups) if group != largest]
        yield (
            f"No line or link joins {list_names(names, kind='bus')} to the rest of the network: "
            f"each of its {len(sizes)} parts balances by itself."
        )
    if lines:
        least, most = (pick(lines, key=lambda line: abs(line.reactance)) for pick in (min, max))
        if abs(most.reactance) > WIDEST_REACTANCES * abs(least.reactance):
            yield (
                f"Reactances range from {least.reactance:g} (line {least.name}) to {most.reactance:g} "
                f"(line {most.name}), so flows may be inexact. Merge the buses that the smallest join."
            )


def _convex(unit: Unit) -> bool:
    if unit.cost_curve is None:
        return unit.cost_quadratic >= 0 or unit.min_mw == unit.max_mw
    slopes = [(b.cost - a.cost) / (b.mw - a.mw) for a, b in pairwise(unit.cost_curve)]
    return all(late >= early - ROUNDING_NOISE * max(1, abs(early)) for early, late in pairwise(slopes))
