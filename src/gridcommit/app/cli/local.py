"""Solves in this process."""

import os
from pathlib import Path

from gridcommit.app.cli.exits import Exit, Stop
from gridcommit.app.cli.outcome import Outcome, failed
from gridcommit.app.cli.request import Request, read_schedule, show_warnings
from gridcommit.app.cli.watch import interruption, progress_bar
from gridcommit.schema.job import JobRequest
from gridcommit.schema.solution import Progress, SolveError
from gridcommit.schema.warm_start import WarmStart

_MOST_THREADS = 4


def solve_here(request: Request, threads: int | None, quiet: bool) -> Outcome:
    submission = request.read()
    job, warm_start = submission.job, _warm_start(request, submission.job)
    show_warnings(submission.warnings)
    try:
        with progress_bar(job.options.time_limit_seconds, quiet) as show:
            show("loading the solver (its first run compiles it, which takes up to a minute)")
            from gridcommit.solver.solve import solve, warm_up

            warm_up()
            with interruption() as asked:
                show(Progress(seconds=0))
                solution = solve(
                    job.problem,
                    job.options,
                    on_progress=show,
                    cancelled=asked.is_set,
                    warm_start=warm_start,
                    threads=threads or min(_cores(), _MOST_THREADS),
                )
    except SolveError as error:
        raise failed(error.failure, asked.is_set()) from None
    except MemoryError:
        raise Stop(Exit.NO_SCHEDULE, "Out of memory. Try a shorter horizon, or --method brkga.") from None
    show_warnings(solution.warnings)
    return Outcome(
        job.name, job.problem, solution.schedule, solution.statistics, submission.warnings + solution.warnings
    )


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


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
