"""The hybrid's populations: which are founded, on what, and for how long they evolve."""

import numpy as np

from gridcommit.solver.genetic.evaluation import Evaluator, offer_quickly
from gridcommit.solver.genetic.loop import Breeding, Population
from gridcommit.solver.genetic.planned import NUDGE_GENES, PlanDecoder
from gridcommit.solver.genetic.plans import Plans
from gridcommit.solver.genetic.ramp_limits import limits_around, no_limits
from gridcommit.solver.kernel import Flags, Floats, Records
from gridcommit.solver.prices.advice import Advice, reserve_price
from gridcommit.solver.run import Run
from gridcommit.solver.stop import Stopped
from gridcommit.solver.units.identical import IdenticalUnits


class Populations:
    def __init__(self, run: Run, evaluator: Evaluator, identical: IdenticalUnits) -> None:
        self._run, self._evaluator, self._identical = run, evaluator, identical
        self._fleet, self._rounds = run.system.fleet, 0
        self._parameters = run.parameters.genetic
        self._small, self._inexact = (
            self._fleet.fixed.size <= run.parameters.sizes.small,
            bool(self._fleet.units["ramped"].any()) or not run.system.plain,
        )
        self.latest = np.zeros(self._fleet.fixed.shape, bool)  # the last commitment tried, valid or not

    def glance(self, advice: Advice, warm: Flags | None, *, exactly: bool = True) -> None:
        """Decode two individuals with every unit taking turns: on a large fleet that often closes the gap.

        Unless `exactly`, a large problem makes do with the forward dispatch.
        """
        run, plans = self._run, Plans(advice.samples)
        decoder = self._decoder(plans, advice, self._around_mix(advice), max(self._parameters.loyalties))
        plans.undecided |= decoder.movable
        keys = run.random.random((2, decoder.genes))
        keys[:, -NUDGE_GENES] = 0.5 + keys[:, -NUDGE_GENES] / 2  # a low fine would let too many units stray
        if warm is not None:
            keys[-1] = decoder.encode(warm[None])

        def decode() -> Flags:
            return decoder.commitments(keys[decoder(keys).argmin()])

        large = self.latest.size >= run.parameters.sizes.large
        self.latest = offer_quickly(decoder, decode) if large else decode()
        run.check()
        if exactly or not large or run.best is None:
            for _ in range(self._parameters.exact_attempts):
                before = run.cost
                if not self._evaluator.evaluate(self.latest[None], decoder) or run.cost != before:
                    break
                self.latest = decode()

    def round(self, advice: Advice, doubt: Floats, stalled: int, warm: Flags | None) -> None:
        """A fresh population, whose best become rivals of the elites; then one founded on the elites.

        Ramp limits overstate what ramps cost and their absence understates it, so on a small fleet they take turns.
        """
        run, odd, loyalty = (
            self._run,
            self._rounds % 2 == 1,
            self._parameters.loyalties[self._rounds % len(self._parameters.loyalties)],
        )
        self._rounds += 1
        plans = Plans(advice.samples)
        split = np.minimum(advice.share_on, 1 - advice.share_on) > 1e-6
        plans.widen(np.maximum(doubt, split), self._parameters.undecided + self._parameters.more_undecided * stalled)
        limits = no_limits(self._fleet) if self._small and odd else self._around_mix(advice)
        founders = self._evaluator.elites[:0] if warm is None else warm[None]
        self._evolve(self._decoder(plans, advice, limits, loyalty), founders, self._parameters.patience + stalled)
        if run.best is not None:
            best = run.best.dispatch
            prices = advice.point.prices if best.prices is None else best.prices
            limits = (
                no_limits(self._fleet)
                if self._small and not odd
                else limits_around(self._fleet, best.on, best.output, reserve_price(run, prices))
            )
            self._evolve(
                self._decoder(plans, advice, limits, loyalty / 2),
                self._evaluator.elites[: self._parameters.founders],
                self._parameters.patience + stalled,
            )

    def _evolve(self, decoder: PlanDecoder, founders: Flags, patience: int) -> None:
        run, options, idle = self._run, self._run.options, 0
        size = options.population or self._parameters.population
        breeding = Breeding(size, options.elite_fraction, options.mutant_fraction, options.elite_bias, NUDGE_GENES)
        population = Population(breeding, decoder, run.random, decoder.encode(founders[:size]))
        self._evaluator.begin_lineage()
        for _ in range(self._parameters.most_generations):
            leaders = decoder.commitments(population.keys[: self._parameters.founders if self._small else 1])
            self.latest = leaders[0]
            if self._evaluator.evaluate(leaders, decoder):
                population.reevaluate()
            if idle > patience:
                break
            if options.generations is not None and run.generations >= options.generations:
                if run.best is None:
                    break
                raise Stopped("generations")
            best = population.fitness[0]
            population.evolve()
            run.generations += 1
            idle = idle + 1 if population.fitness[0] >= best - 1e-9 * abs(best) else 0

    def _decoder(self, plans: Plans, advice: Advice, limits: Records, loyalty: float) -> PlanDecoder:
        """On one bus without ramps the estimate is exact, and needs no help from prices."""
        return PlanDecoder(self._run, plans, self._identical, limits, advice, loyalty * self._inexact)

    def _around_mix(self, advice: Advice) -> Records:
        return limits_around(
            self._fleet, advice.share_on > 0.5, advice.output, reserve_price(self._run, advice.point.prices)
        )
