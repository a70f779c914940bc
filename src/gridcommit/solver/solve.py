"""The solver's one entry: a problem and options in, a validated solution out."""

import threading
import time
from collections.abc import Callable

from gridcommit.schema.kazarlis import kazarlis
from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Failure, Progress, Solution, SolveError
from gridcommit.schema.warm_start import WarmStart
from gridcommit.solver import stop
from gridcommit.solver.answer.report import report
from gridcommit.solver.horizons.rolling import by_shape
from gridcommit.solver.methods.brkga import brkga
from gridcommit.solver.methods.milp import milp
from gridcommit.solver.parameters import DEFAULTS, Parameters
from gridcommit.solver.progress import BestOfRuns
from gridcommit.solver.run import Run
from gridcommit.solver.search import Method, Search
from gridcommit.solver.task import build_task

METHODS: dict[str, Method] = {"hybrid": by_shape, "brkga": brkga, "milp": milp}
PROGRESS_SECONDS = 0.04
# Past the limit, or a cancel, the last dispatch may go on for this long. The contract allows 1 s + 5%, and 2 s.
OVERTIME_SECONDS, OVERTIME_SHARE, CANCEL_SECONDS = 0.4, 0.03, 0.6
REPORT_SECONDS = 2e-7  # for each cell and flow of the answer
# Enough of a network to reach the kernels that one bus does not.
_SMALL_GRID = {
    "buses": [{"name": "a"}, {"name": "b", "demand_mw": [50]}],
    "lines": [{"name": name, "from_bus": "a", "to_bus": "b", "reactance": 1, "limit_mw": 30} for name in "xy"],
    "contingencies": "all",
    "units": [{"name": bus, "bus": bus, "min_mw": 9, "max_mw": 60, "cost_linear": ord(bus)} for bus in "ab"],
}


def solve(
    problem: Problem,
    options: Options,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
    warm_start: WarmStart | None = None,
    threads: int = 1,
    method: Method | None = None,
    parameters: Parameters = DEFAULTS,
) -> Solution:
    """Raises SolveError if there is no schedule to give. `method` and `parameters` are for tests and ablations."""
    began = time.perf_counter()
    end = began + options.time_limit_seconds
    task = build_task(problem, options, parameters, warm_start)
    runs, left = BestOfRuns(began, on_progress), threading.Event()
    cancel = stop.on_cancel(lambda: left.is_set() or bool(cancelled and cancelled()))
    reporting = REPORT_SECONDS * (task.system.quantities.low.size + len(problem.lines) * problem.periods)
    overtime = max(0.0, OVERTIME_SECONDS + OVERTIME_SHARE * options.time_limit_seconds - reporting)
    if threads > 1 and problem.lines:
        threading.Thread(target=task.validator.prepare, name="gridcommit-validator", daemon=True).start()
    try:
        for index in range(options.runs):
            now = time.perf_counter()
            if index and stop.first_of(cancel, stop.at_time(end))():
                break
            deadline = now + (end - now) / (options.runs - index)
            run = Run(task, options.seed + index, threads, deadline, cancel)
            give_up = stop.first_of(
                stop.after(cancel, max(0.0, CANCEL_SECONDS - reporting)), stop.at_time(deadline + overtime)
            )
            _attend(Search(method or METHODS[options.method], run, give_up), run, give_up, runs)
    finally:
        left.set()
    if runs.best is None or runs.best_run is None:
        raise SolveError(_no_schedule(options, bool(cancelled and cancelled())))
    reason = "cancelled" if cancelled and cancelled() else runs.reason(options)
    return report(runs.best_run, runs.best, runs.bound, reason, runs.runs)


def lingering() -> bool:
    """Whether a solve has returned while HiGHS was still in a step that cannot be interrupted."""
    return any(isinstance(thread, Search) for thread in threading.enumerate())


def warm_up() -> None:
    """Compile every kernel, or load it from the cache, so that no job's time goes on that."""
    problem = Problem.model_validate(kazarlis()["problem"])
    for method in ("brkga", "hybrid"):
        options = Options(method=method, generations=1, gap=0, time_limit_seconds=3600)
        solve(problem, options, warm_start=WarmStart(commitment={"U1": [True]}))
    solve(Problem.model_validate(_SMALL_GRID), Options(time_limit_seconds=3600))


def _attend(search: Search, run: Run, give_up: stop.StopRule, runs: BestOfRuns) -> None:
    search.start()
    while search.is_alive() and not give_up():
        search.join(PROGRESS_SECONDS)
        runs.update(run)
    search.join(PROGRESS_SECONDS)
    if search.error is not None:
        raise search.error
    runs.close(run)


def _no_schedule(options: Options, cancelled: bool) -> Failure:
    if cancelled:
        return Failure(code="no_schedule_found", detail="The solve was cancelled before it had a valid schedule.")
    detail = (
        f"Method {options.method} found no valid schedule in {options.time_limit_seconds:g} s, nor proof that there "
        "is none. Raise time_limit_seconds, or set the penalties to see which periods fall short."
    )
    return Failure(code="no_schedule_found", detail=detail)
