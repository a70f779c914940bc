"""The search for prices, in stages."""

import numpy as np

from gridcommit.solver.kernel import FREE, Flags, Floats
from gridcommit.solver.prices.advice import Advice, priced_plate
from gridcommit.solver.prices.ascent import ascend, merit_prices
from gridcommit.solver.prices.core import Core
from gridcommit.solver.prices.dive import Dive
from gridcommit.solver.prices.dual import Dual, Point
from gridcommit.solver.prices.master import Master
from gridcommit.solver.rows.multipliers import restore_prices
from gridcommit.solver.run import Run
from gridcommit.solver.units.ranges import followable
from gridcommit.solver.units.status import nearest_status

ENERGY_SHAKE, OTHER_SHAKE = 0.7, 2.0  # the prices of the other rows are less sure than that of energy


class Pricing:
    def __init__(self, run: Run) -> None:
        self._run, self._dual, self._parameters = run, Dual(run), run.parameters.pricing
        affordable = 2 * run.parameters.sizes.remembered // max(1, run.system.fleet.fixed.size)
        self._samples = int(np.clip(affordable, 4, self._parameters.most_samples))
        self._refiner: Master | Core | None = None
        self._stages, self._long = 0, run.system.periods > run.parameters.sizes.long
        self._by_columns = run.system.plain and not self._long
        self.settled = False

    def start(self) -> Advice:
        """Rough prices. The last plans of the ascent stand in for a mix."""
        run, dual, ascent = self._run, self._dual, self._run.parameters.ascent
        if (point := self._warm_point()) is not None:
            return self._after_ascent(point)
        free, ramped = ascent.plain_passes if self._by_columns else (ascent.free_passes, ascent.ramped_passes)
        point = ascend(dual, merit_prices(run), ascent.free_step, free, ramps=False)
        if not self._by_columns:
            point = self._repeat(point, ascent.free_step, free, ramps=False)
        point = ascend(dual, point.prices, ascent.ramped_step, ramped, ramps=True)
        return self._after_ascent(point)

    def _warm_point(self) -> Point | None:
        """A short climb from an earlier job's prices, unless they prove less than the merit order's."""
        run, dual, ascent = self._run, self._dual, self._run.parameters.ascent
        if (
            not run.task.warm_prices
            or (prices := restore_prices(run.task.problem, run.coupling, run.task.warm_prices)) is None
        ):
            return None
        if dual.evaluate(merit_prices(run)).value > dual.evaluate(prices).value:
            return None
        return ascend(dual, prices, ascent.warm_step, ascent.warm_passes, ramps=True)

    def _repeat(self, point: Point, step: float, passes: int, *, ramps: bool) -> Point:
        """Steps shrink in a narrow valley before its end is reached: begin anew with large ones, while that gains."""
        ascent = self._run.parameters.ascent
        for _ in range(ascent.most_repeats):
            before, point = point.value, ascend(self._dual, point.prices, step, passes, ramps=ramps)
            if point.value - before < ascent.worth_repeating * abs(before):
                break
        return point

    def _after_ascent(self, point: Point) -> Advice:
        samples = np.array([each.response.on for each in self._dual.recent])
        output = np.sum([each.response.output for each in self._dual.recent], 0) / np.maximum(samples.sum(0), 1)
        plate = self._run.system.plate
        if not self._run.system.plain:
            plate = priced_plate(self._run, point, np.mean([each.values for each in self._dual.recent], 0))
        self._advice = Advice(samples, samples.mean(0), output, point, plate)
        return self._advice

    def refine(self) -> Advice:
        """Better prices: at first as good as the job's gap calls for, and then as good as they get."""
        run, parameters = self._run, self._parameters
        if self._long and not self._stages:
            ascent = run.parameters.ascent
            self._after_ascent(
                ascend(self._dual, self._advice.point.prices, ascent.ramped_step / 2, ascent.ramped_passes, ramps=True)
            )
            if run.system.fleet.fixed.size > run.parameters.core.long_up_to:
                self.settled = True
                return self._advice
        refiner = self._refiner = self._refiner or self._choose_refiner()
        enough = min(run.options.gap * parameters.first_share_of_gap, parameters.first_at_most) * (not self._stages)
        self._stages += 1
        for _ in range(run.parameters.core.long_steps if self._long else refiner.steps_in_a_stage):
            stepped = refiner.step()
            run.check()
            if not stepped:
                self.settled, self._refiner = True, None
                return self._advice
            if refiner.headroom <= max(enough, parameters.settled) * abs(refiner.centre.value):
                break
        point = refiner.centre
        self.settled = (
            refiner.headroom <= parameters.settled * abs(point.value) or self._stages == parameters.most_stages
        )
        self.settled |= self._long
        if isinstance(refiner, Master):
            self._advice = Advice(refiner.draw(self._samples), *refiner.mix(), point, run.system.plate)
        else:
            point = max(point, self._advice.point, key=lambda each: each.value)
            share, output = self._mix(refiner.values)
            self._advice = Advice(self._round(share), share, output, point, priced_plate(run, point, refiner.values))
        return self._advice

    def dive(self) -> Flags | None:
        """A commitment from the latest core, if there is one."""
        return self._legal(Dive(self._run, self._refiner).commitment()) if isinstance(self._refiner, Core) else None

    def doubt(self) -> Floats:
        """(units, periods): how readily a change in the prices overturns each status, from 0 to 1."""
        run, point, shakes = self._run, self._advice.point, np.geomspace(*self._parameters.shakes)
        doubt = self._parameters.least_doubt * run.random.random(point.response.on.shape)
        energy = run.coupling.rows.equal[: len(point.prices)]
        for shake in shakes[::-1]:
            run.check()
            noise = run.random.normal(size=len(energy)) + np.where(energy, *run.random.normal(size=2))
            prices = point.prices * np.exp(shake * noise * np.where(energy, ENERGY_SHAKE, OTHER_SHAKE))
            doubt[self._dual.respond(self._dual.earnings(prices)).on != point.response.on] = (shakes[0] / shake) ** 0.5
        return np.asarray(doubt * (run.system.fleet.fixed == FREE))

    def _choose_refiner(self) -> Master | Core:
        run, point = self._run, self._advice.point
        if self._by_columns:
            return Master(self._dual, point)
        core = Core(self._dual, point, run.stop)
        core.shake()
        return core

    def _mix(self, values: Floats) -> tuple[Floats, Floats]:
        quantities = self._run.system.quantities
        return values[quantities.on], values[quantities.output] / np.maximum(values[quantities.on], 1e-6)

    def _round(self, share: Floats) -> Flags:
        """Commitments in which each unit is on in proportion to its share."""
        count = min(self._samples, 8)
        levels = ((np.arange(count)[:, None] + 0.5) / count + self._run.random.random(len(share))) % 1
        return np.array([self._legal(share > np.clip(level, 1e-4, 1 - 1e-4)[:, None]) for level in levels])

    def _legal(self, wanted: Flags) -> Flags:
        fleet = self._run.system.fleet
        on = nearest_status(fleet, wanted)
        return np.where(followable(fleet, on)[:, None], on, self._advice.point.response.on)
