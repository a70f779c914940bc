"""The susceptance matrix, factorised once: flows are one solve, and a line's shift factors another."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from gridcommit.schema.problem import Problem
from gridcommit.schema.topology import line_ends
from gridcommit.solver.data.arrays import Sparse
from gridcommit.solver.kernel import Floats, Ints, kernel

Triangle = tuple[Ints, Ints, Floats]  # rows, columns and values off the diagonal, in the order of elimination


@kernel
def _eliminate(rows: Ints, columns: Ints, values: Floats, table: Floats) -> None:
    for entry in range(len(values)):
        target, source, value = table[rows[entry]], table[columns[entry]], values[entry]
        for case in range(len(target)):
            target[case] -= value * source[case]


class ShiftFactors:
    """The first bus of each island is its reference, and takes up whatever the others leave unbalanced."""

    def __init__(self, problem: Problem) -> None:
        buses = len(problem.buses)
        self.ends: Ints = np.array(line_ends(problem), np.int64).reshape(-1, 2)
        self.susceptance: Floats = 1 / np.array([line.reactance for line in problem.lines], float)
        lines = np.arange(len(self.ends))
        entries = np.tile([1.0, -1.0], len(lines)), (lines.repeat(2), self.ends.ravel())
        incidence = sparse.csr_array(entries, shape=(len(lines), buses))
        self.island: Ints = connected_components(abs(incidence).T @ abs(incidence), directed=False)[1].astype(np.int64)
        self._free = np.ones(buses)
        self._free[np.unique(self.island, return_index=True)[1]] = 0
        incidence = incidence @ sparse.diags_array(self._free)
        matrix = incidence.T @ sparse.diags_array(self.susceptance) @ incidence + sparse.diags_array(1 - self._free)
        # Pivots stay on the diagonal, which keeps the factors sparse, unless a negative reactance makes one tiny.
        lu = splu(sparse.csc_array(matrix), "MMD_AT_PLUS_A", diag_pivot_thresh=0.01, options={"SymmetricMode": True})
        self._pivots: Floats = lu.U.diagonal()[:, None]
        self._lower = _triangle(sparse.tril(lu.L, -1), 1)
        self._upper = _triangle(sparse.diags_array(1 / lu.U.diagonal()) @ sparse.triu(lu.U, 1), -1)
        self._row_of: Ints = lu.perm_r.astype(np.int64)
        self.place: Ints = lu.perm_c.astype(np.int64)  # of each bus among the rows of `transfer`

    def flows(self, injection: Floats) -> Floats:
        """(lines, periods), for the MW that enter at each bus: (buses, periods)."""
        table = np.empty(injection.shape)
        table[self._row_of] = injection * self._free[:, None]
        angles, ends = self._solve(table), self.place[self.ends]
        return self.susceptance[:, None] * (angles[ends[:, 0]] - angles[ends[:, 1]])

    def transfer(self, lines: Ints) -> Floats:
        """(buses, these lines), by `place`: the angles when one MW is sent from one end of each to the other."""
        table, cases = np.zeros((len(self._free), len(lines))), np.arange(len(lines))
        for buses, sign in zip(self.ends[lines].T, (1.0, -1.0)):
            table[self._row_of[buses], cases] = sign * self._free[buses]
        return self._solve(table)

    def of_lines(self, lines: Ints) -> Floats:
        """(these lines, buses): the flow on each for one MW that enters at each bus. The matrix is symmetric."""
        return np.asarray(self.transfer(lines)[self.place].T * self.susceptance[lines, None])

    def _solve(self, table: Floats) -> Floats:
        _eliminate(*self._lower, table)
        table /= self._pivots
        _eliminate(*self._upper, table)
        return table


def _triangle(matrix: Sparse, direction: int) -> Triangle:
    entries = sparse.coo_array(matrix)
    order = np.argsort(direction * entries.row.astype(np.int64), kind="stable")
    return entries.row[order].astype(np.int64), entries.col[order].astype(np.int64), entries.data[order]
