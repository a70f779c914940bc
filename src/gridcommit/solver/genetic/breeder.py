"""The hybrid's populations: which are founded, on what, and for how long they evolve."""

import numpy as np

from gridcommit.solver.genetic.assessor import Assessor, offer_quickly
from gridcommit.solver.genetic.guide import guide_from, no_guide
from gridcommit.solver.genetic.loop import Breeding, Population
from gridcommit.solver.genetic.planned import NUDGE_GENES, PlanDecoder
from gridcommit.solver.kernel import Flags, Floats, Records
from gridcommit.solver.plans import Plans
from gridcommit.solver.prices.pricing import Advice
from gridcommit.solver.run import Run
from gridcommit.solver.stop import Stopped
from gridcommit.solver.twins import Twins

POPULATION, MOST_GENERATIONS, FOUNDERS = 20, 40, 4
PATIENCE = 5  # generations without gain, after which a population is given up
UNDECIDED = 80  # units that take turns beside those that the mix splits; more as the search stalls
SMALL = 10_000  # unit-periods up to which a dispatch costs little more than a decode
LARGE = 100_000  # and from which it is too slow to wait for


class Breeder:
    loyalties = (2.0, 0.5, 1.0)  # to the prices, round by round

    def __init__(self, run: Run, assessor: Assessor, twins: Twins) -> None:
        self._run, self._assessor, self._twins = run, assessor, twins
        self._fleet, self._rounds = run.system.fleet, 0
        self._small, self._ramped = self._fleet.fixed.size <= SMALL, bool(self._fleet.units["ramped"].any())
        self.latest = np.zeros(self._fleet.fixed.shape, bool)  # the last commitment tried, valid or not

    def glance(self, advice: Advice, warm: Flags | None, *, exactly: bool = True) -> None:
        """Decode two individuals with every unit taking turns: on a large fleet that often closes the gap.

        Unless `exactly`, a large problem makes do with the forward dispatch.
        """
        run, plans = self._run, Plans(advice.samples)
        decoder = self._decoder(plans, advice, self._around_mix(advice), max(self.loyalties))
        plans.undecided |= decoder.movable
        keys = run.random.random((2, decoder.genes))
        keys[:, -NUDGE_GENES] = 0.5 + keys[:, -NUDGE_GENES] / 2  # a low fine would let too many units stray
        if warm is not None:
            keys[-1] = decoder.encode(warm[None])

        def decode() -> Flags:
            return decoder.commitments(keys[decoder(keys).argmin()])

        large = self.latest.size >= LARGE
        self.latest = offer_quickly(run, decoder.market, decode) if large else decode()
        run.check()
        if exactly or not large or run.best is None:
            self._assessor.assess(self.latest[None], decoder.market)

    def round(self, advice: Advice, doubt: Floats, stalled: int, warm: Flags | None) -> None:
        """A fresh population, whose best become rivals of the elites; then one founded on the elites.

        A guide overstates what ramps cost and its absence understates it, so on a small fleet the two take turns.
        """
        run, odd, loyalty = self._run, self._rounds % 2 == 1, self.loyalties[self._rounds % len(self.loyalties)]
        self._rounds += 1
        plans = Plans(advice.samples)
        split = np.minimum(advice.share_on, 1 - advice.share_on) > 1e-6
        plans.widen(np.maximum(doubt, split), UNDECIDED + 20 * stalled)
        guide = no_guide(self._fleet) if self._small and odd else self._around_mix(advice)
        founders = self._assessor.elites[:0] if warm is None else warm[None]
        self._evolve(self._decoder(plans, advice, guide, loyalty), founders, PATIENCE + stalled)
        if run.best is not None:
            best = run.best.dispatch
            prices = advice.prices if best.prices is None else best.prices
            guide = (
                no_guide(self._fleet)
                if self._small and not odd
                else guide_from(self._fleet, best.on, best.output, prices[1])
            )
            self._evolve(
                self._decoder(plans, advice, guide, loyalty / 2), self._assessor.elites[:FOUNDERS], PATIENCE + stalled
            )

    def _evolve(self, decoder: PlanDecoder, founders: Flags, patience: int) -> None:
        run, options, idle = self._run, self._run.options, 0
        size = options.population or POPULATION
        breeding = Breeding(size, options.elite_fraction, options.mutant_fraction, options.elite_bias, NUDGE_GENES)
        population = Population(breeding, decoder, run.random, decoder.encode(founders[:size]))
        self._assessor.begin_lineage()
        for _ in range(MOST_GENERATIONS):
            leaders = decoder.commitments(population.keys[: FOUNDERS if self._small else 1])
            self.latest = leaders[0]
            if self._assessor.assess(leaders, decoder.market):
                population.reassess()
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

    def _decoder(self, plans: Plans, advice: Advice, guide: Records, loyalty: float) -> PlanDecoder:
        """Without ramps the estimate is exact, and needs no help from prices."""
        return PlanDecoder(self._run, plans, self._twins, guide, advice.prices, loyalty * self._ramped)

    def _around_mix(self, advice: Advice) -> Records:
        return guide_from(self._fleet, advice.share_on > 0.5, advice.output, advice.prices[1])
