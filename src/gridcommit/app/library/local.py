"""Solving and checking in this process."""

from collections.abc import Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any, Unpack

from gridcommit.app.intake import packing
from gridcommit.app.intake.jsontext import parse_json
from gridcommit.app.intake.limits import LOCAL_LIMITS
from gridcommit.app.intake.submission import with_options
from gridcommit.app.library.errors import InputError, SolveError, announce, refusals
from gridcommit.app.library.problem import Problem
from gridcommit.app.library.results.result import Result
from gridcommit.app.library.solving import solve_submission
from gridcommit.app.library.values import Options, plain
from gridcommit.app.library.watch import Interruption, Watcher, watching
from gridcommit.schema.warm_start import WarmStart


@dataclass(frozen=True)
class Verdict:
    """True if the schedule is valid."""

    violations: list[str]
    total_cost: float | None
    """The true cost. None if the schedule is too malformed to have one."""

    def __bool__(self) -> bool:
        return not self.violations


def solve(
    problem: Problem | Mapping[str, Any],
    *,
    warm_start: Result | None = None,
    progress: Watcher = True,
    threads: int | None = None,
    **options: Unpack[Options],
) -> Result:
    """Find the cheapest schedule. Ctrl-C stops the search, and gives the best so far if there is one.

    `progress` is whether to show a line in a terminal or a notebook, or a function to call with each `Progress`.
    """
    if threads is not None and threads < 1:
        raise InputError([f"threads must be at least 1, but is {threads}."])
    with refusals():
        submission = with_options(as_problem(problem)._submission, plain(options), LOCAL_LIMITS)
    start, stop = WarmStart.of_schedule(warm_start.to_dict()) if warm_start else None, Interruption()
    try:
        with watching(submission.job.options.time_limit_seconds, progress) as show:
            outcome = solve_submission(submission, start, threads, show, stop)
    except SolveError:
        if stop.asked():
            raise KeyboardInterrupt from None
        raise
    announce(outcome.warnings[len(submission.warnings) :])
    announce(["Interrupted: this is the best schedule so far."] if stop.asked() else [])
    return Result(outcome)


def check(problem: Problem | Mapping[str, Any], schedule: Result | Mapping[str, Any] | str | PathLike[str]) -> Verdict:
    """Judge anyone's schedule by the problem's rules: a result, a schedule's JSON, or the path of such a file."""
    from gridcommit.solver.validation.check import check as judge

    if isinstance(schedule, str | PathLike):
        with refusals():
            given = parse_json(packing.plain(Path(schedule).read_bytes(), LOCAL_LIMITS.max_request_bytes), LOCAL_LIMITS)
    else:
        given = schedule.to_dict() if isinstance(schedule, Result) else plain(schedule)
    if not isinstance(given, dict):
        raise InputError(["A schedule must be an object, with lists such as units."])
    verdict = judge(as_problem(problem)._submission.job.problem, given)
    return Verdict(verdict.violations, verdict.total_cost)


def as_problem(given: Problem | Mapping[str, Any]) -> Problem:
    if not isinstance(given, Mapping):
        raise InputError([f"A problem is needed, not a {type(given).__name__}. For a file, use gridcommit.read."])
    return given if isinstance(given, Problem) else Problem(**given)
