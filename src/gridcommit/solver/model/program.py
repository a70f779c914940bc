"""A sparse linear program, gathered in blocks of rows and columns."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gridcommit.solver.kernel import Flags, Floats, Ints

ZERO, ONE = 0, 1  # columns fixed at those values: they stand for whatever is already decided
NO_ROW = -1


class Matrix(NamedTuple):
    """A program without its fixed columns and idle rows, by rows."""

    cost: Floats
    low: Floats
    high: Floats
    integer: Flags
    offset: float
    row_low: Floats
    row_high: Floats
    starts: NDArray[np.int32]
    columns: NDArray[np.int32]
    values: Floats
    kept_columns: Flags  # over the program's columns
    fixed_values: Floats
    kept_rows: Flags  # over the program's rows


class Program:
    def __init__(self) -> None:
        self._columns: list[list[NDArray[Any]]] = []
        self._rows: list[list[NDArray[Any]]] = []
        self._entries: list[list[NDArray[Any]]] = []
        self._charges: list[list[NDArray[Any]]] = []
        self._column_count = self._row_count = 0
        self.columns(np.ones(2, bool), low=[0.0, 1.0], high=[0.0, 1.0])

    def columns(self, where: Flags, low: ArrayLike = 0.0, high: ArrayLike = np.inf, integer: bool = False) -> Ints:
        """A new column wherever `where` holds, and ZERO elsewhere."""
        index, count = _number(where, self._column_count, ZERO)
        self._column_count += count
        self._columns.append([_pick(low, where), _pick(high, where), np.full(count, integer)])
        return index

    def rows(self, where: Flags, low: ArrayLike = -np.inf, high: ArrayLike = np.inf, priced: bool = False) -> Ints:
        """A new row wherever `where` holds, and NO_ROW elsewhere. A priced row is kept for its dual value."""
        index, count = _number(where, self._row_count, NO_ROW)
        self._row_count += count
        self._rows.append([_pick(low, where), _pick(high, where), np.full(count, priced)])
        return index

    def add(self, rows: Ints, columns: Ints, coefficients: ArrayLike = 1.0) -> None:
        """Add terms to rows, broadcasting the three. A column may enter a row once, ONE any number of times."""
        where = (rows != NO_ROW) & (columns != ZERO) & (np.abs(coefficients) > 1e-9)
        self._entries.append([_pick(rows, where), _pick(columns, where), _pick(coefficients, where)])

    def charge(self, columns: Ints, cost: ArrayLike) -> None:
        where = columns != ZERO
        self._charges.append([columns[where], _pick(cost, where)])

    def matrix(self) -> Matrix:
        low, high, integer = (np.concatenate(part) for part in zip(*self._columns))
        row_low, row_high, priced = (np.concatenate(part) for part in zip(*self._rows))
        rows, columns, values = (np.concatenate(part) for part in zip(*self._entries))
        charged, charges = (np.concatenate(part) for part in zip(*self._charges))
        cost, count = np.bincount(charged, charges, len(low)), len(row_low)
        kept_rows = np.ones(count, bool)
        for tighten in (True, False):
            free = (low != high)[columns]
            constant = np.bincount(rows[~free], values[~free] * low[columns[~free]], count)
            row_low, row_high = row_low - constant, row_high - constant
            rows, columns, values = rows[free], columns[free], values[free]
            if tighten:
                alone = ((np.bincount(rows, minlength=count) == 1) & ~priced)[rows] & ~integer[columns]
                _tighten(low, high, columns[alone], values[alone], row_low[rows[alone]], row_high[rows[alone]])
                kept_rows[rows[alone]] = False
        least = np.bincount(rows, values * np.where(values > 0, low[columns], high[columns]), count)
        most = np.bincount(rows, values * np.where(values > 0, high[columns], low[columns]), count)
        kept_rows &= priced | (least < row_low - 1e-8) | (most > row_high + 1e-8)
        entries = np.flatnonzero(kept_rows[rows])
        entries = entries[np.argsort(rows[entries], kind="stable")]
        kept = low != high
        kept[ZERO] = True  # HiGHS does not judge a program that has no columns
        return Matrix(
            cost=cost[kept],
            low=low[kept],
            high=high[kept],
            integer=integer[kept],
            offset=float((cost * low)[~kept].sum()),
            row_low=row_low[kept_rows],
            row_high=row_high[kept_rows],
            starts=np.r_[0, np.cumsum(np.bincount(rows, minlength=count)[kept_rows])].astype(np.int32),
            columns=(np.cumsum(kept) - 1)[columns[entries]].astype(np.int32),
            values=values[entries],
            kept_columns=kept,
            fixed_values=low,
            kept_rows=kept_rows,
        )


def _tighten(low: Floats, high: Floats, columns: Ints, values: Floats, row_low: Floats, row_high: Floats) -> None:
    """Turn rows of one term into bounds."""
    np.maximum.at(low, columns, np.where(values > 0, row_low, row_high) / values)
    np.minimum.at(high, columns, np.where(values > 0, row_high, row_low) / values)
    np.copyto(high, low, where=np.abs(high - low) < 1e-7)


def _number(where: Flags, first: int, elsewhere: int) -> tuple[Ints, int]:
    index, count = np.full(where.shape, elsewhere), int(np.count_nonzero(where))
    index[where] = np.arange(first, first + count)
    return index, count


def _pick(values: ArrayLike, where: Flags) -> NDArray[Any]:
    if np.ndim(values) == 0:
        return np.full(np.count_nonzero(where), values)
    return np.asarray(np.broadcast_to(values, where.shape)[where])


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """Item n repeated counts[n] times, and the number of each repeat: [2, 0, 1] gives [0, 0, 2] and [0, 1, 0]."""
    items = np.repeat(np.arange(len(counts)), counts)
    return items, np.arange(len(items)) - (np.cumsum(counts) - counts)[items]


def shifted(table: NDArray[Any], periods: int, fill: ArrayLike = ZERO) -> NDArray[Any]:
    """table: (units, periods) as it was that many periods earlier; later, if negative."""
    moved = np.empty_like(table)
    moved[:] = fill
    if periods > 0:
        moved[:, periods:] = table[:, :-periods]
    else:
        moved[:, : periods or None] = table[:, -periods:]
    return moved
