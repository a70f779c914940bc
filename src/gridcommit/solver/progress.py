"""The best schedule and bound over all runs of a job, and the progress reports on them."""

import time
from collections.abc import Callable

from gridcommit.schema.options import Options
from gridcommit.schema.solution import Progress, RunStatistics, StopReason
from gridcommit.solver.bounds import Bounds, relative_gap
from gridcommit.solver.run import Incumbent, Run
from gridcommit.solver.stop import at_gap


class BestOfRuns:
    def __init__(self, began: float, on_progress: Callable[[Progress], None] | None) -> None:
        self.best: Incumbent | None = None
        self.best_run: Run | None = None
        self._bounds = Bounds()
        self.runs: list[RunStatistics] = []
        self._began, self._on_progress = began, on_progress
        self._reasons: list[StopReason] = []

    @property
    def cost(self) -> float | None:
        return None if self.best is None else self.best.audit.total_cost

    @property
    def bound(self) -> float | None:
        return self._bounds.best

    def update(self, run: Run) -> None:
        before, best = (self.cost, self.bound), run.best
        if best is not None and (self.cost is None or best.audit.total_cost <= self.cost):
            self.best, self.best_run = best, run
            self._bounds.reach(best.audit.total_cost)
        self._bounds.merge(run.bounds)
        if self._on_progress and (self.cost, self.bound) != before:
            seconds, gap = time.perf_counter() - self._began, relative_gap(self.cost, self.bound)
            self._on_progress(Progress(seconds=seconds, cost=self.cost, lower_bound=self.bound, gap=gap))

    def close(self, run: Run) -> None:
        self.runs.append(run.close())
        self._reasons.append(run.reason or "time_limit")
        self.update(run)

    def reason(self, options: Options) -> StopReason:
        if at_gap(lambda: relative_gap(self.cost, self.bound), options.gap)():
            return "gap"
        cut_short = "time_limit" in self._reasons or len(self.runs) < options.runs
        return "time_limit" if cut_short else self._reasons[-1]
