"""A sparse matrix, gathered in blocks."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from gridcommit.solver.data.arrays import Sparse


class Entries:
    def __init__(self) -> None:
        self._blocks = [[np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0)]]

    def add(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike = 1.0) -> None:
        """The three are broadcast together. Entries in one place add up."""
        self._blocks.append([part.ravel() for part in np.broadcast_arrays(rows, columns, values)])

    def matrix(self, rows: int, columns: int) -> Sparse:
        row, column, value = (np.concatenate(part) for part in zip(*self._blocks))
        kept = value != 0
        return sparse.csr_array((value[kept], (row[kept], column[kept])), shape=(rows, columns))
