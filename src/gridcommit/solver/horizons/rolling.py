"""The default method on a long horizon: overlapping windows, joined into one schedule with one bound.

Any prices give a true bound, so the windows' prices are laid end to end and put to the whole horizon.
"""

import contextlib
import math
import time
from collections.abc import Callable
from itertools import count, pairwise

import numpy as np

from gridcommit.schema.solution import SolveError, StopReason
from gridcommit.solver.bounds import relative_gap
from gridcommit.solver.dispatch.polish import polish
from gridcommit.solver.horizons.draft import Draft
from gridcommit.solver.horizons.guide import guide_for
from gridcommit.solver.horizons.window import Window, WindowMaker
from gridcommit.solver.infeasibility.units import unit_clashes
from gridcommit.solver.kernel import FREE, ON
from gridcommit.solver.methods.hybrid import Hybrid, hybrid
from gridcommit.solver.methods.initial import first_schedule
from gridcommit.solver.prices.ascent import ascend, merit_prices
from gridcommit.solver.prices.dual import Dual
from gridcommit.solver.run import Run
from gridcommit.solver.stop import Infeasible, Stopped
from gridcommit.solver.task import build_task


class DeadEnd(Exception):
    """A window has no schedule, though the whole horizon may."""


class Rolling:
    def __init__(self, run: Run) -> None:
        self._run, self._parameters, self._periods = run, run.parameters.windows, run.system.periods
        self._day = max(1, round(self._parameters.ahead_hours / run.system.hours))
        self._draft = Draft(run, self._day)
        self._maker = WindowMaker(run, self._draft, guide_for(run, self._day), self._day)
        # What one window spends of a longer constraint, the next must know.
        lengths = [rule.window_periods(run.task.problem.period_minutes) for rule in run.task.problem.constraints]
        self._apart = not any(self._day % length for length in lengths)
        units = run.system.fleet.units
        self._tied = self._day * math.ceil((np.maximum(units["up"], units["down"]).max(initial=0) + 1) / self._day)

    def search(self) -> StopReason:
        run, dual = self._run, Dual(self._run)
        self._commit()
        point = dual.evaluate(
            merit_prices(run) if (prices := self._draft.prices(self._draft.multipliers)) is None else prices
        )
        dual.certify(point)
        # A horizon that one search can hold is handed over once the sweeps gain little.
        least_gain = self._parameters.least_gain * (run.system.fleet.fixed.size <= run.parameters.sizes.large)
        for sweep in count():
            before = relative_gap(run.cost, run.bound) or 0.0
            point = ascend(dual, point.prices, self._parameters.ascent_step, self._parameters.ascent_passes, ramps=True)
            self._improve(sweep)
            if (relative_gap(run.cost, run.bound) or 0.0) >= before * (1 - least_gain):
                break
        return "exhausted"

    def _commit(self) -> None:
        """A chain of windows for each thread; then a window over each place where two chains meet."""
        run, step = self._run, self._day * self._parameters.kept_days
        around = self._tied + 2 * self._day
        chains = max(1, min(run.threads.count if self._apart else 1, self._periods // (2 * around)))
        edges = [self._periods * n // chains // step * step for n in range(chains)] + [self._periods]
        due = time.perf_counter() + self._parameters.first_share_of_time * run.seconds_left
        run.threads.map(lambda span: self._chain(*span, step, due), pairwise(edges))
        for edge in edges[1:-1]:
            window = Window(edge - self._day, edge - self._day + around, holds="tail")
            self._enter(window, self._solve(window, _open, due), around, priced=2 * self._day)
        self._offer(redispatch=chains > 1)

    def _chain(self, origin: int, end: int, step: int, due: float) -> None:
        began = time.perf_counter()
        for first in range(origin, end, step):
            window = Window(first, self._maker.far_enough(first + step, self._day), origin)
            on_time = began + (due - began) * (first + step - origin) / (end - origin)
            solved = self._solve(window, _open if time.perf_counter() < on_time else _hurry, on_time)
            self._enter(window, solved, min(window.end, end) - first, priced=min(step, end - first))

    def _improve(self, sweep: int) -> None:
        """Search anew in windows that fit what lies either side, each sweep cutting the horizon in other places."""
        run, length = self._run, self._tied + self._day * self._parameters.kept_days
        if not self._apart:
            return
        edges = [0, *range(self._day * (1 + sweep % (length // self._day)), self._periods, length), self._periods]
        windows = [Window(first, end, holds="tail") for first, end in pairwise(edges)]
        began, seconds = time.perf_counter(), self._parameters.later_share_of_time * run.seconds_left
        for done in range(0, len(windows), run.threads.count):
            batch = windows[done : done + run.threads.count]
            due = began + seconds * (done + len(batch)) / len(windows)
            if time.perf_counter() < due:
                with contextlib.suppress(DeadEnd):
                    solved = run.threads.map(lambda window, due=due: self._solve(window, _search, due), batch)  # type: ignore[misc]
                    for window, each in zip(batch, solved):
                        self._enter(window, each, window.end - window.first, priced=0)
        with contextlib.suppress(DeadEnd):
            self._offer(redispatch=True)

    def _offer(self, *, redispatch: bool) -> None:
        """Windows that were solved apart agree on statuses only: one rolling dispatch carries outputs and levels."""
        step = self._day * self._parameters.dispatched_days
        for first in range(0, self._periods if redispatch else 0, step):
            window = Window(first, min(first + step + self._day, self._periods), holds="all")
            self._enter(window, self._solve(window, _dispatch, math.inf), window.end - first, priced=0)
        if self._run.offer(self._draft.dispatch(priced=self._apart)) == math.inf:
            raise DeadEnd

    def _solve(self, window: Window, method: Callable[[Run], object], due: float) -> Run:
        """Past `due`, any valid schedule will do."""
        run = self._run
        options = run.options.model_copy(update={"gap": run.options.gap * self._parameters.share_of_gap})
        warm = self._draft.warm_start(window.first, window.end) if method in (_search, _dispatch) else None
        part = run.part(build_task(self._maker.problem(window), options, run.parameters, warm, run.task.grid), due)
        if unit_clashes(part):
            raise DeadEnd
        with contextlib.suppress(Stopped, Infeasible, SolveError):
            (method if (part.system.fleet.fixed == FREE).any() else _dispatch)(part)
            if part.best is None:
                hybrid(part)
        if part.best is not None and part.best.dispatch.quality == "feasible":
            polish(part, part.best.dispatch.on, run.stop, part.best.dispatch.values)
        run.check()
        if part.best is None:
            raise DeadEnd
        run.generations, run.evaluations = run.generations + part.generations, run.evaluations + part.evaluations
        return part

    def _enter(self, window: Window, solved: Run, length: int, priced: int) -> None:
        self._draft.enter(solved, window.first, length)
        prices = solved.prices if solved.prices is not None else solved.best and solved.best.dispatch.prices
        if priced and isinstance(prices, np.ndarray):
            self._draft.enter_prices(
                self._draft.multipliers, solved, prices, slice(window.first, window.first + priced)
            )


def _open(run: Run) -> None:
    Hybrid(run).open()


def _search(run: Run) -> None:
    Hybrid(run).search(rounds=run.parameters.windows.rounds)


def _hurry(run: Run) -> None:
    polish(run, first_schedule(run), run.stop)


def _dispatch(run: Run) -> None:
    polish(run, run.system.fleet.fixed == ON, run.stop)


def by_shape(run: Run) -> StopReason:
    """Method `hybrid`, in windows if the horizon is long."""
    system, parameters = run.system, run.parameters.windows
    if system.periods > parameters.from_periods and system.periods * system.hours > parameters.from_hours:
        with contextlib.suppress(DeadEnd):
            reason = Rolling(run).search()
            if system.fleet.fixed.size > run.parameters.sizes.large:
                return reason
    return hybrid(run)
