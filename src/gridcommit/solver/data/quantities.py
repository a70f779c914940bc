"""Everything that a schedule decides, as one table with a row for each quantity and a column for each period.

It begins with each unit's output, then each unit's reach (output and reserve together), then each unit's status,
then the reserve products that units hold. The rest belong to linear plants. A cell is one quantity in one period,
numbered along the rows; rules and coupling rows are sparse matrices over the cells.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gridcommit.solver.data.arrays import Sparse
from gridcommit.solver.data.entries import Entries
from gridcommit.solver.kernel import Flags, Floats, Ints


class Rules(NamedTuple):
    """Rows within one plant: matrix @ cells is at least `need`, or equals it."""

    matrix: Sparse
    need: Floats
    equal: Flags


@dataclass(frozen=True)
class Quantities:
    units: int
    first_linear: int
    low: Floats  # (quantities, periods), all finite
    high: Floats
    cost: Floats  # for each MW and period, beside the units' own curves
    injection: Sparse  # (buses, quantities): the MW that each feeds in
    dormant: Flags  # (quantities,): left out, at 0, until the price at its bus calls for it
    unit_rules: Rules
    linear_rules: Rules

    @property
    def output(self) -> slice:
        return slice(0, self.units)

    @property
    def reach(self) -> slice:
        return slice(self.units, 2 * self.units)

    @property
    def on(self) -> slice:
        return slice(2 * self.units, 3 * self.units)

    @property
    def held(self) -> slice:
        return slice(3 * self.units, self.first_linear)

    @property
    def linear(self) -> slice:
        return slice(self.first_linear, len(self.low))

    def cells(self, quantities: ArrayLike) -> Ints:
        return cells(quantities, self.low.shape[1])


def cells(quantities: ArrayLike, periods: int) -> Ints:
    """(..., periods): the cells of these quantities."""
    return np.asarray(quantities, np.int64)[..., None] * periods + np.arange(periods)


class RuleBuilder:
    def __init__(self) -> None:
        self.entries, self._count = Entries(), 0
        self._need, self._equal = [np.empty(0)], [np.empty(0, bool)]

    def rows(self, need: Floats, *, equal: bool = False) -> Ints:
        """A new row for each element of `need`."""
        self._need.append(need.ravel())
        self._equal.append(np.full(need.size, equal))
        self._count += need.size
        return np.arange(self._count - need.size, self._count).reshape(need.shape)

    def build(self, columns: int) -> Rules:
        return Rules(self.entries.matrix(self._count, columns), np.concatenate(self._need), np.concatenate(self._equal))


class QuantityBuilder:
    def __init__(self, buses: dict[str | None, int], periods: int, hours: float) -> None:
        self.buses, self.periods, self.hours = buses, periods, hours
        self.unit_rules, self.linear_rules = RuleBuilder(), RuleBuilder()
        self.count = 0
        self._tables: list[list[Floats]] = []
        self._dormant: list[Flags] = []
        self._injection = Entries()

    def add(self, low: ArrayLike, high: Floats, hourly_cost: ArrayLike = 0.0, *, dormant: bool = False) -> Ints:
        """A new quantity for each row of high: (n, periods)."""
        self._tables.append(list(np.broadcast_arrays(low, high, np.multiply(hourly_cost, self.hours))))
        self._dormant.append(np.full(len(high), dormant))
        self.count += len(high)
        return np.arange(self.count - len(high), self.count)

    def inject(self, quantities: Ints, buses: list[str | None], mw: ArrayLike = 1.0) -> None:
        self._injection.add(np.array([self.buses[name] for name in buses], np.int64), quantities, mw)

    def cells(self, quantities: ArrayLike) -> Ints:
        return cells(quantities, self.periods)

    def build(self, units: int, first_linear: int) -> Quantities:
        low, high, cost = (np.concatenate(part) for part in zip(*self._tables))
        rules = self.unit_rules.build(low.size), self.linear_rules.build(low.size)
        injection = self._injection.matrix(len(self.buses), self.count)
        return Quantities(units, first_linear, low, high, cost, injection, np.concatenate(self._dormant), *rules)
