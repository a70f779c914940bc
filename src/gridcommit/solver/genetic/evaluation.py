"""From commitments to validated schedules, and what those teach the estimate."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from gridcommit.solver.dispatch.exact import dispatch_exactly
from gridcommit.solver.dispatch.forward import dispatch_forward, missed_by
from gridcommit.solver.genetic.decoder import Decoder
from gridcommit.solver.kernel import Flags
from gridcommit.solver.run import Dispatch, Run
from gridcommit.solver.units.ranges import fleet_ranges


class Evaluator:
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

    def evaluate(self, commitments: Flags, decoder: Decoder | None = None) -> bool:
        """True if the decoder's margins had to be raised, which changes its estimates."""
        run, fresh, raised = self._run, {hash(on.tobytes()): on for on in commitments}, False
        waiting = [on for key, on in fresh.items() if key not in self._seen]
        self._seen.update(fresh)
        for first in range(0, len(waiting), run.threads.count):
            batch = waiting[first : first + run.threads.count]
            for dispatch in filter(None, run.threads.map(partial(self._dispatch, decoder), batch)):
                self.keep(dispatch)
                raised |= decoder is not None and raise_margins(decoder, dispatch)
            run.check()
        return raised

    def keep(self, dispatch: Dispatch) -> None:
        cost = float(f"{self._run.offer(dispatch):.11g}")
        if cost == math.inf or cost in self._elites:
            return
        self._elites[cost] = dispatch.on
        self._lineage = sorted([*self._lineage, cost])
        if len(self._lineage) > self._run.parameters.genetic.elites_of_a_lineage:
            self._elites.pop(self._lineage.pop(), None)
        if len(self._elites) > self._run.parameters.genetic.elites:
            del self._elites[max(self._elites)]

    def begin_lineage(self) -> None:
        """Commitments found from now on are akin, so only a few of them are kept: the elites stay diverse."""
        self._lineage = []

    def _cutoff(self) -> float:
        run, parameters = self._run, self._run.parameters.dispatch
        if run.cost is not None:
            return run.cost + parameters.hopeless * abs(run.cost)
        return math.inf if run.bound is None else run.bound + parameters.hopeless_at_first * abs(run.bound)

    def _dispatch(self, decoder: Decoder | None, on: Flags) -> Dispatch | None:
        run = self._run
        if not run.system.plain:
            return dispatch_exactly(run, on, run.stop, cutoff=self._cutoff() if decoder else math.inf)
        quick = dispatch_forward(run.system, on, decoder and decoder.merit.limits)
        if quick.quality == "optimal":
            return quick
        if on.size >= run.parameters.sizes.slow:
            run.offer(quick)
            run.check()
        return dispatch_exactly(run, on, run.stop) or quick


def offer_quickly(decoder: Decoder, decode: Callable[[], Flags]) -> Flags:
    """Decode with ever wider margins until the forward dispatch is valid. Returns the last commitment."""
    run = decoder.run
    if not run.system.plain:
        return decode()
    for attempt in range(run.parameters.genetic.attempts):
        dispatch = dispatch_forward(run.system, decode(), decoder.merit.limits)
        broken = missed_by(run.system, dispatch.values)[np.isinf(decoder.plate.penalties)].max(initial=0) > 1e-3
        if not broken and run.offer(dispatch) < math.inf:
            break
        if not raise_margins(decoder, dispatch, 1.5 ** (attempt + 1)):
            break
    return dispatch.on


def raise_margins(decoder: Decoder, dispatch: Dispatch, factor: float = 1.0) -> bool:
    """Where a dispatch misses a rule that the estimate thought kept, ask for that much more from now on."""
    system, plate, (needs, limits) = decoder.run.system, decoder.plate, (decoder.merit.needs, decoder.merit.limits)
    short, over, thin = factor * missed_by(system, dispatch.values)
    if max(short.max(), over.max(), thin.max()) <= 1e-6:
        return False
    ranges, raised = fleet_ranges(system.fleet, dispatch.on), False
    reach = np.minimum(ranges["reach"], limits["reach"]).sum(0) + plate.offers.high.sum(0)
    floor = np.clip(limits["floor"], ranges["floor"], ranges["top"]).sum(0) + plate.offers.low.sum(0)
    margins = {
        "extra_reach": (reach - plate.demand - plate.reserve, short + thin),
        "extra_floor": (plate.demand - floor, over),
    }
    for key, (slack, amount) in margins.items():
        unforeseen = (amount > 1e-6) & (slack + amount > needs[key] + 1e-6)
        needs[key][unforeseen] = (slack + amount)[unforeseen]
        raised |= bool(unforeseen.any())
    return raised
