"""Demand that is served only if it pays."""

from gridcommit.schema.plants import Bid
from gridcommit.solver.data.arrays import series_table
from gridcommit.solver.data.quantities import QuantityBuilder
from gridcommit.solver.plants.kind import Range, Terms


class Bids:
    def __init__(self, bids: list[Bid], table: QuantityBuilder) -> None:
        self.names = {bid.name: number for number, bid in enumerate(bids)}
        self._low = series_table((bid.min_mw for bid in bids), table.periods)
        self._high = series_table((bid.max_mw for bid in bids), table.periods)
        self.served = table.add(self._low, self._high, -series_table((bid.price for bid in bids), table.periods))
        table.inject(self.served, [bid.bus for bid in bids], -1.0)

    def output(self, number: int) -> Terms:
        return [(self.served[number], 1.0)]

    def range(self, number: int) -> Range:
        return Range([(self.served[number], -1.0)], -self._high[number], -self._low[number])
