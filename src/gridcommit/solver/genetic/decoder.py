"""What the two decoders share: a whole population repaired at once, on a board for each thread."""

from collections.abc import Callable

import numpy as np

from gridcommit.solver.genetic.board import Board, board_for, market_for
from gridcommit.solver.kernel import FREE, Flags, Floats
from gridcommit.solver.run import Run

BATCH = 400_000  # unit-periods that a thread decodes between two looks at the stop rules
THREADED_FROM = 8_000

# Repairs a slice of the population on a board, given the commitment that it shows, and fills in their fitness.
Repair = Callable[[Board, Flags, slice, Floats], None]


class Decoder:
    def __init__(self, run: Run) -> None:
        self.run, self.market = run, market_for(run.system)
        self.movable = (run.system.fleet.fixed == FREE).any(1)

    def repair_all(self, count: int, repair: Repair) -> Floats:
        """The estimated costs of `count` individuals."""
        run, fitness, fixed = self.run, np.empty(count), self.run.system.fleet.fixed
        lanes = min(count, run.threads.count) if count * fixed.size >= THREADED_FROM else 1
        batch = max(1, BATCH // fixed.size)

        def work(lane: int) -> None:
            board, shown, end = board_for(run.system), np.zeros(fixed.shape, bool), count * (lane + 1) // lanes
            for first in range(count * lane // lanes, end, batch):
                run.check()
                part = slice(first, min(end, first + batch))
                repair(board, shown, part, fitness[part])

        run.threads.map(work, range(lanes))
        run.evaluations += count
        return fitness
