"""One run of a method: its best schedule and bound so far, and when it must stop."""

import math
import threading
import time
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import ConvergencePoint, RunStatistics, StopReason
from gridcommit.solver import stop
from gridcommit.solver.kernel import Flags, Floats, Status, Threads
from gridcommit.solver.system import System
from gridcommit.solver.validation.operation import Operation
from gridcommit.solver.validation.validator import Audit, Validator

MOST_POINTS = 400  # of convergence


class Dispatch(NamedTuple):
    """A schedule that has yet to be validated."""

    on: Flags  # (units, periods)
    output: Floats
    pooled: Floats  # (pools of renewables, periods)
    prices: Floats | None = None  # (2, periods): of energy and of reserve, per MW and period
    # optimal: for this commitment. envelope: the same, but for the error of tangents. feasible: no claim.
    quality: Literal["optimal", "envelope", "feasible"] = "feasible"


class Incumbent(NamedTuple):
    dispatch: Dispatch
    audit: Audit


@dataclass(frozen=True)
class Task:
    """What every run of a job shares."""

    problem: Problem
    options: Options
    system: System
    validator: Validator
    warm_start: Status | None  # (units, periods), FREE where the earlier job says nothing


def relative_gap(cost: float | None, bound: float | None) -> float | None:
    return None if cost is None or bound is None else max(0.0, cost - bound) / max(abs(cost), 1)


class Run:
    def __init__(self, task: Task, seed: int, threads: int, deadline: float, cancel: stop.StopRule) -> None:
        self.task, self.system, self.options, self.seed = task, task.system, task.options, seed
        self.random = np.random.default_rng(seed)
        self.threads = Threads(threads)
        self.best: Incumbent | None = None
        self.generations = self.evaluations = 0
        self.reason: StopReason | None = None
        self.stop = stop.first_of(
            stop.at_gap(lambda: relative_gap(self.cost, self.bound), task.options.gap), cancel, stop.at_time(deadline)
        )
        self._bound = -math.inf
        self._began, self._deadline = time.perf_counter(), deadline
        self._points: list[ConvergencePoint] = []
        self._lock, self._closed = threading.Lock(), False

    @property
    def cost(self) -> float | None:
        return None if self.best is None else self.best.audit.total_cost

    @property
    def bound(self) -> float | None:
        """Rounding can leave a closed bound a hair above the cost; the cost is then the bound."""
        cost = self.cost
        return None if self._bound == -math.inf else self._bound if cost is None else min(self._bound, cost)

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._deadline - time.perf_counter())

    def check(self) -> None:
        stop.check(self.stop)

    def offer(self, dispatch: Dispatch) -> float:
        """Keep a schedule if it is valid and the best yet. Returns its true cost, infinite if it is invalid."""
        renewable, none = self.system.renewables.share(dispatch.pooled), dispatch.output[:0]
        operation = Operation(
            dispatch.on, dispatch.output, renewable, none, none, none, none, none, [], none, none, none
        )
        audit = self.task.validator.audit(operation)
        if audit.violations or not math.isfinite(audit.total_cost):
            return math.inf
        with self._lock:
            cost = self.cost
            if not self._closed and (cost is None or audit.total_cost < cost):
                self.best = Incumbent(dispatch, audit)
                self._note()
        return audit.total_cost

    def reprice(self, dispatch: Dispatch) -> None:
        """Take the prices of an optimal dispatch, if it is of the best commitment."""
        with self._lock:
            if self.best is not None and np.array_equal(self.best.dispatch.on, dispatch.on):
                priced = self.best.dispatch._replace(prices=dispatch.prices, quality=dispatch.quality)
                self.best = self.best._replace(dispatch=priced)

    def prove(self, bound: float) -> None:
        """Record that no schedule costs less than `bound`."""
        with self._lock:
            if self._bound < bound < math.inf:
                self._bound = bound
                self._note()

    def close(self) -> RunStatistics:
        """Accept no more schedules: a search that has been given up on may still find one."""
        with self._lock:
            self._closed = True
            return RunStatistics(
                seed=self.seed,
                cost=self.cost,
                seconds=time.perf_counter() - self._began,
                generations=self.generations,
                evaluations=self.evaluations,
                convergence=list(self._points),
            )

    def _note(self) -> None:
        point = ConvergencePoint(seconds=time.perf_counter() - self._began, cost=self.cost, lower_bound=self.bound)
        points = self._points
        # A bound rises in many small steps: keep one for each tenth that the clock grows by.
        if len(points) > 1 and points[-2].cost == points[-1].cost and points[-1].seconds < 1.1 * points[-2].seconds:
            points.pop()
        points.append(point)
        if len(points) > MOST_POINTS:
            del points[1:-1:2]
