"""Flows that are chosen. A link draws at one bus, and feeds what it does not lose to the other."""

import numpy as np

from gridcommit.schema.network import Link
from gridcommit.solver.data.arrays import series_table
from gridcommit.solver.data.quantities import QuantityBuilder


class Links:
    def __init__(self, links: list[Link], table: QuantityBuilder) -> None:
        self.names = {link.name: number for number, link in enumerate(links)}
        low = series_table((link.lowest_mw() for link in links), table.periods)
        high = series_table((link.max_mw for link in links), table.periods)
        self.flow = table.add(low, high, series_table((link.cost_linear for link in links), table.periods))
        table.inject(self.flow, [link.from_bus for link in links], -1.0)
        table.inject(self.flow, [link.to_bus for link in links], np.array([link.efficiency for link in links], float))
