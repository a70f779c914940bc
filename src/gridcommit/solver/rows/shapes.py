"""Weights on the buses' net injections, and what they come to on the cells."""

import numpy as np
from scipy import sparse

from gridcommit.solver.data.arrays import Sparse
from gridcommit.solver.kernel import Flags, Floats, Ints
from gridcommit.solver.system import System


class Shapes:
    """The first are the islands."""

    def __init__(self, system: System, island: Ints) -> None:
        self._system, self.islands = system, int(island.max()) + 1
        self.by_bus: Sparse = sparse.csr_array((np.ones(len(island)), (island, np.arange(len(island)))))
        self.by_quantity: Sparse = self.by_bus @ system.quantities.injection
        self.load: Floats = np.maximum(system.bus_demand, 0).mean(1)  # (buses,)
        self.demand: Floats = self.by_bus @ system.bus_demand  # (shapes, periods)

    def add(self, weights: Floats) -> Ints:
        """weights: (n, buses). Returns their numbers."""
        new, first = sparse.csr_array(weights), len(self.demand)
        self.by_bus = sparse.vstack([self.by_bus, new], format="csr")
        self.by_quantity = sparse.vstack([self.by_quantity, new @ self._system.quantities.injection], format="csr")
        self.demand = np.vstack([self.demand, weights @ self._system.bus_demand])
        return np.arange(first, len(self.demand))

    def on_cells(self, by_shape: Sparse, dormant: Flags) -> Sparse:
        """(rows, cells), for by_shape: (rows, shapes × periods)."""
        periods, awake = self._system.periods, self.by_quantity
        if dormant.any():
            awake = awake @ sparse.diags_array(1.0 * ~dormant)
        shape, period = np.divmod(by_shape.indices.astype(np.int64), periods)
        terms = awake[shape]
        counts = np.diff(terms.indptr)
        cells = terms.indices.astype(np.int64) * periods + period.repeat(counts)
        entries = terms.data * by_shape.data.repeat(counts), cells, terms.indptr[by_shape.indptr]
        return sparse.csr_array(entries, shape=(by_shape.shape[0], len(dormant) * periods))
