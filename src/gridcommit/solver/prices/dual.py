"""The Lagrangian dual: the coupling rows are priced rather than enforced.

At any prices within the penalties, the plants' best answers and the value of the rows' needs add up to a lower bound.
Leaving out rows, or the units' ramps, only lowers it.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from gridcommit.solver.data.arrays import padded
from gridcommit.solver.kernel import Flags, Floats, Status
from gridcommit.solver.prices.linear import LinearResponder
from gridcommit.solver.rows.rows import Rows
from gridcommit.solver.run import Run
from gridcommit.solver.units.ramped import Prices
from gridcommit.solver.units.reserves import Room
from gridcommit.solver.units.response import Responder, Response

ROUNDING = 1e-12  # of the terms' magnitudes: taken off, so that cancellation cannot lift the bound
_NONE = np.empty((0, 0))


class Point(NamedTuple):
    prices: Floats  # (rows,)
    value: float  # a bound, but for what dormant plants would gain
    slope: Floats  # (rows,): by how much the answers miss each row, a subgradient
    values: Floats  # (quantities, periods): the answers; on a plain system, of the linear plants only
    earnings: Floats  # (quantities, periods): what each earns, less what it costs
    response: Response
    dormant: Flags  # (quantities,): those left out


class Dual:
    def __init__(self, run: Run, held: Status | None = None) -> None:
        """With statuses `held`, as in a dispatch, it records no bound on the problem."""
        system, parameters = run.system, run.parameters
        self.run, self.held = run, held
        self._units = Responder(system.fleet, run.threads, parameters.sizes.threaded)
        self._linear = LinearResponder(system, run.threads, parameters.sizes.rules_in_a_program)
        kept = np.clip(parameters.sizes.remembered // system.quantities.low.size, 2, parameters.ascent.most_recent)
        self.recent: deque[Point] = deque(maxlen=int(kept))
        self.bound = -np.inf
        self._supplied = np.asarray(system.quantities.injection.sum(0)).ravel()[system.quantities.linear]

    def evaluate(self, prices: Floats, *, ramps: bool = True) -> Point:
        rows = self.run.coupling.rows
        if self.held is None:
            self.run.check()
        prices = rows.within_penalties(padded(prices, len(rows)))
        earnings = self.earnings(prices, rows)
        response = self.respond(earnings, ramps=ramps)
        values, worth = np.zeros(earnings.shape), prices * rows.need
        terms = np.concatenate([response.value, self._linear(earnings, values), worth])
        value = float(terms.sum()) - ROUNDING * float(np.abs(terms).sum())
        point = Point(prices, value, self._slope(rows, response, values), values, earnings, response, rows.dormant)
        # Whole tables that stayed alive would push the next pass out of the processor's cache.
        self.recent.append(point._replace(earnings=_NONE, values=_NONE if self.run.system.plain else values))
        if not rows.dormant.any():
            self._prove(point, value)
        return point

    def earnings(self, prices: Floats, rows: Rows | None = None) -> Floats:
        """(quantities, periods)."""
        rows, quantities = rows or self.run.coupling.rows, self.run.system.quantities
        cost = quantities.cost
        if self.run.system.plain:  # its two rows weigh all units alike, which needs no matrix
            (energy, reserve), table = prices.reshape(2, -1), np.empty(cost.shape)
            np.subtract(energy - reserve, cost[quantities.output], out=table[quantities.output])
            table[quantities.reach], table[quantities.on] = reserve, 0
            table[quantities.linear] = self._supplied[:, None] * energy - cost[quantities.linear]
            return table
        earnings: Floats = (rows.transposed @ padded(prices, len(rows))).reshape(cost.shape)
        earnings -= cost
        return earnings

    def respond(self, earnings: Floats, *, ramps: bool = True) -> Response:
        """The units' best plans. Their rows of `earnings` come to include the reserve products."""
        system = self.run.system
        prices = unit_prices(self.run, earnings)
        self._rooms = [Room(system.fleet, products, earnings) for products in system.plants.holdings.of_units]
        for room in self._rooms:
            room.price(prices)
        return self._units(prices, ramps=ramps, fixed=self.held)

    def _slope(self, rows: Rows, response: Response, values: Floats) -> Floats:
        """Also enters the units' answers in `values`, unless the system is plain."""
        quantities = self.run.system.quantities
        if self.run.system.plain:
            made, reach = response.output.sum(0), response.reach.sum(0)
            met: Floats = np.concatenate([made + self._supplied @ values[quantities.linear], reach - made])
            return rows.need - met
        values[quantities.output], values[quantities.reach] = response.output, response.reach
        values[quantities.on] = response.on
        for room in self._rooms:
            room.hold(response.output, response.reach, values)
        return rows.missed(values)

    def certify(self, point: Point) -> float:
        """Turn a point's value into a bound, and wake the dormant plants that it calls for."""
        coupling = self.run.coupling
        gains = coupling.gains(point.prices, point.dormant)
        bound = point.value - float(gains.sum())
        self._prove(point, bound)
        if gains.any():
            coupling.wake(gains)
        return bound

    def _prove(self, point: Point, bound: float) -> None:
        if bound > self.bound:
            self.bound = bound
            if self.held is None:
                self.run.prove_by_prices(bound, point.prices)


def unit_prices(run: Run, earnings: Floats) -> Prices:
    quantities = run.system.quantities
    return Prices(earnings[quantities.output], earnings[quantities.reach], earnings[quantities.on])
