"""A sparse linear program, gathered in blocks of rows and columns."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import sparse

from gridcommit.solver.data.arrays import Sparse
from gridcommit.solver.kernel import Flags, Floats, Ints

ZERO, ONE = 0, 1  # columns fixed at those values: they stand for whatever is already decided
NO_ROW = -1


class Matrix(NamedTuple):
    """A program without its fixed columns and idle rows."""

    cost: Floats
    low: Floats
    high: Floats
    integer: Flags
    offset: float
    row_low: Floats
    row_high: Floats
    rows: Sparse
    measure: Sparse  # (cells, columns): with `constant`, the value of each cell
    constant: Floats
    kept_columns: Flags  # over the program's columns
    fixed_values: Floats


class Program:
    def __init__(self, cells: int) -> None:
        self._cells = cells
        self._measures: list[list[NDArray[Any]]] = []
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

    def rows(self, where: Flags, low: ArrayLike = -np.inf, high: ArrayLike = np.inf) -> Ints:
        """A new row wherever `where` holds, and NO_ROW elsewhere."""
        index, count = _number(where, self._row_count, NO_ROW)
        self._row_count += count
        self._rows.append([_pick(low, where), _pick(high, where)])
        return index

    def add(self, rows: Ints, columns: Ints, coefficients: ArrayLike = 1.0) -> None:
        """Add terms to rows, broadcasting the three. A column may enter a row once, ONE any number of times."""
        self._entries.append(_terms(rows, columns, coefficients))

    def measure(self, cells: Ints, columns: Ints, coefficients: ArrayLike = 1.0) -> None:
        """Add terms to the values of cells, in the same way."""
        self._measures.append(_terms(cells, columns, coefficients))

    def charge(self, columns: Ints, cost: ArrayLike) -> None:
        where = columns != ZERO
        self._charges.append([columns[where], _pick(cost, where)])

    def matrix(self) -> Matrix:
        low, high, integer = (np.concatenate(part) for part in zip(*self._columns))
        row_low, row_high = (np.concatenate(part) for part in zip(*self._rows))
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
                alone = (np.bincount(rows, minlength=count) == 1)[rows] & ~integer[columns]
                _tighten(low, high, columns[alone], values[alone], row_low[rows[alone]], row_high[rows[alone]])
                kept_rows[rows[alone]] = False
        least = np.bincount(rows, values * np.where(values > 0, low[columns], high[columns]), count)
        most = np.bincount(rows, values * np.where(values > 0, high[columns], low[columns]), count)
        kept_rows &= (least < row_low - 1e-8) | (most > row_high + 1e-8)
        kept = low != high
        kept[ZERO] = True  # HiGHS does not judge a program that has no columns
        column_of, entries = np.cumsum(kept) - 1, kept_rows[rows]
        places = (np.cumsum(kept_rows) - 1)[rows[entries]], column_of[columns[entries]]
        cells, measured, weights = (np.concatenate(part) for part in zip(*self._measures))
        moving, width = kept[measured], np.count_nonzero(kept)
        return Matrix(
            cost=cost[kept],
            low=low[kept],
            high=high[kept],
            integer=integer[kept],
            offset=float((cost * low)[~kept].sum()),
            row_low=row_low[kept_rows],
            row_high=row_high[kept_rows],
            rows=sparse.csr_array((values[entries], places), (np.count_nonzero(kept_rows), width)),
            measure=sparse.csr_array(
                (weights[moving], (cells[moving], column_of[measured[moving]])), (self._cells, width)
            ),
            constant=np.asarray(np.bincount(cells, weights * low[measured] * ~moving, self._cells), float),
            kept_columns=kept,
            fixed_values=low,
        )


def _terms(rows: Ints, columns: Ints, coefficients: ArrayLike) -> list[NDArray[Any]]:
    where = (rows != NO_ROW) & (columns != ZERO) & (np.abs(coefficients) > 1e-9)
    return [_pick(rows, where), _pick(columns, where), _pick(coefficients, where)]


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
