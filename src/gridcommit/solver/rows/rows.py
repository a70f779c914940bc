"""Coupling rows: a weighted sum of cells that is at least a need, or equals it.

A row weighs cells directly, or through a shape: a weight on each bus's net injection, as a line's shift factors are.
Rows are only ever appended, so a row's number holds in every later `Rows`.
"""

from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from gridcommit.solver.data.arrays import Sparse
from gridcommit.solver.data.entries import Entries
from gridcommit.solver.kernel import Flags, Floats, Ints, Records, record

NOISE = 1e-6
ROW = record(
    # penalty: for each unit missed, infinite if hard. scale: what a price of 1 on output comes to on this row.
    floats="need penalty scale",
    # owner: which island, product, constraint, line or bus. sign: -1 where the row is an upper limit, negated.
    # group: the first of the rows that pay for their worst miss only, as those of one line and period do.
    # parent: the row that this one tightens, else itself. folded: a child stands in for this row.
    ints="kind owner outage sign period group parent folded",
)


class Kind(IntEnum):
    BALANCE = 0  # the only equalities
    SPINNING = 1
    PRODUCT = 2
    CONSTRAINT = 3
    SURPLUS = 4
    LINE = 5


class Batch:
    """New rows, numbered from `first`."""

    def __init__(self, first: int) -> None:
        self.first = self.end = first
        self.direct, self.by_shape = Entries(), Entries()  # over cells, and over shapes × periods
        self._tables = [np.zeros(0, ROW)]

    def rows(self, kind: Kind, need: Floats, **fields: ArrayLike) -> Ints:
        """A row for each element of `need`. By default it is hard, and its period is its place on the last axis."""
        numbers = np.arange(self.end, self.end + need.size).reshape(need.shape)
        table = np.zeros(need.shape, ROW)
        usual = {"penalty": np.inf, "scale": 1, "sign": 1, "period": np.arange(need.shape[-1])}
        for name, value in {"kind": kind, "need": need, "group": numbers, "parent": numbers, **usual, **fields}.items():
            table[name] = value
        self._tables.append(table.ravel())
        self.end += need.size
        return numbers

    def table(self) -> Records:
        return np.concatenate(self._tables)


@dataclass(frozen=True)
class Rows:
    table: Records  # of ROW
    matrix: Sparse  # (rows, cells), without the shapes' weights on dormant quantities
    by_shape: Sparse  # (rows, shapes × periods)
    shapes: Sparse  # (shapes, buses)
    dormant: Flags  # (quantities,)

    def __len__(self) -> int:
        return len(self.table)

    @cached_property
    def need(self) -> Floats:
        return np.ascontiguousarray(self.table["need"])

    @cached_property
    def equal(self) -> Flags:
        return np.asarray(self.table["kind"] == Kind.BALANCE)

    @cached_property
    def lazy(self) -> Flags:
        """Those that a program may leave out until they are broken."""
        return np.asarray(self.table["kind"] >= Kind.SURPLUS)

    @cached_property
    def transposed(self) -> Sparse:
        return self.matrix.T

    @cached_property
    def shared(self) -> bool:
        return bool((self.table["group"] != np.arange(len(self))).any())

    def missed(self, values: Floats) -> Floats:
        """By how much each row falls short at values: (quantities, periods). Negative where it has room."""
        return np.asarray(self.need - self.matrix @ values.ravel())

    def broken(self, values: Floats) -> Ints:
        """The hard rows that `values` miss."""
        missed = self.missed(values)
        return np.flatnonzero(
            (np.where(self.equal, np.abs(missed), missed) > NOISE) & (self.table["penalty"] == np.inf)
        )

    def within_penalties(self, prices: Floats) -> Floats:
        """The nearest prices that give a true bound: a group's add up to no more than its penalty."""
        penalty, group = self.table["penalty"], self.table["group"]
        prices = np.where(self.equal, prices, np.clip(prices, 0, penalty))
        if self.shared:
            total = np.bincount(group, prices)[group]
            over = total > penalty
            prices[over] *= penalty[over] / total[over]
        return prices

    def bus_prices(self, prices: Floats) -> Floats:
        """(buses, periods): what one more MW fed in at each bus earns."""
        by_shape = (self.by_shape.T @ prices).reshape(self.shapes.shape[0], -1)
        priced = np.flatnonzero(by_shape.any(1))
        return np.asarray(self.shapes[priced].T @ by_shape[priced])

    def of_kind(self, kind: Kind, prices: Floats, owners: int, periods: int) -> Floats:
        """(owners, periods): the sum of the prices of these rows."""
        table, total = self.table, np.zeros((owners, periods))
        own = table["kind"] == kind
        np.add.at(total, (table["owner"][own], table["period"][own]), prices[own])
        return total
