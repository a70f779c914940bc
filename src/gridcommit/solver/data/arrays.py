"""Small tools for tables that have a column for each period."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gridcommit.solver.kernel import Flags, Floats, Ints

Sparse = Any  # a compressed sparse row array of scipy


def series_table(series: Iterable[float | list[float]], periods: int) -> Floats:
    """A row for each series, a single number standing for all periods."""
    given = list(series)
    table = np.empty((len(given), periods))
    for row, values in zip(table, given):
        row[:] = values
    return table


def spread(counts: Ints) -> tuple[Ints, Ints]:
    """Item n repeated counts[n] times, and the number of each repeat: [2, 0, 1] gives [0, 0, 2] and [0, 1, 0]."""
    items = np.repeat(np.arange(len(counts)), counts)
    return items, np.arange(len(items)) - (np.cumsum(counts) - counts)[items]


def shifted(table: NDArray[Any], periods: int, fill: ArrayLike = 0) -> NDArray[Any]:
    """table: (rows, periods) as it was that many periods earlier; later, if negative."""
    moved = np.empty_like(table)
    moved[:] = fill
    if periods > 0:
        moved[:, periods:] = table[:, :-periods]
    else:
        moved[:, : periods or None] = table[:, -periods:]
    return moved


def near(marked: Flags, distance: Ints | int) -> Flags:
    """marked: (rows, periods), and the periods within each row's distance of a mark."""
    periods, distance = np.arange(marked.shape[1]), np.reshape(distance, (-1, 1))
    last = np.maximum.accumulate(np.where(marked, periods, -np.inf), axis=1)
    coming = np.minimum.accumulate(np.where(marked, periods, np.inf)[:, ::-1], axis=1)[:, ::-1]
    return np.asarray(np.minimum(periods - last, coming - periods) <= distance)


def padded(values: Floats, length: int) -> Floats:
    """With zeros at the end, as the prices of rows that were found later."""
    return values if len(values) == length else np.r_[values, np.zeros(length - len(values))]
