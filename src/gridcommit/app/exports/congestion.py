"""How hard each line works, when it binds, and what that is worth."""

from typing import NamedTuple

from gridcommit.schema.network import NO_LIMIT_MW, Line
from gridcommit.schema.problem import Problem
from gridcommit.schema.results import LineSchedule

NOISE = 1e-6


class Binding(NamedTuple):
    """A period in which a line has a price or is overloaded."""

    period: int
    flow_mw: float
    limit_mw: float | None
    """The emergency limit, if it binds after the loss of `contingency`."""
    contingency: str | None
    price: float
    overload_mw: float
    rent: float
    """Price × limit × hours."""


def limits(problem: Problem, series: float | list[float] | None) -> list[float | None]:
    return [mw if mw < NO_LIMIT_MW else None for mw in problem.expand(NO_LIMIT_MW if series is None else series)]


def loading(problem: Problem, line: Line, solved: LineSchedule) -> list[float | None]:
    """Flow as a share of the limit, with the network intact."""
    return [abs(mw) / limit if limit else None for mw, limit in zip(solved.flow_mw, limits(problem, line.limit_mw))]


def bindings(problem: Problem, line: Line, solved: LineSchedule) -> list[Binding]:
    if not (solved.price or solved.overload_mw):
        return []
    normal, hours, zeros = limits(problem, line.limit_mw), problem.period_minutes / 60, problem.expand(0.0)
    emergency = normal if line.emergency_limit_mw is None else limits(problem, line.emergency_limit_mw)
    found = []
    for period, (price, overload) in enumerate(zip(solved.price or zeros, solved.overload_mw or zeros)):
        if price > NOISE or overload > NOISE:
            lost = solved.contingency[period] if solved.contingency else None
            limit = (normal if lost is None else emergency)[period]
            rent = price * (limit or 0) * hours
            found.append(Binding(period, solved.flow_mw[period], limit, lost, price, overload, rent))
    return found
