"""One run of a method: its best schedule and bound so far, and when it must stop."""

import math
import threading
import time
from typing import Literal, NamedTuple

import numpy as np

from gridcommit.schema.solution import ConvergencePoint, RunStatistics, StopReason
from gridcommit.solver import stop
from gridcommit.solver.bounds import ROUNDING, Bounds, relative_gap
from gridcommit.solver.kernel import Flags, Floats, Threads
from gridcommit.solver.rows.coupling import Coupling
from gridcommit.solver.task import Task
from gridcommit.solver.validation.validator import Audit

MOST_POINTS = 400  # of convergence

# optimal: for this commitment. envelope: the same, but for the error of tangents.
# rolling: optimal in each window of a long horizon. feasible: no claim.
Quality = Literal["optimal", "envelope", "rolling", "feasible"]


class Dispatch(NamedTuple):
    """A schedule that has yet to be validated."""

    on: Flags  # (units, periods)
    values: Floats  # (quantities, periods)
    prices: Floats | None = None  # (rows,)
    quality: Quality = "feasible"

    @property
    def output(self) -> Floats:
        return self.values[: len(self.on)]


class Incumbent(NamedTuple):
    dispatch: Dispatch
    audit: Audit


class Run:
    def __init__(self, task: Task, seed: int, threads: int, deadline: float, cancel: stop.StopRule) -> None:
        self.task, self.system, self.options, self.seed = task, task.system, task.options, seed
        self.parameters = task.parameters
        self.coupling = Coupling(task.problem, task.system, task.grid, task.parameters.rows)
        self.random = np.random.default_rng(seed)
        self.threads = Threads(threads)
        self.best: Incumbent | None = None
        self.bounds = Bounds()
        self.prices: Floats | None = None  # (rows,): those that proved most
        self.generations = self.evaluations = 0
        self.reason: StopReason | None = None
        self.stop = stop.first_of(
            stop.at_gap(lambda: relative_gap(self.cost, self.bound), task.options.gap), cancel, stop.at_time(deadline)
        )
        self._by_prices = -math.inf
        self._began, self._deadline = time.perf_counter(), deadline
        self._points: list[ConvergencePoint] = []
        self._lock, self._closed = threading.Lock(), False

    @property
    def cost(self) -> float | None:
        return None if self.best is None else self.best.audit.total_cost

    @property
    def bound(self) -> float | None:
        return self.bounds.best

    @property
    def elastic_price(self) -> float:
        """For each MW by which a program misses a hard row."""
        penalties = np.r_[
            self.system.plate.penalties, self.coupling.rows.table["penalty"] / self.coupling.rows.table["scale"]
        ]
        dearest = penalties[penalties < np.inf].max(initial=0)
        return float(self.parameters.dispatch.elastic_price * self.system.typical_price + 10 * dearest)

    @property
    def seconds_left(self) -> float:
        return max(0.0, self._deadline - time.perf_counter())

    def part(self, task: Task, due: float = math.inf) -> "Run":
        """A run on a smaller problem, on one thread. It ends with this one, or past `due` once it has a schedule."""
        late = stop.at_time(due)
        part: Run = Run(task, self.seed, 1, self._deadline, lambda: self.stop() or (late() if part.best else None))
        return part

    def check(self) -> None:
        stop.check(self.stop)

    def offer(self, dispatch: Dispatch) -> float:
        """Keep a schedule if it is valid and the best yet. Returns its true cost, infinite if it is invalid."""
        audit = self.task.validator.audit(self.system.plants.operation(dispatch.on, dispatch.values))
        if audit.violations or not math.isfinite(audit.total_cost):
            return math.inf
        with self._lock:
            if self._closed:
                return audit.total_cost
            if self.best is None or audit.total_cost < self.best.audit.total_cost:
                self.best = Incumbent(dispatch, audit)
                self.bounds.reach(audit.total_cost)
                self._note()
            elif dispatch.quality != "feasible":
                self._reprice(self.best, dispatch, audit.total_cost)
        return audit.total_cost

    def _reprice(self, best: Incumbent, dispatch: Dispatch, cost: float) -> None:
        """Take the prices of an exact dispatch of the best commitment, which rounding or tangents leave no cheaper."""
        as_cheap = cost <= best.audit.total_cost + ROUNDING * max(1, abs(cost))
        wanted = best.dispatch.prices is None or (as_cheap and best.dispatch.quality != "optimal")
        if wanted and np.array_equal(best.dispatch.on, dispatch.on):
            self.best = best._replace(dispatch=best.dispatch._replace(prices=dispatch.prices, quality=dispatch.quality))

    def prove(self, source: str, bound: float) -> None:
        """Record that no schedule costs less than `bound`."""
        with self._lock:
            if self.bounds.prove(source, bound):
                self._note()

    def prove_by_prices(self, bound: float, prices: Floats) -> None:
        if bound > self._by_prices:
            self._by_prices, self.prices = bound, prices
            self.prove("prices", bound)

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
