"""What the two decoders share: a whole population repaired at once, with an estimate for each thread."""

from collections.abc import Callable

import numpy as np

from gridcommit.solver.data.copper_plate import CopperPlate
from gridcommit.solver.genetic.estimate import Estimate, estimate_for, merit_order
from gridcommit.solver.kernel import FREE, Flags, Floats
from gridcommit.solver.run import Run

BATCH = 400_000  # unit-periods that a thread decodes between two looks at the stop rules

# Repairs a slice of the population in an estimate, given the commitment that it shows, and fills in their fitness.
Repair = Callable[[Estimate, Flags, slice, Floats], None]


class Decoder:
    def __init__(self, run: Run, plate: CopperPlate) -> None:
        self.run, self.plate, self.merit = run, plate, merit_order(run.system, plate)
        self.movable = (run.system.fleet.fixed == FREE).any(1)

    def repair_all(self, count: int, repair: Repair) -> Floats:
        """The estimated costs of `count` individuals."""
        run, fitness, fixed = self.run, np.empty(count), self.run.system.fleet.fixed
        lanes = min(count, run.threads.count) if count * fixed.size >= run.parameters.sizes.threaded else 1
        batch = max(1, BATCH // fixed.size)

        def work(lane: int) -> None:
            estimate, shown, end = (
                estimate_for(run.system, self.plate),
                np.zeros(fixed.shape, bool),
                count * (lane + 1) // lanes,
            )
            for first in range(count * lane // lanes, end, batch):
                run.check()
                part = slice(first, min(end, first + batch))
                repair(estimate, shown, part, fitness[part])

        run.threads.map(work, range(lanes))
        run.evaluations += count
        return fitness
