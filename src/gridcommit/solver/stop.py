"""Stop rules. Each gives its reason once the search should end, and None until then."""

import math
import time
from collections.abc import Callable

from gridcommit.schema.solution import StopReason
from gridcommit.solver.kernel import Flags, Ints

StopRule = Callable[[], StopReason | None]

EXACT_GAP = 1e-7  # what a gap of 0 means


class Stopped(Exception):
    """Unwinds a search from wherever a stop rule finds it."""

    def __init__(self, reason: StopReason) -> None:
        self.reason = reason


class Infeasible(Exception):
    """It is proved that no schedule exists."""

    def __init__(self, periods: Ints | None = None, on: Flags | None = None) -> None:
        """The periods whose rows prove it, and a commitment that does its best for those, if known."""
        self.periods, self.on = periods, on


def at_time(deadline: float) -> StopRule:
    return lambda: "time_limit" if time.perf_counter() >= deadline else None


def on_cancel(cancelled: Callable[[], bool]) -> StopRule:
    return lambda: "cancelled" if cancelled() else None


def at_gap(gap: Callable[[], float | None], target: float) -> StopRule:
    return lambda: "gap" if (now := gap()) is not None and now <= max(target, EXACT_GAP) else None


def after(rule: StopRule, seconds: float) -> StopRule:
    """The same rule, that long after it was first seen to hold."""
    since = math.inf

    def delayed() -> StopReason | None:
        nonlocal since
        if reason := rule():
            since = min(since, time.perf_counter())
        return reason if time.perf_counter() >= since + seconds else None

    return delayed


def first_of(*rules: StopRule) -> StopRule:
    return lambda: next((reason for rule in rules if (reason := rule())), None)


def check(rule: StopRule) -> None:
    if reason := rule():
        raise Stopped(reason)
