"""Method `hybrid`: prices suggest plans, the BRKGA combines them, and HiGHS recombines the elites."""

import math

from gridcommit.schema.solution import StopReason
from gridcommit.solver.bounds import relative_gap
from gridcommit.solver.dispatch.polish import polish
from gridcommit.solver.genetic.evaluation import Evaluator
from gridcommit.solver.genetic.populations import Populations
from gridcommit.solver.kernel import FREE, ON, Flags, Floats
from gridcommit.solver.methods.initial import first_schedule, warm_commitment
from gridcommit.solver.model.merging import Merger
from gridcommit.solver.prices.advice import Advice
from gridcommit.solver.prices.dual import Dual
from gridcommit.solver.prices.pricing import Pricing
from gridcommit.solver.recombination.counting import Counting
from gridcommit.solver.recombination.recombiner import Recombiner
from gridcommit.solver.recombination.rescue import rescue
from gridcommit.solver.recombination.whole import Whole
from gridcommit.solver.run import Run
from gridcommit.solver.units.identical import IdenticalUnits

# HiGHS starts from a good schedule, so its time should go on the proof, unless the job asks for a better one than that.
WHOLE_SETTINGS = {"mip_heuristic_run_feasibility_jump": False}
PROOF_SETTINGS = WHOLE_SETTINGS | {
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
}


class Hybrid:
    def __init__(self, run: Run) -> None:
        self.run, self.evaluator, identical = run, Evaluator(run), IdenticalUnits(run.system)
        self._rest = 0  # rounds until evolution has its next turn
        self._counted = False
        self._founder: Flags | None = None  # a commitment for the first population
        self.pricing = Pricing(run)
        self.populations = Populations(run, self.evaluator, identical)
        self.recombiner = Recombiner(run, self.evaluator)
        self.merger = Merger(run.system.fleet, identical.groups)
        self._free = int((self.merger.fleet.fixed == FREE).sum())

    def open(self, *, evolution_follows: bool = False) -> Advice:
        """Prices, and the schedules that they lead to at once. On a large fleet those often close the gap."""
        run, pricing, populations, sizes = self.run, self.pricing, self.populations, self.run.parameters.sizes
        (units, periods), cold = run.system.fleet.fixed.shape, not run.task.warm_prices
        warm = self._founder = warm_commitment(run, first_schedule(run) if run.system.plain and cold else None)
        if warm is not None and cold:
            self.evaluator.evaluate(warm[None])
        advice = pricing.start()
        if not run.system.plain or units * periods >= sizes.large or periods > sizes.long:
            # Exact prices grow slow with the periods, and an exact dispatch with the units: the quicker goes first.
            populations.glance(advice, warm, exactly=periods > units)
        advice = pricing.refine()
        # On fine periods a whole population takes no longer than a glance, and does far better.
        if not (evolution_follows and periods > sizes.long and run.best is not None):
            populations.glance(advice, warm)
        if (dived := pricing.dive()) is not None:
            decoded = run.cost
            self.evaluator.evaluate(dived[None])
            self._rest = run.parameters.hybrid.rest if run.cost != decoded else 0
            self._founder = dived  # even if it misses a rule, a population can mend it
        return advice

    def search(self, rounds: float = math.inf) -> StopReason:
        run, pricing, populations, parameters = self.run, self.pricing, self.populations, self.run.parameters.hybrid
        advice, warm = self.open(evolution_follows=True), self._founder
        doubt, stalled = pricing.doubt(), 0
        while stalled < parameters.exhausted_after and rounds > 0:
            before, rounds = run.cost, rounds - 1
            if not pricing.settled:
                advice = pricing.refine()
            self._evolve(advice, doubt, stalled, warm)
            if run.best is None:
                rescue(run, populations.latest)
            if rounds == math.inf and self.counts_are_due(stalled):
                self._counted = True
                Counting(run).solve()
            elif rounds == math.inf and self.whole_is_due(stalled):
                settings = PROOF_SETTINGS if run.options.gap >= parameters.proof_from_gap else WHOLE_SETTINGS
                return Whole(run, settings, self.merger).solve()
            self.recombiner.round(advice.share_on, doubt, stalled)
            gain, warm = relative_gap(before, run.cost), None
            stalled = stalled + 1 if gain is None or gain < parameters.progress else 0
        return "exhausted"

    def _evolve(self, advice: Advice, doubt: Floats, stalled: int, warm: Flags | None) -> None:
        """The decoder sees a grid's rows only through their prices. Where that fails it, it sits out some rounds."""
        run, before = self.run, self.run.cost
        if self._rest and before is not None:
            self._rest -= 1
            return
        self.populations.round(advice, doubt, stalled, warm)
        if not run.system.plain and run.cost == before:
            self._rest = run.parameters.hybrid.rest

    def counts_are_due(self, stalled: int) -> bool:
        """Once, when the search first stalls."""
        run, parameters = self.run, self.run.parameters.hybrid
        if self._counted or run.best is None or run.prices is None:
            return False
        fits = parameters.counts_from <= self._free <= parameters.counts_up_to
        return fits and stalled >= parameters.rounds_before_counts

    def whole_is_due(self, stalled: int) -> bool:
        """A small model is solved whole at once; a larger one when the search stalls, sooner if little gap is left."""
        run, parameters, free = self.run, self.run.parameters.hybrid, self._free
        near = (relative_gap(run.cost, run.bound) or 0) < parameters.nearly * run.options.gap
        most = (
            parameters.rounds_when_nearly
            if near and free <= run.parameters.sizes.small
            else parameters.most_rounds_before_whole
        )
        return free <= parameters.whole_up_to and stalled >= min(free // parameters.free_for_each_round, most)


def hybrid(run: Run) -> StopReason:
    if not (run.system.fleet.fixed == FREE).any():
        return _dispatch_only(run)
    return Hybrid(run).search()


def _dispatch_only(run: Run) -> StopReason:
    """With no status to choose, the dispatch's own prices prove it, unless a store would rather go both ways."""
    dispatch = polish(run, run.system.fleet.fixed == ON, run.stop)
    if dispatch is not None and dispatch.prices is not None:
        dual = Dual(run)
        dual.certify(dual.evaluate(dispatch.prices))
    run.check()
    return Whole(run, PROOF_SETTINGS).solve()
