"""Method `hybrid`: prices suggest plans, the BRKGA combines them, and HiGHS recombines the elites."""

from functools import cached_property

import numpy as np

from gridcommit.schema.solution import StopReason
from gridcommit.solver.genetic.assessor import Assessor, offer_quickly
from gridcommit.solver.genetic.guide import guide_from
from gridcommit.solver.genetic.loop import Breeding, Population
from gridcommit.solver.genetic.planned import NUDGE_GENES, PlanDecoder
from gridcommit.solver.kernel import FREE, Flags, Floats
from gridcommit.solver.methods.openings import first_schedule, warm_commitment
from gridcommit.solver.model.merging import Merger
from gridcommit.solver.plans import Plans
from gridcommit.solver.prices.pricing import Advice, Pricing
from gridcommit.solver.recombination.recombiner import Recombiner
from gridcommit.solver.recombination.rescue import rescue
from gridcommit.solver.recombination.whole import solve_whole
from gridcommit.solver.run import Run, relative_gap
from gridcommit.solver.stop import Stopped
from gridcommit.solver.twins import Twins

POPULATION, MOST_GENERATIONS = 20, 40
UNDECIDED = 80  # units that take turns beside those that the mix splits; more as the search stalls
PATIENCE = 5  # generations without gain, after which a population is given up
SMALL = 10_000  # unit-periods up to which a dispatch costs little more than a decode
LARGE, LONG = 100_000, 96  # unit-periods, and periods, from which exact prices are too slow to wait for
WHOLE_UP_TO = 25_000  # free statuses; beyond that, the whole model takes gigabytes and proves little
PROGRESS = 1e-5  # the fall in cost that counts as progress
EXHAUSTED_AFTER = 100  # rounds without it


class Hybrid:
    def __init__(self, run: Run) -> None:
        self.run, self.pricing, self.assessor = run, Pricing(run), Assessor(run)
        self.recombiner = Recombiner(run, self.assessor)
        self.twins = Twins(run.system.fleet)
        self.merger = Merger(run.system.fleet, self.twins.groups)
        self.rounds = self.stalled = 0

    def search(self) -> StopReason:
        run = self.run
        self.latest = first_schedule(run)
        self.warm = warm_commitment(run, self.latest)
        if self.warm is not None:
            self.assessor.assess(self.warm[None])
        advice = self.pricing.start()
        if run.system.fleet.fixed.size >= LARGE or len(run.system.demand) > LONG or self.warm is not None:
            self.glance(advice)
        advice = self.pricing.refine()
        self.glance(advice)
        while self.stalled < EXHAUSTED_AFTER:
            before = run.cost
            if not self.pricing.settled:
                advice = self.pricing.refine()
            self.breed(advice)
            if run.best is None:
                rescue(run, self.latest)
            if self.whole_is_due():
                return solve_whole(run, {}, self.merger)
            self.recombine(advice)
            self.rounds += 1
            gain = relative_gap(before, run.cost)
            self.stalled = self.stalled + 1 if gain is not None and gain < PROGRESS else 0
        return "exhausted"

    @cached_property
    def doubt(self) -> Floats:
        return self.pricing.doubt()

    def glance(self, advice: Advice) -> None:
        """Decode two individuals with every unit taking turns: on a large fleet that often closes the gap."""
        run, plans = self.run, Plans(advice.samples)
        decoder = PlanDecoder(run, plans, self.twins)
        plans.undecided |= decoder.movable
        self.follow_mix(decoder, advice)
        keys = run.random.random((2, decoder.genes))
        keys[:, -NUDGE_GENES] = 0.5 + keys[:, -NUDGE_GENES] / 2  # a low fine would let too many units stray
        if self.warm is not None:
            keys[-1] = decoder.encode(self.warm[None])

        def decode() -> Flags:
            return decoder.commitments(keys[decoder(keys).argmin()])

        large = run.system.fleet.fixed.size >= LARGE
        self.latest = offer_quickly(run, decoder.market, decode) if large else decode()
        run.check()
        self.assessor.assess(self.latest[None], decoder.market)

    def breed(self, advice: Advice) -> None:
        """A fresh population, whose best becomes a rival of the elites; then one founded on the elites.

        Guides overstate what ramps cost, and their absence understates it, so on small fleets the two take turns.
        """
        run, fleet = self.run, self.run.system.fleet
        small, decoder = fleet.fixed.size <= SMALL, self.decoder(advice)
        if self.rounds % 2 == 0 or not small:
            self.follow_mix(decoder, advice)
        self.evolve(decoder, self.assessor.elites[:0] if self.warm is None else self.warm[None])
        self.warm = None
        if run.best is not None:
            decoder, best = self.decoder(advice), run.best.dispatch
            if self.rounds % 2 == 1 or not small:
                reserve_price = advice.reserve_price if best.prices is None else best.prices[1]
                decoder.market.guide[:] = guide_from(fleet, best.on, best.output, reserve_price)
            self.evolve(decoder, self.assessor.elites[:4])

    def evolve(self, decoder: PlanDecoder, founders: Flags) -> None:
        run, options = self.run, self.run.options
        size = options.population or POPULATION
        breeding = Breeding(size, options.elite_fraction, options.mutant_fraction, options.elite_bias, NUDGE_GENES)
        population = Population(breeding, decoder, run.random, decoder.encode(founders[:size]))
        assessed, idle = 4 if run.system.fleet.fixed.size <= SMALL else 1, 0
        self.assessor.begin_lineage()
        for _ in range(MOST_GENERATIONS):
            best = population.fitness[0]
            self.latest = decoder.commitments(population.keys[0])
            if self.assessor.assess(decoder.commitments(population.keys[:assessed]), decoder.market):
                population.reassess()
            if idle > PATIENCE + self.stalled:
                break
            if run.generations == options.generations and run.best is not None:
                raise Stopped("generations")
            population.evolve()
            run.generations += 1
            idle = idle + 1 if population.fitness[0] >= best - 1e-9 * abs(best) else 0

    def recombine(self, advice: Advice) -> None:
        self.recombiner.round(advice.share_on, self.doubt, self.stalled)

    def decoder(self, advice: Advice) -> PlanDecoder:
        plans = Plans(advice.samples)
        split = np.minimum(advice.share_on, 1 - advice.share_on) > 1e-6
        plans.widen(np.maximum(self.doubt, split), UNDECIDED + 20 * self.stalled)
        return PlanDecoder(self.run, plans, self.twins)

    def follow_mix(self, decoder: PlanDecoder, advice: Advice) -> None:
        fleet = self.run.system.fleet
        decoder.market.guide[:] = guide_from(fleet, advice.share_on > 0.5, advice.output, advice.reserve_price)

    def whole_is_due(self) -> bool:
        """A small model is solved whole at once, a larger one when the search stalls: sooner if the gap is nearly closed."""
        run = self.run
        free = int((self.merger.fleet.fixed == FREE).sum())
        nearly = (relative_gap(run.cost, run.bound) or 0) < 2.5 * run.options.gap and free <= SMALL
        return free <= WHOLE_UP_TO and self.stalled >= min(free // 300, 2 if nearly else 12)


def hybrid(run: Run) -> StopReason:
    return Hybrid(run).search()
