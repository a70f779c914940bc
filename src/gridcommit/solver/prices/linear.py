"""The linear plants' answer to prices: a sign, or a small program for those with rules of their own."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from gridcommit.solver.data.arrays import Sparse
from gridcommit.solver.kernel import Floats, Ints, Threads
from gridcommit.solver.model.highs import load, money_scale, new_highs, run_highs
from gridcommit.solver.system import System


class Block:
    """Rules that share no cell with any others, as a program."""

    def __init__(self, system: System, numbers: Ints) -> None:
        quantities, rules = system.quantities, system.quantities.linear_rules
        matrix, self._need, self._equal = rules.matrix[numbers], rules.need[numbers], rules.equal[numbers]
        self._cells, self._scale = np.unique(matrix.indices), money_scale(system.typical_price)
        matrix = matrix[:, self._cells]
        self._transposed, self._highs = matrix.T.tocsr(), new_highs({"presolve": "off"})
        low, high = (table.ravel()[self._cells] for table in (quantities.low, quantities.high))
        load(self._highs, 0 * low, low, high, matrix, self._need, np.where(self._equal, self._need, np.inf))

    def price(self, earnings: Floats, best: Floats) -> float:
        """Add its rules' prices to `earnings`, and enter its `best` values. Returns what the rules are worth."""
        cells = self._cells
        self._highs.changeColsCost(
            len(cells), np.arange(len(cells), dtype=np.int32), -self._scale * earnings.take(cells)
        )
        outcome = run_highs(self._highs, self._scale)
        if not outcome.finished:
            return 0.0
        prices = np.where(self._equal, outcome.duals, np.maximum(outcome.duals, 0))
        earnings.flat[cells] += self._transposed @ prices
        best.flat[cells] = outcome.solution
        return float(prices @ self._need)


class LinearResponder:
    def __init__(self, system: System, threads: Threads, block_size: int) -> None:
        self._quantities, self._threads = system.quantities, threads
        blocks = [Block(system, numbers) for numbers in _apart(system.quantities.linear_rules.matrix, block_size)]
        self._lanes = [blocks[lane :: threads.count] for lane in range(min(threads.count, len(blocks)))]

    def __call__(self, earnings: Floats, values: Floats) -> Floats:
        """Enter their best values, and return terms whose sum no plan of theirs costs less than.

        Their own rules are priced too, and earnings: (quantities, periods) changed to match. The terms then hold
        whatever the program's tolerances, or if it fails.
        """
        quantities, linear = self._quantities, self._quantities.linear
        worth: list[list[float]] = []
        if self._lanes:
            best = np.full(values.shape, np.nan)
            worth = self._threads.map(lambda lane: [block.price(earnings, best) for block in lane], self._lanes)
        values[linear] = np.where(earnings[linear] > 0, quantities.high[linear], quantities.low[linear])
        terms = -(earnings[linear] * values[linear]).sum(1)
        if self._lanes:
            np.copyto(values, best, where=~np.isnan(best))
        return np.concatenate([terms, *worth])


def _apart(rules: Sparse, size: int) -> list[Ints]:
    """The rules' numbers in blocks of about that size, with those that share a cell in one block."""
    if not rules.shape[0]:
        return []
    named = sparse.csr_array((np.ones(rules.nnz), rules.indices, rules.indptr), shape=rules.shape)
    plant = connected_components(named @ named.T, directed=False)[1]
    counts = np.bincount(plant)
    block = ((np.cumsum(counts) - counts) // size)[plant]
    return [np.flatnonzero(block == number) for number in np.unique(block)]
