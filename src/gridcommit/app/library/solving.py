"""A solve in this process, for the command and the Python API alike."""

import atexit
import os
import time
from functools import cache

from gridcommit.app.intake.submission import Submission
from gridcommit.app.library.errors import SolveError
from gridcommit.app.library.results.outcome import Outcome
from gridcommit.app.library.watch import Interruption, Show
from gridcommit.schema import solution
from gridcommit.schema.warm_start import WarmStart

MOST_THREADS = 4


def solve_submission(
    submission: Submission, warm_start: WarmStart | None, threads: int | None, show: Show, stop: Interruption
) -> Outcome:
    show("loading the solver (its first run compiles it, which takes a minute or two)")
    _load_solver()
    from gridcommit.solver.solve import solve

    job, threads = submission.job, threads or min(_cores(), MOST_THREADS)
    try:
        with stop:
            show(solution.Progress(seconds=0))
            found = solve(
                job.problem, job.options, on_progress=show, cancelled=stop.asked, warm_start=warm_start, threads=threads
            )
    except solution.SolveError as error:
        raise SolveError(error.failure) from None
    except MemoryError:
        detail = "Out of memory. Try a shorter horizon, or the method brkga."
        raise SolveError(solution.Failure(code="out_of_memory", detail=detail)) from None
    return Outcome(job.name, job.problem, found.schedule, found.statistics, submission.warnings + found.warnings)


@cache
def _load_solver() -> None:
    from gridcommit.solver.solve import lingering, warm_up

    warm_up()

    @atexit.register
    def outlast_highs() -> None:
        """It may be in a step that cannot be interrupted, and would crash a Python that was shutting down."""
        while lingering():
            time.sleep(0.05)


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
