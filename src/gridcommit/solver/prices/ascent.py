"""Rough prices, quickly: each has its own step, which grows while its slope keeps its sign (Rprop)."""

import numpy as np

from gridcommit.solver.kernel import OFF, Floats
from gridcommit.solver.prices.dual import Dual, Point
from gridcommit.solver.system import System

GROW, SHRINK = 1.2, 0.6


def merit_prices(system: System) -> Floats:
    """(2, periods): the full-load price of the last unit that demand needs, and nothing for reserve."""
    order = np.argsort(system.full_load_price, kind="stable")
    supply = np.cumsum((system.fleet.available * (system.fleet.fixed != OFF))[order], axis=0)
    last = np.minimum((supply < system.demand - system.renewables.high.sum(0)).sum(0), len(order) - 1)
    return np.array([system.full_load_price[order[last]], np.zeros(len(last))])


def ascend(dual: Dual, prices: Floats, first_step: float, passes: int, *, ramps: bool) -> Point:
    """The best point of a climb from `prices`, with steps that begin at this fraction of the energy price."""
    system = dual.run.system
    size = np.maximum(np.abs(prices[0]), 0.2 * system.typical_price)
    step, heading = first_step * np.array([size, size / 2]), np.zeros(prices.shape)
    point = best = dual.evaluate(prices, ramps=ramps)
    for _ in range(passes):
        sign = np.sign(point.slope)
        sign[(point.prices <= dual.lowest) & (sign < 0) | (point.prices >= dual.highest) & (sign > 0)] = 0
        step = np.minimum(step * np.where(sign * heading > 0, GROW, np.where(sign * heading < 0, SHRINK, 1)), size)
        heading = sign
        point = dual.evaluate(point.prices + step * sign, ramps=ramps)
        best = max(best, point, key=lambda found: found.bound)
    return best
