"""Exact prices for a plain system, by column generation: the cheapest mix of known plans that meets demand and reserve.

The mix's dual prices bring out new plans. A box around the best prices so far keeps them from swinging.
A plan's column holds its difference from its unit's first plan, which is mostly zeros.
"""

import numpy as np

from gridcommit.solver.kernel import Flags, Floats, Ints
from gridcommit.solver.model.highs import money_scale, new_highs, run_highs
from gridcommit.solver.prices.ascent import price_limits, price_sizes
from gridcommit.solver.prices.dual import Dual, Point


class Master:
    """Rows: output for each period, reach for each period, and a share of at most 1 for each unit."""

    def __init__(self, dual: Dual, centre: Point) -> None:
        system, plate, self._parameters = dual.run.system, dual.run.system.plate, dual.run.parameters.master
        self._lowest, self._highest = price_limits(dual.run)
        self._dual, self.centre, self._base = dual, centre, centre
        self._units, self._periods = units, periods = centre.response.on.shape
        self._scale, self._base_cost = money_scale(system.typical_price), self._costs(centre)
        self._box = self._parameters.box * np.tile(price_sizes(dual.run, centre.prices)[:periods], 2)
        self._plans: list[tuple[Ints, Flags, Floats]] = []
        self._shares = np.empty(0)
        self.steps_in_a_stage = self._parameters.steps_in_a_stage
        self.headroom = np.inf  # how much further the bound may rise, within the box
        self._highs = new_highs({"presolve": "off", "simplex_strategy": 4})
        made, reach = centre.response.output.sum(0), centre.response.reach.sum(0)
        left = np.r_[plate.demand - made, plate.demand + plate.reserve - reach]
        self._highs.addRows(len(left) + units, np.r_[left, np.zeros(units)], np.r_[left, np.ones(units)], 0, [], [], [])
        # Buying and selling energy and reserve at the edges of the box, then the linear plants.
        period = np.arange(periods)
        both, reach_only = np.c_[period, periods + period], (periods + period)[:, None]
        for rows, sign in ((both, 1.0), (reach_only, 1.0), (both, -1.0), (reach_only, -1.0)):
            self._add(np.zeros(periods), 0.0, np.inf, np.full(periods, rows.shape[1]), rows.ravel(), sign)
        for price, low, high in zip(plate.offers.price, plate.offers.low, plate.offers.high):
            self._add(price, low, high, np.full(periods, 2), both.ravel(), 1.0)
        self._first_plan = self._highs.getNumCol()
        self._seen: set[int] = set()
        for point in dual.recent:
            self._add_plans(point, np.ones(units, bool))

    def step(self) -> bool:
        """One round of mixing and pricing. False if HiGHS could not solve the mix."""
        dual, highs, periods = self._dual, self._highs, self._periods
        highest = np.minimum(self.centre.prices + self._box, self._highest)
        lowest = np.maximum(self.centre.prices - self._box, self._lowest)
        edges = np.r_[highest, -lowest]
        highs.changeColsCost(len(edges), np.arange(len(edges), dtype=np.int32), edges * self._scale)
        outcome = run_highs(highs, self._scale)
        if outcome.solution is None:
            return False
        self._shares = outcome.solution[self._first_plan :]
        output_price, reach_price, unit_price = np.split(outcome.duals, [periods, 2 * periods])
        point = dual.evaluate(np.clip(np.r_[output_price + reach_price, reach_price], self._lowest, self._highest))
        base = self._base.response
        base_value = self._base_cost - base.output @ output_price - base.reach @ reach_price
        self._add_plans(point, point.response.value - base_value - unit_price < -1e-6 / self._scale)
        if point.value > self.centre.value:
            at_edge = np.abs(point.prices - self.centre.prices) >= 0.999 * self._box
            self._box *= np.where(at_edge, self._parameters.grow, self._parameters.shrink)
            self.centre = point
        # A mix that trades at the edge of the box shows only that the best prices lie beyond it.
        traded = outcome.solution[: len(edges)] * np.r_[highest < self._highest, lowest > self._lowest]
        beyond = self._parameters.beyond * float(traded @ np.tile(self._box, 2))
        self.headroom = outcome.cost + self._base_cost.sum() - self.centre.value + beyond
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
        cost = (self._costs(point) - self._base_cost)[units]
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

    def _costs(self, point: Point) -> Floats:
        """What each unit's plan costs, without its earnings."""
        (energy, reserve), response = point.prices.reshape(2, -1), point.response
        return np.asarray(response.value + response.output @ (energy - reserve) + response.reach @ reserve)
