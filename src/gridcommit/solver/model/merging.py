"""Identical units as one, whose variables count how many are on, start and stop.

That removes the symmetry which makes branching hopeless. It is exact for units that have no ramp, start-up
or shut-down limit and at most two start costs: they share output evenly, and any counts can be dealt out.
"""

import numpy as np
from scipy import sparse

from gridcommit.solver.data.arrays import Sparse
from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.data.quantities import Quantities
from gridcommit.solver.kernel import FREE, Flags, Floats, Ints, Status


class Merger:
    def __init__(self, fleet: Fleet, identical: list[list[int]], *, relaxed: bool = False) -> None:
        """identical: groups of units that no row tells apart. Unless `relaxed`, they must have no ramps."""
        units, leader = fleet.units, np.arange(len(fleet.units))
        plain = (np.minimum(units["start_mw"], units["stop_mw"]) >= units["high"]) & (
            units["end_tier"] - units["first_tier"] <= 2
        )
        self._groups = [np.array(members) for members in identical if relaxed or plain[members[0]]]
        for members in self._groups:
            leader[members] = members[0]
        self.leaders, self._kind, self.counts = np.unique(leader, return_inverse=True, return_counts=True)
        self.fleet = fleet._replace(
            units=units[self.leaders], available=fleet.available[self.leaders], fixed=fleet.fixed[self.leaders]
        )

    def total(self, table: Flags) -> Floats:
        """table: (units, periods), summed over each kind."""
        totals = np.zeros(self.fleet.fixed.shape)
        np.add.at(totals, self._kind, table)
        return totals

    def share(self, measure: Sparse, constant: Floats, quantities: Quantities) -> tuple[Sparse, Floats]:
        """From the measure of each kind's totals, in its leader's cells, to that of an even share for each unit."""
        if not self._groups:
            return measure, constant
        source, weight = np.arange(len(quantities.low)), np.ones(quantities.low.shape)
        for block in (quantities.output, quantities.reach, quantities.on):
            source[block], weight[block] = block.start + self.leaders[self._kind], 1 / self.counts[self._kind, None]
        entries = weight.ravel(), quantities.cells(source).ravel(), np.arange(weight.size + 1)
        shares = sparse.csr_array(entries, shape=(weight.size, weight.size))
        return shares @ measure, shares @ constant

    def stack(self, shares: Floats) -> Floats:
        """From even shares of being on, (units, periods), to the first units of each kind taking all they can."""
        stacked = shares.copy()
        for members in self._groups:
            stacked[members] = np.clip(shares[members].sum(0) - np.arange(len(members))[:, None], 0, 1)
        return stacked

    def agree(self, status: Status) -> Status:
        """With a status set free wherever the units of a kind differ in it."""
        for members in self._groups:
            status[members] = np.where((status[members] == status[members[0]]).all(0), status[members[0]], FREE)
        return status

    def highest(self, table: Floats) -> Floats:
        highest = table[self.leaders]
        for members in self._groups:
            highest[self._kind[members[0]]] = table[members].max(0)
        return highest

    def deal(self, running: Ints, starts: Ints, stops: Ints, output: Floats) -> tuple[Flags, Floats]:
        """Each unit's status and output, from the counts and the mean output: all (kinds, periods)."""
        on = running[self._kind] > 0
        for members in self._groups:
            kind = self._kind[members[0]]
            on[members] = self._take_turns(kind, starts[kind], stops[kind])
        return on, on * output[self._kind]

    def _take_turns(self, kind: int, starts: Ints, stops: Ints) -> Flags:
        """Stop the units longest on. Start those that are rested but still hot, the nearest to cold first."""
        unit, count = self.fleet.units[kind], self.counts[kind]
        cold_after = self.fleet.tiers["after"][unit["end_tier"] - 1]
        now, held = np.full(count, unit["initial"] > 0), np.full(count, abs(unit["initial"]))
        on = np.empty((count, len(starts)), bool)
        for t in range(len(starts)):
            stopping = np.lexsort((-held, ~now))[: stops[t]]
            starting = np.lexsort((-held, held >= cold_after, held < unit["down"], now))[: starts[t]]
            now[stopping], now[starting], held[stopping], held[starting] = False, True, 0, 0
            on[:, t], held = now, held + 1
        return on
