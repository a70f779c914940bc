"""Solves in this process."""

import signal
from pathlib import Path

from gridcommit.app.cli.exits import Exit, Stop, stopping_on_errors
from gridcommit.app.cli.request import Request, read_schedule, show_warnings
from gridcommit.app.library.results.outcome import Outcome
from gridcommit.app.library.solving import solve_submission
from gridcommit.app.library.watch import Interruption, watching
from gridcommit.schema.job import JobRequest
from gridcommit.schema.warm_start import WarmStart


def solve_here(request: Request, threads: int | None, quiet: bool) -> Outcome:
    submission, stop = request.read(), Interruption(signal.SIGTERM)
    warm_start = _warm_start(request, submission.job)
    show_warnings(submission.warnings)
    with stopping_on_errors(stop.asked), watching(submission.job.options.time_limit_seconds, not quiet) as show:
        outcome = solve_submission(submission, warm_start, threads, show, stop)
    show_warnings(outcome.warnings[len(submission.warnings) :])
    return outcome


def _warm_start(request: Request, job: JobRequest) -> WarmStart | None:
    if "warm_start" not in request.options:
        if job.options.warm_start:
            show_warnings(["The job's warm_start names a job on a server, so it is not used here."])
        return None
    path = Path(request.options["warm_start"])
    if not path.is_file():
        raise Stop(Exit.BAD_INPUT, f"--warm-start {path}: there is no such file. A job's id needs --server.")
    try:
        start = WarmStart.of_schedule(read_schedule(path))
    except (KeyError, TypeError, ValueError):
        raise Stop(Exit.BAD_INPUT, f"--warm-start {path}: each of its units needs a name and a list, on.") from None
    if not any(unit.name in start.commitment for unit in job.problem.units):
        raise Stop(Exit.BAD_INPUT, f"--warm-start {path}: none of its units is in this problem.")
    return start
