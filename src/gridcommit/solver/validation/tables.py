"""A problem's values as arrays with a row for each part."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Table = NDArray[Any]


def table(rows: Sequence[Any], absent: float = 0.0) -> Table:
    """(parts, periods) from a series for each part. If none varies it is (parts, 1), which broadcasts."""
    rows = [absent if row is None else row for row in rows]
    periods = next((len(row) for row in rows if isinstance(row, list)), None)
    if periods is None:
        return np.array(rows, float).reshape(-1, 1)
    values = np.empty((len(rows), periods))
    for index, row in enumerate(rows):
        values[index] = row
    return values


def table_of(parts: Sequence[object], key: str, absent: float = 0.0) -> Table:
    return table([getattr(part, key) for part in parts], absent)


def numbers(parts: Sequence[Any]) -> dict[str, int]:
    """Each part's row, by its name."""
    return {part.name: index for index, part in enumerate(parts)}


def outside(values: Table, low: Table | float, high: Table | float, tolerance: float) -> Table:
    """Written so that a NaN is outside every range."""
    return ~((values >= low - tolerance) & (values <= high + tolerance))
