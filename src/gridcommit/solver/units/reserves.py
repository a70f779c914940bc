"""Reserve products as prices on a unit's room, so that its best plan can be found as if there were none.

At any price of room, being on is credited with all that the products would pay above it. That never understates what
a plan earns, so the bound stays true. The price chosen is the one at which a unit free of ramps earns just that.
"""

import numpy as np

from gridcommit.solver.data.arrays import spread
from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.kernel import Floats
from gridcommit.solver.plants.holdings import UnitProducts
from gridcommit.solver.units.ramped import Prices


class Room:
    """That of one direction. Its tables are (products, providing units, periods), the best paid first."""

    def __init__(self, fleet: Fleet, products: UnitProducts, earnings: Floats) -> None:
        """earnings: (quantities, periods)."""
        self._fleet, self._products = fleet, products
        paid = np.where(products.quantity[..., None] >= 0, earnings[products.quantity], 0.0)
        self._order = np.argsort(-paid, axis=0, kind="stable")
        self._paid = np.take_along_axis(paid, self._order, 0)
        self._amount = np.zeros(paid.shape)
        left, providers = products.ramp[..., None] * np.ones(paid.shape), np.arange(paid.shape[1])[:, None]
        for product, amount, price in zip(self._order, self._amount, self._paid):
            counted = products.minutes[:, None, None] >= products.minutes[product]
            most = np.minimum(products.most[product, providers], np.where(counted, left, np.inf).min(0))
            amount[:] = most * (price > 0)
            left -= counted * amount

    def price(self, prices: Prices) -> None:
        """Change the units' prices in place."""
        units, upward = self._products.units, self._products.upward
        low, most, room = self._fleet.units["low"][units, None], self._fleet.available[units], self._amount.cumsum(0)
        if upward:
            forgone = prices.output[units] - self._slope(most - room + 1e-9)
        else:
            forgone = self._slope(low + room - 1e-9) - prices.output[units]
        forgone[room > most - low] = np.inf
        price = np.where(self._amount > 0, np.minimum(self._paid, forgone), 0).max(0, initial=0)
        prices.on[units] += (self._amount * np.maximum(self._paid - price, 0)).sum(0)
        prices.output[units] += -price if upward else price
        if upward:
            prices.reach[units] += price
        else:
            prices.on[units] -= price * low

    def hold(self, output: Floats, reach: Floats, values: Floats) -> None:
        """Enter in values: (quantities, periods) what the room of these plans holds."""
        products, units = self._products, self._products.units
        room = (
            reach[units] - output[units] if products.upward else output[units] - self._fleet.units["low"][units, None]
        )
        held = np.empty(self._amount.shape)
        np.put_along_axis(held, self._order, np.clip(room - self._amount.cumsum(0) + self._amount, 0, self._amount), 0)
        values[products.quantity[products.quantity >= 0]] = held[products.quantity >= 0]

    def _slope(self, mw: Floats) -> Floats:
        """The marginal cost at mw: (products, providing units, periods)."""
        units, pieces = self._fleet.units[self._products.units], self._fleet.pieces
        unit, place = spread(units["end_piece"] - units["first_piece"])
        start, slope = np.full((2, len(units), place.max(initial=0) + 1), np.inf)
        own = pieces[units["first_piece"][unit] + place]
        slope[:, 0], start[unit, place], slope[unit, place] = 0, own["start"], own["slope"]
        piece = (start[:, None, 1:] < mw[..., None]).sum(-1)
        return np.asarray(slope[np.arange(len(units))[:, None], piece])
