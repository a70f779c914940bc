"""The paper's decoder: a unit's key is its priority."""

import numpy as np

from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.genetic.decoder import Decoder
from gridcommit.solver.genetic.estimate import Estimate, MeritOrder
from gridcommit.solver.genetic.priority_list import Coverage, coverage_for, follow_list
from gridcommit.solver.genetic.repair import cover, load, total_cost, unload
from gridcommit.solver.kernel import Flags, Floats, Ints, kernel
from gridcommit.solver.run import Run
from gridcommit.solver.units.ranges import fleet_ranges


@kernel
def _decode(
    fleet: Fleet,
    merit: MeritOrder,
    estimate: Estimate,
    shown: Flags,
    start: Coverage,
    coverage: Coverage,
    order: Ints,
    on: Flags,
    fitness: Floats,
) -> None:
    for n in range(len(on)):
        for t in range(on.shape[2]):
            need = merit.needs[t]
            coverage.short[t], coverage.room[t] = start.short[t] + need.extra_reach, start.room[t] - need.extra_floor
        for i in range(on.shape[1]):
            for t in range(on.shape[2]):
                coverage.reach[i, t] = start.reach[i, t]
        follow_list(fleet, coverage, order[n], on[n], merit.needs[0].weight)
        load(fleet, merit, estimate, on[n], shown)
        cover(fleet, merit, estimate, order[n], shown)
        fitness[n] = total_cost(fleet, merit, estimate, shown)
        unload(shown, on[n])


class PriorityDecoder(Decoder):
    """Commits base units first and the rest by descending key, then decommits by ascending key."""

    def __init__(self, run: Run, resting: Flags) -> None:
        """resting: (units, periods), a legal commitment with as little on as may be."""
        super().__init__(run, run.system.plate)
        self._resting, self.base = resting, _base_units(run)
        system, ranges = run.system, fleet_ranges(run.system.fleet, resting)
        self._start = start = coverage_for(*resting.shape)
        start.reach[:] = ranges["reach"]
        plate, lowest = system.plate, system.fleet.units["low"][:, None] * resting
        start.short[:] = plate.demand + plate.reserve - plate.offers.high.sum(0) - start.reach.sum(0)
        start.room[:] = plate.demand - plate.offers.low.sum(0) - lowest.sum(0)

    def __call__(self, keys: Floats) -> Floats:
        return self.decode(keys)[1]

    def decode(self, keys: Floats) -> tuple[Flags, Floats]:
        """keys: (individuals, units). Returns on: (individuals, units, periods) and estimated costs."""
        candidates = np.flatnonzero(self.movable)
        order = candidates[np.argsort(-(keys + self.base)[:, candidates], axis=1, kind="stable")]
        on = np.repeat(self._resting[None], len(keys), axis=0)

        def repair(estimate: Estimate, shown: Flags, part: slice, fitness: Floats) -> None:
            coverage = coverage_for(*shown.shape)
            _decode(
                self.run.system.fleet,
                self.merit,
                estimate,
                shown,
                self._start,
                coverage,
                order[part],
                on[part],
                fitness,
            )

        return on, self.repair_all(len(on), repair)


def _base_units(run: Run) -> Flags:
    """Those named so; and, unless named otherwise, the cheapest that the lowest demand keeps fully loaded."""
    system = run.system
    order = np.argsort(system.full_load_price, kind="stable")
    lowest = (system.plate.demand + system.plate.reserve - system.plate.offers.high.sum(0)).min()
    base = np.zeros(len(order), bool)
    base[order] = np.cumsum(system.fleet.units["high"][order]) <= lowest
    hints = (unit.base_unit for unit in run.task.problem.units)
    return np.array([chosen if hint is None else hint for hint, chosen in zip(hints, base)])
