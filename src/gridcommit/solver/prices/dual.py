"""The Lagrangian dual: balance and reserve are priced rather than enforced.

At any prices within the penalties, the units' best plans, the renewables' best outputs and the value of
demand and reserve add up to a lower bound. Leaving ramps out of the plans only lowers it.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from gridcommit.solver.kernel import Floats
from gridcommit.solver.prices.ramped import Prices
from gridcommit.solver.prices.response import Responder, Response
from gridcommit.solver.run import Run

ROUNDING = 1e-12  # of the terms' magnitudes: taken off, so that cancellation cannot lift the bound


class Point(NamedTuple):
    prices: Floats  # (2, periods): of energy and of reserve
    bound: float
    slope: Floats  # (2, periods): MW of demand and of reserve left unmet, a subgradient
    response: Response


def earnings(prices: Floats) -> Prices:
    return Prices(prices[0] - prices[1], prices[1].copy())


class Dual:
    def __init__(self, run: Run) -> None:
        system, ones = run.system, np.ones(len(run.system.demand))
        self.run, self.respond = run, Responder(system.fleet, run.threads)
        self.lowest = np.array([-system.penalties.surplus * ones, 0 * ones])
        self.highest = np.array(
            [system.penalties.shortfall * ones, np.where(system.reserve > 0, system.penalties.reserve, 0)]
        )
        self.recent: deque[Point] = deque(maxlen=int(np.clip(2_000_000 // system.fleet.fixed.size, 2, 12)))
        self.best: Point | None = None

    def evaluate(self, prices: Floats, *, ramps: bool = True) -> Point:
        run, system, green = self.run, self.run.system, self.run.system.renewables
        run.check()
        prices = np.clip(prices, self.lowest, self.highest)
        response = self.respond(earnings(prices), ramps=ramps)
        margin = green.price[:, None] - prices[0]
        pooled = np.where(margin < 0, green.high, green.low)
        terms = np.concatenate(
            [response.value, (margin * pooled).sum(0), prices[0] * system.demand, prices[1] * system.reserve]
        )
        output, reach = response.output.sum(0), response.reach.sum(0)
        scale = np.abs(terms).sum() + (np.abs(prices).sum(0) * reach).sum()
        slope = np.array([system.demand - output - pooled.sum(0), system.reserve - reach + output])
        point = Point(prices, float(terms.sum() - ROUNDING * scale), slope, response)
        self.recent.append(point)
        if self.best is None or point.bound > self.best.bound:
            self.best = point
            run.prove(point.bound)
        return point
