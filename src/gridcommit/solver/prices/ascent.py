"""Rough prices, quickly: each has its own step, which grows while its slope keeps its sign (Rprop).

Line limits are looked for on the way, where a pass costs milliseconds.
"""

import numpy as np

from gridcommit.solver.data.arrays import padded
from gridcommit.solver.kernel import OFF, Floats
from gridcommit.solver.prices.dual import Dual, Point
from gridcommit.solver.prices.runaway import check_runaway
from gridcommit.solver.run import Run


def merit_prices(run: Run) -> Floats:
    """For energy, the full-load price of the last unit that demand needs; nothing for the other rows."""
    system, rows = run.system, run.coupling.rows
    order, energy = np.argsort(system.full_load_price, kind="stable"), np.full(system.periods, system.typical_price)
    if len(order):
        supply = np.cumsum((system.fleet.available * (system.fleet.fixed != OFF))[order], axis=0)
        needed = system.plate.demand - system.plate.offers.high.sum(0)
        energy = system.full_load_price[order[np.minimum((supply < needed).sum(0), len(order) - 1)]]
    return np.where(rows.equal, energy[rows.table["period"]], 0.0)


def price_sizes(run: Run, prices: Floats) -> Floats:
    """(rows,): what counts as a large change in each price."""
    rows, periods = run.coupling.rows, run.system.periods
    energy = np.median(np.abs(prices[: np.count_nonzero(rows.equal)]).reshape(-1, periods), axis=0)
    energy = np.maximum(energy, run.parameters.ascent.least_size * run.system.typical_price)
    return np.asarray(energy[rows.table["period"]] * rows.table["scale"])


def price_limits(run: Run) -> tuple[Floats, Floats]:
    """(rows,) each. On one bus, energy is never dearer than shortfall, nor cheaper than surplus."""
    rows, (shortfall, surplus, _) = run.coupling.rows, run.system.plate.penalties
    lowest, highest = (-surplus, shortfall) if run.system.plain else (-np.inf, np.inf)
    own = np.where(rows.table["folded"], 0, rows.table["penalty"])
    return np.where(rows.equal, lowest, 0), np.where(rows.equal, highest, own)


def ascend(dual: Dual, prices: Floats, first_step: float, passes: int, *, ramps: bool) -> Point:
    """The best point of a climb from `prices`, with steps that begin at this share of their sizes."""
    run, parameters = dual.run, dual.run.parameters.ascent
    start, step, heading, streak = prices, np.empty(0), np.empty(0), np.empty(0)
    point = best = dual.evaluate(np.clip(padded(prices, len(run.coupling.rows)), *price_limits(run)), ramps=ramps)
    for number in range(1, passes + 1):
        if len(step) < len(point.prices):
            size, (lowest, highest) = price_sizes(run, start), price_limits(run)
            step, heading = np.r_[step, first_step * size[len(step) :]], padded(heading, len(size))
        prices, sign = point.prices, np.sign(point.slope)
        sign[(prices <= lowest) & (sign < 0) | (prices >= highest) & (sign > 0)] = 0
        turn, heading = sign * heading, sign
        streak = (padded(streak, len(turn)) + 1) * (turn > 0)
        grow = np.where(streak > parameters.patience, parameters.hurry, parameters.grow)
        step *= np.where(turn > 0, grow, np.where(turn < 0, parameters.shrink, 1))
        step = np.minimum(step, np.maximum(size, np.abs(prices) / 2))
        prices = np.clip(prices + step * sign, lowest, highest)
        if number % parameters.screen_every == 0 and number < passes and not run.system.plain:
            dual.certify(point)
            run.coupling.screen(np.mean([point.values for point in dual.recent], axis=0))
        point = dual.evaluate(prices, ramps=ramps)
        best = max(best, point, key=lambda found: found.value)
    check_runaway(dual, best)
    dual.certify(best)
    return best
