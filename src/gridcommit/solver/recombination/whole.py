"""The whole model on HiGHS, with line limits and the stores' binaries added as they are broken."""

import math
from typing import Any

import numpy as np

from gridcommit.schema.solution import Failure, SolveError, StopReason
from gridcommit.solver.dispatch.polish import polish
from gridcommit.solver.kernel import Floats
from gridcommit.solver.model.formulation import Scope
from gridcommit.solver.model.highs import Outcome, Settings
from gridcommit.solver.model.merging import Merger
from gridcommit.solver.model.model import Model
from gridcommit.solver.prices.fixing import fix_by_prices
from gridcommit.solver.recombination.part import keep, offer_found
from gridcommit.solver.run import Dispatch, Run
from gridcommit.solver.stop import EXACT_GAP, Infeasible, Stopped

MOST_TANGENTS = 80  # tables of them
GAP_SHARE = 0.9  # of the job's gap that HiGHS is asked for, as the true cost lies a little above the envelope
SOURCE = "the whole model"


class Whole:
    def __init__(self, run: Run, settings: Settings, merger: Merger | None = None) -> None:
        self._run, self._merger = run, merger
        gap = max(run.options.gap, EXACT_GAP) * GAP_SHARE
        self._settings = {"mip_rel_gap": gap, "mip_abs_gap": 0.0, "random_seed": run.seed % 2**31, **settings}
        self._touches: list[Floats] = []
        self._either_or = np.zeros(len(run.system.plants.stores.charge), bool)
        self._lazy = run.coupling.rows.lazy
        self._status, self._ceiling = run.system.fleet.fixed, math.inf
        if run.prices is not None and run.cost is not None:
            self._ceiling = run.cost - gap * max(1, abs(run.cost))
            self._status = fix_by_prices(run, self._ceiling)
            self._status = self._status if merger is None else merger.agree(self._status)
        run.coupling.wake_up(run.coupling.rows.dormant)  # no price shows that a whole number can do without them

    def solve(self) -> StopReason:
        """Until the gap closes, adding tangents where quadratic costs hold it open."""
        run = self._run
        if run.prices is None:
            self._relax()
        while True:
            outcome, found = self._round()
            if found is None or not outcome.finished:
                return "exhausted"
            complete = not self._tighten(found)
            optimal = polish(run, found.on, run.stop, found.values)
            run.check()
            if complete and not self._add_tangents(found, optimal):
                return "exhausted"

    def find_any(self) -> None:
        while self._run.best is None:
            _, found = self._round()
            if found is None or (self._run.best is None and not self._tighten(found)):
                return

    def _relax(self) -> None:
        """Find line limits in the linear relaxation, where a round is far cheaper."""
        if self._run.coupling.lines is not None:
            model = Model(self._run, self._scope(), lazy=self._lazy)
            self._prove(model.solve().bound)
            self._lazy = model.present

    def _round(self) -> tuple[Outcome, Dispatch | None]:
        run = self._run
        model = self._model = Model(run, self._scope(), lazy=self._lazy, integer=True)

        def subscribe(highs: Any) -> None:
            highs.cbMipImprovingSolution.subscribe(lambda event: self._offer(np.array(event.data_out.mip_solution)))
            highs.cbMipInterrupt.subscribe(lambda event: self._prove(model.in_money(event.data_out.mip_dual_bound)))

        if run.best is not None:
            model.start_from(run.best.dispatch)
        run.check()
        # HiGHS's heuristics heed a time limit, but not an interrupt.
        outcome = model.run({**self._settings, "time_limit": run.seconds_left}, subscribe)
        if outcome.ending in ("infeasible", "failed") and "presolve" not in self._settings:
            self._settings["presolve"] = "off"  # presolve is where HiGHS errs, so a second solve must agree
            return self._round()
        found = None if outcome.solution is None else model.formulation.dispatch(outcome.solution)
        if found is not None:
            keep(run, found)
        self._prove(outcome.bound)
        run.check()
        self._judge(outcome)
        return outcome, found

    def _judge(self, outcome: Outcome) -> None:
        if outcome.ending == "time_limit":
            raise Stopped("time_limit")
        if self._run.best is None and outcome.ending == "infeasible":
            raise Infeasible
        if self._run.best is None and outcome.ending == "failed":
            detail = (
                f'HiGHS gave up with the status "{outcome.status}". The usual cause is numbers of very different '
                "sizes, such as a huge penalty or limit: bring them closer together."
            )
            raise SolveError(Failure(code="no_schedule_found", detail=detail))

    def _tighten(self, found: Dispatch) -> bool:
        """Note the rows and binaries that a solution lacks. False if there are none."""
        run, present = self._run, self._model.present
        broken = run.coupling.separate(found.values, present, folds=True)
        both_ways = run.system.plants.stores.both_ways(found.values).any(1) & ~self._either_or
        self._lazy, self._either_or = run.coupling.rows.lazy, self._either_or | both_ways
        return len(broken) > 0 or bool(both_ways.any())

    def _add_tangents(self, found: Dispatch, optimal: Dispatch | None) -> bool:
        curved = self._run.system.fleet.units["curvature"] > 0
        if not curved.any() or any(abs(found.output - old)[curved].max() < 1e-4 for old in self._touches):
            return False
        self._touches += [found.output] if optimal is None else [optimal.output, found.output]
        return len(self._touches) < MOST_TANGENTS

    def _scope(self) -> Scope:
        return Scope(self._status, touches=self._touches, merger=self._merger, either_or=self._either_or)

    def _offer(self, solution: Floats) -> None:
        found = self._model.formulation.dispatch(solution)
        self._run.coupling.screen(found.values)
        offer_found(self._run, found)

    def _prove(self, bound: float) -> None:
        if bound > -math.inf:
            self._run.prove(SOURCE, min(bound, self._ceiling))
