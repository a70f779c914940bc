"""The search for prices, in stages, and what it suggests for the commitment."""

from typing import NamedTuple

import numpy as np

from gridcommit.solver.kernel import FREE, Flags, Floats
from gridcommit.solver.prices.ascent import ascend, merit_prices
from gridcommit.solver.prices.dual import Dual, earnings
from gridcommit.solver.prices.master import Master
from gridcommit.solver.run import Run

FREE_PASSES, RAMPED_PASSES = 30, 50
STEPS_IN_A_STAGE, MOST_STAGES = 40, 12
SETTLED = 5e-6  # of the bound: no more than this is left to gain
LEAST_DOUBT = 0.02
SHAKES = np.geomspace(0.004, 0.5, 16)  # relative changes of the prices


class Advice(NamedTuple):
    samples: Flags  # (samples, units, periods): commitments made of near-best plans
    share_on: Floats  # (units, periods): of the mix of plans that meets demand and reserve
    output: Floats  # (units, periods): in that mix, while on
    prices: Floats  # (2, periods): of energy and of reserve


class Pricing:
    def __init__(self, run: Run) -> None:
        self._run, self._dual = run, Dual(run)
        self._samples = int(np.clip(8_000_000 // run.system.fleet.fixed.size, 4, 32))
        self._master: Master | None = None
        self._stages = 0
        self.settled = False

    def start(self) -> Advice:
        """Rough prices. The last plans of the ascent stand in for a mix."""
        dual = self._dual
        point = ascend(dual, merit_prices(self._run.system), 0.1, FREE_PASSES, ramps=False)
        self._point = ascend(dual, point.prices, 0.03, RAMPED_PASSES, ramps=True)
        samples = np.array([point.response.on for point in dual.recent])
        output = np.sum([point.response.output for point in dual.recent], axis=0) / np.maximum(samples.sum(0), 1)
        self._advice = Advice(samples, samples.mean(0), output, self._point.prices)
        return self._advice

    def refine(self) -> Advice:
        """Better prices: at first as good as the job's gap calls for, and then as good as they get."""
        master = self._master = self._master or Master(self._dual, self._point)
        enough = SETTLED if self._stages else max(SETTLED, min(self._run.options.gap / 20, 1e-4))
        self._stages += 1
        for _ in range(STEPS_IN_A_STAGE):
            if not master.step():
                self.settled = True
                return self._advice
            self._point = master.centre
            if master.headroom <= enough * abs(self._point.bound):
                break
        self.settled = master.headroom <= SETTLED * abs(self._point.bound) or self._stages == MOST_STAGES
        self._advice = Advice(master.draw(self._samples), *master.mix(), self._point.prices)
        return self._advice

    def doubt(self) -> Floats:
        """(units, periods): how readily a change in the prices overturns each status, from 0 to 1."""
        run, point = self._run, self._point
        doubt = LEAST_DOUBT * run.random.random(point.response.on.shape)
        for shake in SHAKES[::-1]:
            run.check()
            noise = run.random.normal(size=point.prices.shape) + run.random.normal(size=(2, 1))
            prices = point.prices * np.exp(shake * noise * [[0.7], [2]])
            doubt[self._dual.respond(earnings(prices)).on != point.response.on] = (SHAKES[0] / shake) ** 0.5
        return np.asarray(doubt * (run.system.fleet.fixed == FREE))
