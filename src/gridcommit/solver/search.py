"""One run from end to end, on a thread of its own.

Its owner can then keep the time limit whatever the run is doing: some steps of HiGHS cannot be interrupted.
"""

import threading
from collections.abc import Callable

from gridcommit.schema.solution import Cause, Failure, SolveError, StopReason
from gridcommit.solver.dispatch.polish import polish
from gridcommit.solver.infeasibility.balance import plain_imbalances
from gridcommit.solver.infeasibility.nearest import nearest_causes
from gridcommit.solver.infeasibility.stores import store_clashes
from gridcommit.solver.infeasibility.units import unit_clashes
from gridcommit.solver.run import Run
from gridcommit.solver.stop import Infeasible, Stopped, StopRule

Method = Callable[[Run], StopReason]

UNEXPLAINED = "No schedule keeps every rule. Set the penalties to see which periods fall short, and by how much."


class Search(threading.Thread):
    def __init__(self, method: Method, run: Run, overtime: StopRule) -> None:
        """`overtime` ends the last dispatch, which goes on a little after the search has stopped."""
        super().__init__(name="gridcommit-search", daemon=True)
        self._method, self._run, self._overtime = method, run, overtime
        self.error: BaseException | None = None

    def run(self) -> None:
        run = self._run
        try:
            if causes := unit_clashes(run) or store_clashes(run) or plain_imbalances(run):
                raise _infeasible(causes)
            run.reason = self._search()
            if run.best is not None and run.best.dispatch.quality in ("envelope", "feasible") and not self._overtime():
                polish(run, run.best.dispatch.on, self._overtime, run.best.dispatch.values)
        except Infeasible as proof:
            self.error = _infeasible([])  # stands if the time runs out while it is being explained
            self.error = _infeasible(nearest_causes(run, proof))
        except BaseException as error:
            self.error = error
        finally:
            run.threads.close()

    def _search(self) -> StopReason:
        try:
            return self._method(self._run)
        except Stopped as stopped:
            return stopped.reason


def _infeasible(causes: list[Cause]) -> SolveError:
    detail = " ".join(f"{cause.detail} {cause.remedy}" for cause in causes[:3]) or UNEXPLAINED
    periods = sorted({period for cause in causes for period in cause.periods})
    return SolveError(Failure(code="infeasible", detail=detail, periods=periods, causes=causes))
