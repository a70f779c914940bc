"""Renewables. Those at one bus with the same prices are pooled: it costs the same whichever is curtailed."""

import numpy as np

from gridcommit.schema.plants import Renewable
from gridcommit.solver.data.arrays import series_table
from gridcommit.solver.data.quantities import QuantityBuilder
from gridcommit.solver.kernel import Floats
from gridcommit.solver.plants.kind import Range, Terms


class Renewables:
    def __init__(self, plants: list[Renewable], named: set[str], table: QuantityBuilder) -> None:
        """`named`: the plants that a rule names, each of which is a pool by itself."""
        self.names = {plant.name: number for number, plant in enumerate(plants)}
        self._low = series_table((plant.min_mw for plant in plants), table.periods)
        self._high = series_table((plant.max_mw for plant in plants), table.periods)
        cost = series_table((plant.cost_linear for plant in plants), table.periods)
        pools: dict[object, int] = {}
        keys = [plant.name if plant.name in named else (plant.bus, row.tobytes()) for plant, row in zip(plants, cost)]
        self._pool = np.array([pools.setdefault(key, len(pools)) for key in keys], np.int64)
        self._pool_low, self._pool_high = np.zeros((2, len(pools), table.periods))
        np.add.at(self._pool_low, self._pool, self._low)
        np.add.at(self._pool_high, self._pool, self._high)
        first = np.unique(self._pool, return_index=True)[1]
        self._quantities = table.add(self._pool_low, self._pool_high, cost[first])
        table.inject(self._quantities, [plants[number].bus for number in first])

    def output(self, number: int) -> Terms:
        return [(self._quantities[self._pool[number]], 1.0)]

    def range(self, number: int) -> Range:
        return Range(self.output(number), self._low[number], self._high[number])

    def write(self, output: Floats, values: Floats) -> None:
        np.add.at(values, self._quantities[self._pool], output)

    def read(self, values: Floats) -> Floats:
        """Each renewable's output, all in a pool being curtailed in the same proportion."""
        span = np.maximum(self._pool_high - self._pool_low, 1e-300)
        used = np.clip((values[self._quantities] - self._pool_low) / span, 0, 1)
        return np.asarray(self._low + used[self._pool] * (self._high - self._low))
