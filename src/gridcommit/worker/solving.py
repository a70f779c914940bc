"""The solver process: it warms up once, then solves whatever its worker sends."""

import json
import os
import signal
import sys
import threading
import traceback
from multiprocessing.connection import Connection

from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Failure, SolveError
from gridcommit.schema.warm_start import WarmStart
from gridcommit.worker.machine import die_with_parent, give_way, limit_memory
from gridcommit.worker.messages import READY, Assignment, Solved, Spent

# The worker stores the schedule's text as it is, and needs only its totals as an object.
_LISTS = "units renewables final_state storage bids reserves constraints buses links"
_WITHOUT_LISTS: dict[str, object] = {"multipliers": {}, **{key: [] for key in _LISTS.split()}}


class Cancels(threading.Thread):
    """Reads the tickets of cancelled solves, and ends the process if the worker has gone."""

    ticket = 0

    def run(self) -> None:
        for line in sys.stdin:
            self.ticket = int(line)
        os._exit(0)


def main(descriptor: int, threads: int, memory_mb: int) -> None:
    die_with_parent(signal.SIGKILL)
    # A supervisor may signal every process at once. The worker must be the one to act, or this would count as a crash.
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, signal.SIG_IGN)
    worker, cancels = Connection(descriptor), Cancels(daemon=True)
    cancels.start()
    from gridcommit.solver.solve import lingering, warm_up

    warm_up()
    give_way()
    # The worker watches resident memory. This stops what would be too sudden for that, with room for untouched pages.
    limit_memory(2 * memory_mb + 128 * threads)
    worker.send(READY)
    while True:
        outcome = _solve(worker.recv(), worker, cancels, threads)
        if lingering() or (isinstance(outcome, Failure) and outcome.code in ("out_of_memory", "solver_error")):
            worker.send(Spent())
        worker.send(outcome)
        del outcome


def _solve(assignment: Assignment, worker: Connection, cancels: Cancels, threads: int) -> Solved | Failure:
    from gridcommit.solver.solve import solve

    try:
        solution = solve(
            Problem.model_validate_json(assignment.problem),
            Options.model_validate(assignment.options),
            on_progress=worker.send,
            cancelled=lambda: cancels.ticket == assignment.ticket,
            warm_start=WarmStart.of_stored(json.loads(assignment.warm_start)) if assignment.warm_start else None,
            threads=threads,
        )
        overloaded = [line for line in solution.schedule.lines if any(line.overload_mw or ())]
        summary = solution.schedule.model_copy(update=_WITHOUT_LISTS | {"lines": overloaded})
        return Solved(solution.model_copy(update={"schedule": summary}), solution.schedule.model_dump_json())
    except SolveError as error:
        return error.failure
    except MemoryError:
        return Failure(code="out_of_memory", detail="The solver asked for more memory than its cap allows.")
    except Exception as error:
        traceback.print_exc()
        return Failure(code="solver_error", detail=f"The solver failed: {error!r:.300}")


if __name__ == "__main__":
    try:
        main(*map(int, sys.argv[1:]))
    except (EOFError, ConnectionError):
        os._exit(0)
