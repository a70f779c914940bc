"""A lossless DC power flow, factorised once."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from gridcommit.solver.validation.tables import Table


class PowerFlow:
    """`ends`: (lines, 2) bus numbers. The first bus of each island is its reference, and takes up any imbalance."""

    def __init__(self, buses: int, ends: Table, reactance: Table) -> None:
        lines = np.arange(len(ends))
        graph = sparse.coo_array((np.ones(len(ends)), tuple(ends.T)), shape=(buses, buses))
        self.island: Table = connected_components(graph, directed=False)[1]
        self.references: Table = np.unique(self.island, return_index=True)[1]
        self._free = np.delete(np.arange(buses), self.references)
        entries = np.tile([1.0, -1.0], len(ends)), (lines.repeat(2), ends.ravel())
        self._incidence = sparse.csr_array(entries, shape=(len(ends), buses))[:, self._free]
        self.susceptance: Table = 1 / reactance
        matrix = sparse.csc_array(self._incidence.T @ sparse.diags_array(self.susceptance) @ self._incidence)
        # The matrix is symmetric, and so sparse that supernodes only slow it. Negative reactances need the pivoting.
        options = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0.1, "relax": 1, "panel_size": 1}
        self._factors = splu(matrix, options={"SymmetricMode": True}, **options) if len(ends) else None

    def flows(self, injections: Table) -> Table:
        """(lines, periods), from the MW that enter at each bus, (buses, periods)."""
        return self.susceptance[:, None] * self._angles_across(injections[self._free])

    def transfer_angles(self, lines: Table) -> Table:
        """(all lines, these lines): the angle across each line when a MW is sent between the ends of one of these.

        Over all lines this is symmetric, so a column serves as a row.
        """
        return self._angles_across(self._incidence[lines].toarray().T)

    def _angles_across(self, injections: Table) -> Table:
        return injections if self._factors is None else np.asarray(self._incidence @ self._factors.solve(injections))
