"""Exact prices from a core of the linear relaxation.

The core is the least box around the plans seen so far: a status on which they agree is fixed, and an output far from
the margin is pinned. Its dual prices bring out new plans, which widen it. Unlike a mix of whole plans it can splice
them, so it settles in a few steps however many rows there are. A trust region keeps the prices from swinging.
"""

import numpy as np

from gridcommit.solver.data.arrays import near, padded, shifted
from gridcommit.solver.kernel import FREE, Floats
from gridcommit.solver.model.formulation import Scope
from gridcommit.solver.model.highs import Outcome
from gridcommit.solver.model.model import Model
from gridcommit.solver.model.output import Span
from gridcommit.solver.model.slack import TrustRegion
from gridcommit.solver.prices.ascent import price_sizes
from gridcommit.solver.prices.dual import Dual, Point
from gridcommit.solver.stop import StopRule
from gridcommit.solver.units.response import Response, best_outputs

NOISE_MW = 1e-6


class Core:
    def __init__(self, dual: Dual, centre: Point, stop: StopRule) -> None:
        self._dual, self._run, self._stop, self._parameters = dual, dual.run, stop, dual.run.parameters.core
        self.centre, self._radius = centre, np.empty(0)
        self.steps_in_a_stage = self._parameters.steps_in_a_stage
        self.headroom = np.inf  # how much further the bound may rise
        self._status = centre.response.on.astype(np.int8)
        self._turns = np.zeros((2, *self._status.shape), bool)
        self._span = Span(np.full(self._status.shape, np.inf), np.full(self._status.shape, -np.inf))
        self._wanted, self._outgrown = centre.prices > 0, True
        units = dual.run.system.fleet.units
        slowest = np.maximum(np.minimum(units["ramp_up"], units["ramp_down"]), 1e-9)
        self._climb = (
            np.ceil(np.minimum((units["high"] - units["low"]) / slowest, centre.values.shape[1])).astype(int) + 1
        )
        for point in (*dual.recent, centre):
            self.include(point.response)
        self._surround(centre)

    def include(self, plans: Response) -> None:
        self._status[plans.on != self._status] = FREE
        before = shifted(plans.on, 1, (self._run.system.fleet.units["initial"] > 0)[:, None])
        self._turns |= [plans.on & ~before, before & ~plans.on]
        np.minimum(self._span.floor, plans.output, out=self._span.floor, where=plans.on)
        np.maximum(self._span.top, plans.output, out=self._span.top, where=plans.on)

    def step(self) -> bool:
        """Solve the core, and widen it by the answers to its prices. False if HiGHS could not solve it."""
        dual = self._dual
        if self._outgrown:
            self.slack = TrustRegion(self._run.elastic_price, self._edges)
            folds = dual.held is None
            self.model = Model(
                self._run, self._scope(), lazy=self._wanted, slack=self.slack, folds=folds, stop=self._stop
            )
        else:
            costs = self.slack.costs(self._run.coupling.rows, self.slack.rows)
            self.model.charge_columns(self.slack.trades.ravel(), costs.ravel())
        outcome = self.model.solve()
        if not outcome.finished or outcome.solution is None:
            return False
        self.outcome: Outcome = outcome
        self.values, self.prices = self.model.formulation.values(outcome.solution), self.model.prices(outcome)
        known = self._run.coupling.rows
        room = -known.missed(self.values)
        # The core says nothing of a row that it meets exactly and cannot move, as the fold of a unit that is off.
        silent = (np.abs(room) < NOISE_MW) & ~self.model.holds(len(known)) & (dual.held is None)
        self.centre = dual.evaluate(
            np.where(silent, padded(self.centre.prices, len(known)), padded(self.prices, len(known)))
        )
        self.hidden = outcome.cost - dual.certify(self.centre)  # by the box and the dormant plants, at these prices
        self.include(self.centre.response)
        self._surround(self.centre)
        # A core that trades at the edge of the region shows only that the best prices lie beyond it.
        traded, rows = outcome.solution[self.slack.trades].sum(1), self.slack.rows
        self.trading = bool((traded > NOISE_MW).any())
        self._radius[rows[traded > NOISE_MW]] *= self._parameters.grow
        beyond = float(traded @ self._radius[rows])
        self.headroom = max(0.0, outcome.cost - dual.bound) + beyond
        self._outgrown = self.hidden > self._parameters.rebuild_from * beyond
        self._wanted = room < self._parameters.spare_mw / known.table["scale"]
        return True

    def release(self) -> Model:
        """Hand over the program, without its trust region."""
        self.model.bound_columns(self.slack.trades.ravel(), 0.0, 0.0)
        self._outgrown = True
        return self.model

    def _scope(self) -> Scope:
        """Around a status that may change, a unit needs all its range, to ramp up and down in."""
        free = self._status == FREE
        undecided = near(free, self._climb)
        span = Span(np.where(undecided, 0, self._span.floor), np.where(undecided, np.inf, self._span.top))
        return Scope(
            self._status, span, self._turns if self._run.system.periods > self._run.parameters.sizes.long else None
        )

    def _surround(self, point: Point) -> None:
        """Take in the outputs that nearby prices would call for."""
        system = self._run.system
        own, band = point.earnings[system.quantities.output], self._parameters.band * self._energy_sizes(point)
        np.minimum(self._span.floor, best_outputs(system.fleet, own - band), out=self._span.floor)
        np.maximum(self._span.top, best_outputs(system.fleet, own + band), out=self._span.top)

    def shake(self) -> None:
        """Take in the plans that a small rise or fall in all prices would call for."""
        quantities = self._run.system.quantities
        for sign in (-1, 1):
            earnings = self._dual.earnings(self.centre.prices)
            earnings[quantities.output] += sign * self._parameters.shake * self._energy_sizes(self.centre)
            self.include(self._dual.respond(earnings))

    def _energy_sizes(self, point: Point) -> Floats:
        return price_sizes(self._run, point.prices)[: self._run.system.periods]

    def _edges(self) -> tuple[Floats, Floats]:
        sizes = price_sizes(self._run, self.centre.prices)
        prices, known = padded(self.centre.prices, len(sizes)), len(self._radius)
        # Nothing is known of the price of a row that has just been found.
        first = np.where(np.arange(len(sizes)) < len(self.centre.prices), self._parameters.radius, 1.0)
        self._radius = np.r_[self._radius, (first * np.maximum(sizes, np.abs(prices)))[known:]]
        return prices - self._radius, prices + self._radius
