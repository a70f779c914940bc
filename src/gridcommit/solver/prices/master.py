"""Exact prices by column generation: the cheapest mix of known plans that meets demand and reserve.

The mix's dual prices bring out new plans. A box around the best prices so far keeps them from swinging.
A plan's column holds its difference from its unit's first plan, which is mostly zeros.
"""

import highspy
import numpy as np

from gridcommit.solver.kernel import Flags, Floats, Ints
from gridcommit.solver.model.highs import money_scale, new_highs
from gridcommit.solver.prices.dual import Dual, Point, earnings


class Master:
    """Rows: output for each period, reach for each period, and a share of at most 1 for each unit."""

    def __init__(self, dual: Dual, centre: Point) -> None:
        system, green = dual.run.system, dual.run.system.renewables
        self._dual, self.centre, self._base = dual, centre, centre
        self._units, self._periods = units, periods = centre.response.on.shape
        self._scale, self._base_cost = money_scale(system.typical_price), _costs(centre)
        self._box = 0.01 * np.tile(np.maximum(np.abs(centre.prices[0]), 0.2 * system.typical_price), (2, 1))
        self._plans: list[tuple[Ints, Flags, Floats]] = []
        self._shares = np.empty(0)
        self.headroom = np.inf  # how much further the bound may rise, within the box
        self._highs = new_highs(dual.run.stop, {"presolve": "off", "simplex_strategy": 4})
        made, reach = centre.response.output.sum(0), centre.response.reach.sum(0)
        left = np.r_[system.demand - made, system.demand + system.reserve - reach]
        self._highs.addRows(len(left) + units, np.r_[left, np.zeros(units)], np.r_[left, np.ones(units)], 0, [], [], [])
        # Buying and selling energy and reserve at the edges of the box, then the renewables.
        period = np.arange(periods)
        both, reach_only = np.c_[period, periods + period], (periods + period)[:, None]
        for rows, sign in ((both, 1.0), (reach_only, 1.0), (both, -1.0), (reach_only, -1.0)):
            self._add(np.zeros(periods), 0.0, np.inf, np.full(periods, rows.shape[1]), rows.ravel(), sign)
        for price, low, high in zip(green.price, green.low, green.high):
            self._add(np.full(periods, price), low, high, np.full(periods, 2), both.ravel(), 1.0)
        self._first_plan = self._highs.getNumCol()
        self._seen: set[int] = set()
        for point in dual.recent:
            self._add_plans(point, np.ones(units, bool))

    def step(self) -> bool:
        """One round of mixing and pricing. False if HiGHS could not solve the mix."""
        dual, highs, periods = self._dual, self._highs, self._periods
        edges = np.r_[
            np.minimum(self.centre.prices + self._box, dual.highest).ravel(),
            -np.maximum(self.centre.prices - self._box, dual.lowest).ravel(),
        ]
        highs.changeColsCost(len(edges), np.arange(len(edges), dtype=np.int32), edges * self._scale)
        highs.run()
        dual.run.check()
        if highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return False
        solution = highs.getSolution()
        duals, self._shares = (
            np.array(solution.row_dual) / self._scale,
            np.array(solution.col_value)[self._first_plan :],
        )
        mixed = highs.getInfo().objective_function_value / self._scale + self._base_cost.sum()
        output_price, reach_price = duals[:periods], duals[periods : 2 * periods]
        point = dual.evaluate(np.array([output_price + reach_price, reach_price]))
        base = self._base.response
        base_value = self._base_cost - (base.output * output_price + base.reach * reach_price).sum(1)
        self._add_plans(point, point.response.value - base_value - duals[2 * periods :] < -1e-6 / self._scale)
        at_edge = np.abs(point.prices - self.centre.prices) >= 0.999 * self._box
        if point.bound > self.centre.bound:
            self._box *= np.where(at_edge, 1.5, 0.9)
            self.centre = point
        # A mix that trades at the edge of the box shows only that the best prices lie beyond it.
        traded = np.array(solution.col_value)[: len(edges)] * (
            np.abs(edges) != np.abs(np.r_[dual.highest.ravel(), dual.lowest.ravel()])
        )
        self.headroom = mixed - self.centre.bound + 5 * float(traded @ np.tile(self._box.ravel(), 2))
        return True

    def draw(self, count: int) -> Flags:
        """(count, units, periods): commitments in which each unit has each plan in proportion to its share."""
        samples = np.repeat(self._base.response.on[None], count, axis=0)
        points = (np.arange(count)[:, None] + 0.5) / count + self._dual.run.random.random(self._units)
        filled = np.zeros(self._units)
        units, rows, _ = (np.concatenate(part) for part in zip(*self._plans))
        for column in np.flatnonzero(self._shares > 1e-6):
            unit, share = units[column], self._shares[column]
            samples[(points[:, unit] - filled[unit]) % 1 < share, unit] = rows[column]
            filled[unit] += share
        return samples

    def mix(self) -> tuple[Floats, Floats]:
        """The share of each unit and period that is on, and its output while on."""
        base, used = self._base.response, np.flatnonzero(self._shares > 1e-9)
        units, rows, change = (np.concatenate(part)[used] for part in zip(*self._plans))
        on, output, share = base.on.astype(float), base.output.copy(), self._shares[used, None]
        np.add.at(on, units, share * (rows - on[units]))
        np.add.at(output, units, share * change)
        return on, output / np.maximum(on, 1e-6)

    def _add_plans(self, point: Point, wanted: Flags) -> None:
        units, base, new = np.flatnonzero(wanted), self._base.response, point.response
        change = np.hstack([new.output[units] - base.output[units], new.reach[units] - base.reach[units]])
        change[np.abs(change) < 1e-7] = 0
        cost = (_costs(point) - self._base_cost)[units]
        fresh = change.any(1) | (new.on[units] != base.on[units]).any(1)
        for n in np.flatnonzero(fresh):
            key = hash((units[n], change[n].tobytes(), new.on[units[n]].tobytes()))
            fresh[n] = key not in self._seen
            self._seen.add(key)
        units, change = units[fresh], np.c_[change[fresh], np.ones(fresh.sum())]
        column, row = np.nonzero(change)
        rows = np.where(row < 2 * self._periods, row, 2 * self._periods + units[column])
        self._add(cost[fresh], 0.0, np.inf, np.bincount(column, minlength=len(units)), rows, change[column, row])
        self._plans.append((units, new.on[units], change[:, : self._periods]))

    def _add(
        self,
        cost: Floats,
        low: Floats | float,
        high: Floats | float,
        counts: Ints,
        rows: Ints,
        values: Floats | float,
    ) -> None:
        ones, starts = np.ones(len(cost)), (np.cumsum(counts) - counts).astype(np.int32)
        entries = len(rows), starts, rows.astype(np.int32), values * np.ones(len(rows))
        self._highs.addCols(len(cost), cost * self._scale, low * ones, high * ones, *entries)


def _costs(point: Point) -> Floats:
    """What each unit's plan costs, without its earnings."""
    prices, response = earnings(point.prices), point.response
    return np.asarray(response.value + (response.output * prices.output + response.reach * prices.reach).sum(1))
