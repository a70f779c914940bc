"""What the two decoders share: boards to repair on, threads, and the step from a commitment to a schedule."""

import math
from abc import ABC, abstractmethod

import numpy as np

from gridcommit.solver.dispatch.exact import dispatch_exactly
from gridcommit.solver.dispatch.forward import dispatch_forward
from gridcommit.solver.genetic.board import Board, board_for, market_for
from gridcommit.solver.kernel import FREE, Flags, Floats, Ints
from gridcommit.solver.ranges import fleet_ranges
from gridcommit.solver.run import Run

BATCH = 400_000  # unit-periods that a thread decodes between two looks at the stop rules
THREADED_FROM = 10_000
SLOW_DISPATCH_FROM = 200_000  # unit-periods: a first schedule this large does not wait for the linear program


class Decoder(ABC):
    def __init__(self, run: Run) -> None:
        self.run, self.market = run, market_for(run.system)
        self.movable = (run.system.fleet.fixed == FREE).any(1)
        self.lessons = 0  # how often the margins have been raised, which changes every fitness
        self._scheduled: dict[int, float] = {}

    @abstractmethod
    def _repair(self, board: Board, shown: Flags, order: Ints, on: Flags, fitness: Floats) -> None:
        """Repair on: (individuals, units, periods) in place, in order: (individuals, units). Fill `fitness`."""

    def repair(self, on: Flags, order: Ints) -> Floats:
        """Repair a population's tentative commitments in place. Returns their estimated costs."""
        run, fitness = self.run, np.empty(len(on))
        lanes = min(len(on), run.threads.count) if on.size >= THREADED_FROM else 1
        batch = max(1, BATCH // on[0].size)

        def work(lane: int) -> None:
            board, shown = board_for(run.system), np.zeros(on.shape[1:], bool)
            end = len(on) * (lane + 1) // lanes
            for first in range(len(on) * lane // lanes, end, batch):
                run.check()
                part = slice(first, min(end, first + batch))
                self._repair(board, shown, order[part], on[part], fitness[part])

        run.threads.map(work, range(lanes))
        run.evaluations += len(on)
        return fitness

    def schedule(self, on: Flags) -> float:
        """Dispatch a commitment and offer it to the run. Returns its true cost, infinite if it is invalid."""
        key = hash(on.tobytes())
        if key not in self._scheduled:
            self._scheduled[key] = self._schedule(on)
        self.run.check()
        return self._scheduled[key]

    def _schedule(self, on: Flags) -> float:
        run = self.run
        dispatch, missed = dispatch_forward(run.system, on)
        hurried = run.best is None and on.size >= SLOW_DISPATCH_FROM
        cost = run.offer(dispatch)
        if dispatch.quality != "optimal" and not hurried:
            run.check()
            result = dispatch_exactly(run.system, on, run.stop)
            if result is None:
                return cost
            dispatch, missed = result
            cost = min(cost, run.offer(dispatch))
        if cost == math.inf or not hurried:
            self._learn(on, missed)
        return cost

    def _learn(self, on: Flags, missed: Floats) -> None:
        """Where ramps broke a rule that the estimate thought kept, ask for that much more from now on."""
        system, needs = self.run.system, self.market.needs
        if missed.max() <= 1e-6:
            return
        ranges, green = fleet_ranges(system.fleet, on), system.renewables
        reach = ranges["reach"].sum(0) + green.high.sum(0) - system.demand - system.reserve
        room = system.demand - ranges["floor"].sum(0) - green.low.sum(0)
        for key, slack, amount in (("extra_reach", reach, missed[0] + missed[2]), ("extra_floor", room, missed[1])):
            unforeseen = (amount > 1e-6) & (slack + amount > needs[key] + 1e-6)
            needs[key][unforeseen] = (slack + amount)[unforeseen]
            self.lessons += bool(unforeseen.any())
