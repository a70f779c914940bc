"""Shortfall and surplus, where they are priced: a plant of each at every bus.

On a network they are dormant at first, since a column for every bus would make every line's row dense.
"""

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.solver.data.quantities import QuantityBuilder
from gridcommit.solver.kernel import Floats, Ints


class Imbalance:
    def __init__(self, problem: Problem, demand: Floats, most_made: Floats, table: QuantityBuilder) -> None:
        """demand, most_made: (buses, periods)."""
        self._table_shape = demand.shape
        self.short_buses, self.shortfall = _add(np.maximum(demand, 0), problem.shortfall_penalty, 1.0, table)
        most_surplus = most_made + np.maximum(-demand, 0)
        self.surplus_buses, self.surplus = _add(most_surplus, problem.surplus_penalty, -1.0, table)

    def read(self, values: Floats) -> tuple[Floats, Floats]:
        """Shortfall and surplus, each (buses, periods)."""
        shortfall, surplus = np.zeros((2, *self._table_shape))
        shortfall[self.short_buses], surplus[self.surplus_buses] = values[self.shortfall], values[self.surplus]
        return shortfall, surplus


def _add(most: Floats, penalty: float | None, sign: float, table: QuantityBuilder) -> tuple[Ints, Ints]:
    buses, names = np.flatnonzero(most.any(1) & (penalty is not None)), list(table.buses)
    quantities = table.add(0.0, most[buses], penalty or 0.0, dormant=len(names) > 1)
    table.inject(quantities, [names[bus] for bus in buses], sign)
    return buses, quantities
