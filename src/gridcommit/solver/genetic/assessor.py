"""From commitments to validated schedules, and what those teach the estimate."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from gridcommit.solver.dispatch.exact import dispatch_exactly
from gridcommit.solver.dispatch.forward import dispatch_forward
from gridcommit.solver.genetic.board import Market
from gridcommit.solver.kernel import Flags, Floats
from gridcommit.solver.ranges import fleet_ranges
from gridcommit.solver.run import Dispatch, Run

ATTEMPTS = 8
KEPT, KEPT_OF_A_LINEAGE = 20, 3
SLOW_FROM = 20_000  # unit-periods from which the forward dispatch is worth offering while the exact one is awaited


class Assessor:
    """Dispatches each commitment once, offers it to the run, and keeps the best."""

    def __init__(self, run: Run) -> None:
        self._run, self._seen = run, set[int]()
        self._elites: dict[float, Flags] = {}
        self._lineage: list[float] = []

    @property
    def elites(self) -> Flags:
        """(n, units, periods), the cheapest first."""
        shape = (-1, *self._run.system.fleet.fixed.shape)
        return np.array([self._elites[cost] for cost in sorted(self._elites)], bool).reshape(shape)

    def assess(self, commitments: Flags, market: Market | None = None) -> bool:
        """True if the market's margins had to be raised, which changes its estimates."""
        run, fresh, raised = self._run, {hash(on.tobytes()): on for on in commitments}, False
        waiting = [on for key, on in fresh.items() if key not in self._seen]
        self._seen.update(fresh)
        for first in range(0, len(waiting), run.threads.count):
            for dispatch, missed in run.threads.map(
                partial(self._dispatch, market), waiting[first : first + run.threads.count]
            ):
                self.keep(dispatch)
                raised |= market is not None and raise_margins(run, market, dispatch.on, missed)
            run.check()
        return raised

    def keep(self, dispatch: Dispatch) -> None:
        cost = float(f"{self._run.offer(dispatch):.11g}")
        if cost == math.inf or cost in self._elites:
            return
        self._elites[cost] = dispatch.on
        self._lineage = sorted([*self._lineage, cost])
        if len(self._lineage) > KEPT_OF_A_LINEAGE:
            self._elites.pop(self._lineage.pop(), None)
        if len(self._elites) > KEPT:
            del self._elites[max(self._elites)]

    def begin_lineage(self) -> None:
        """Commitments found from now on are akin, so only a few of them are kept: the elites stay diverse."""
        self._lineage = []

    def _dispatch(self, market: Market | None, on: Flags) -> tuple[Dispatch, Floats]:
        run = self._run
        quick = dispatch_forward(run.system, on, market and market.guide)
        if on.size >= SLOW_FROM and quick[0].quality != "optimal":
            run.offer(quick[0])
            run.check()
        return quick if quick[0].quality == "optimal" else dispatch_exactly(run.system, on, run.stop) or quick


def offer_quickly(run: Run, market: Market, decode: Callable[[], Flags]) -> Flags:
    """Decode with ever wider margins until the forward dispatch is valid. Returns the last commitment."""
    for attempt in range(ATTEMPTS):
        on = decode()
        dispatch, missed = dispatch_forward(run.system, on, market.guide)
        broken = missed[np.isinf(run.system.penalties)].max(initial=0) > 1e-3
        if (not broken and run.offer(dispatch) < math.inf) or not raise_margins(
            run, market, on, missed * 1.5 ** (attempt + 1)
        ):
            break
    return on


def raise_margins(run: Run, market: Market, on: Flags, missed: Floats) -> bool:
    """Where ramps broke a rule that the estimate thought kept, ask for that much more from now on."""
    system, needs, raised = run.system, market.needs, False
    if missed.max() <= 1e-6:
        return False
    ranges, green = fleet_ranges(system.fleet, on), system.renewables
    reach = (
        np.minimum(ranges["reach"], market.guide["reach"]).sum(0) + green.high.sum(0) - system.demand - system.reserve
    )
    room = system.demand - np.clip(market.guide["floor"], ranges["floor"], ranges["top"]).sum(0) - green.low.sum(0)
    for key, slack, amount in (("extra_reach", reach, missed[0] + missed[2]), ("extra_floor", room, missed[1])):
        unforeseen = (amount > 1e-6) & (slack + amount > needs[key] + 1e-6)
        needs[key][unforeseen] = (slack + amount)[unforeseen]
        raised |= bool(unforeseen.any())
    return raised
