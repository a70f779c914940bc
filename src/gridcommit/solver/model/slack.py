"""The columns through which a program may miss its coupling rows."""

import math
from collections.abc import Callable

import numpy as np

from gridcommit.solver.data.arrays import Sparse
from gridcommit.solver.data.entries import Entries
from gridcommit.solver.kernel import Flags, Floats, Ints
from gridcommit.solver.rows.rows import Rows

BALANCE_WEIGHT = 2.0  # any other rule is the cheaper way out, so that it shows as what it is


class Slack:
    """A column for each group of rows that has a penalty; and for hard rows too, given a `hard_price` for each MW."""

    counts_costs = True

    def __init__(self, hard_price: float = math.inf) -> None:
        self.hard_price = hard_price
        self._column_of: dict[int, int] = {}

    def columns(self, rows: Rows, numbers: Ints, first: int) -> tuple[Floats, Sparse]:
        """The costs of new columns, numbered from `first`, and all slack columns' entries in these rows."""
        entries = Entries()
        costs = self._enter(rows, numbers, first, entries)
        return costs, entries.matrix(len(numbers), first + len(costs))

    def prices(self, rows: Rows, numbers: Ints) -> Floats:
        """What it costs to miss each of these rows."""
        table = rows.table[numbers]
        hard = self.hard_price * np.where(rows.equal[numbers], BALANCE_WEIGHT, np.minimum(table["scale"], 1e3))
        return np.where(table["penalty"] < np.inf, table["penalty"], hard)

    def _enter(self, rows: Rows, numbers: Ints, first: int, entries: Entries) -> Floats:
        prices, costs = self.prices(rows, numbers), list[float]()
        soft = np.flatnonzero(prices < np.inf)
        groups = rows.table["group"][numbers[soft]].tolist()
        for group, price in zip(groups, prices[soft].tolist()):
            if group not in self._column_of:
                self._column_of[group] = first + len(costs)
                costs.append(price)
        entries.add(soft, np.array([self._column_of[group] for group in groups], np.int64))
        both_ways = soft[rows.equal[numbers[soft]]]
        entries.add(both_ways, first + len(costs) + np.arange(len(both_ways)), -1.0)
        return np.append(costs, prices[both_ways])


class Misses(Slack):
    """Nothing costs anything, but to miss a hard row in one of these periods."""

    counts_costs = False

    def __init__(self, during: Flags) -> None:
        super().__init__(1.0)
        self._during = during

    def prices(self, rows: Rows, numbers: Ints) -> Floats:
        table = rows.table[numbers]
        return np.where((table["penalty"] == np.inf) & self._during[table["period"]], super().prices(rows, numbers), 0)


class TrustRegion(Slack):
    """Each row can also be bought and sold at the edges of a range, which keeps its price within that range."""

    def __init__(self, hard_price: float, edges: Callable[[], tuple[Floats, Floats]]) -> None:
        """edges: gives the lowest and highest price of every row."""
        super().__init__(hard_price)
        self._edges = edges
        self.trades = np.empty((0, 2), np.int64)  # the columns that buy and sell
        self.rows = np.empty(0, np.int64)  # the row of each pair

    def costs(self, rows: Rows, numbers: Ints) -> Floats:
        """(these rows, 2). An edge beyond what the row's price can be is put out of reach."""
        lowest, highest = (edge[numbers] for edge in self._edges())
        most, equal = self.prices(rows, numbers), rows.equal[numbers]
        buying, selling = (
            np.where(highest < most, highest, 2 * most + 1),
            np.where(equal | (lowest > 0), -lowest, most + 1),
        )
        return np.column_stack([buying, selling])

    def _enter(self, rows: Rows, numbers: Ints, first: int, entries: Entries) -> Floats:
        costs = super()._enter(rows, numbers, first, entries)
        columns = first + len(costs) + np.arange(2 * len(numbers)).reshape(-1, 2)
        entries.add(np.arange(len(numbers))[:, None], columns, [1.0, -1.0])
        self.trades, self.rows = np.r_[self.trades, columns], np.r_[self.rows, numbers]
        return np.append(costs, self.costs(rows, numbers))
