"""Fold a line's limit into each unit that could break it alone.

Priced as it stands, the limit lets a 1,300 MW unit behind a 400 MW line run a third on, and pay a third of its fixed
cost: a gap that no search can close. So the unit gets a row of its own, output ≤ 400 × on. It is in the line's group,
and any overload is still paid for once. The 400 is what is left if all else, shedding too, does its best for the line.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from gridcommit.solver.kernel import Flags, Floats, Ints
from gridcommit.solver.rows.rows import Batch, Kind
from gridcommit.solver.rows.shapes import Shapes
from gridcommit.solver.system import System


class Folds(NamedTuple):
    """For each fold: weight × output ≤ room × on."""

    row: Ints  # which of the rows given it comes from
    unit: Ints
    weight: Floats
    room: Floats
    whole: Flags  # for each row given: its one fold says all that it does, shedding aside
    scale: Floats  # for each row given: 1 over its largest weight


class Folder:
    def __init__(self, system: System, shapes: Shapes) -> None:
        self._system, self._shapes = system, shapes

    def find(self, shape: Ints, sign: Ints, period: Ints, room: Floats) -> Folds:
        """For rows that say: sign × shape @ injections ≤ room."""
        quantities, count = self._system.quantities, len(shape)
        terms = self._shapes.by_quantity[shape].tocoo()
        row, quantity, weight = terms.row, terms.col, terms.data * sign[terms.row]
        low, high = quantities.low[quantity, period[row]], quantities.high[quantity, period[row]]
        left = room - np.bincount(row, weight * np.where(weight > 0, low, high), count)
        folds = (quantity < quantities.units) & (weight * high > left[row]) & (left[row] > 0)
        plants = np.bincount(row, (high > low) & ~quantities.dormant[quantity], count)
        whole = (plants == 1) & (np.bincount(row, folds, count) == 1)
        largest = np.full(count, 1e-3)
        np.maximum.at(largest, row, np.abs(weight))
        return Folds(row[folds], quantity[folds], weight[folds], left[row[folds]], whole, 1 / largest)

    def add(self, folds: Folds, fields: Mapping[str, Any], batch: Batch) -> None:
        """fields: those of each fold's parent."""
        system, period = self._system, fields["period"]
        rows, unit = batch.rows(Kind.LINE, np.zeros(len(period)), **fields), folds.unit.astype(np.int64)
        batch.direct.add(rows, unit * system.periods + period, -folds.weight)
        batch.direct.add(rows, (system.quantities.on.start + unit) * system.periods + period, folds.room)
