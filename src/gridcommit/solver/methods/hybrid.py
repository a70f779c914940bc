"""Method `hybrid`: prices suggest plans, the BRKGA combines them, and HiGHS recombines the elites."""

from gridcommit.schema.solution import StopReason
from gridcommit.solver.genetic.assessor import Assessor
from gridcommit.solver.genetic.breeder import LARGE, SMALL, Breeder
from gridcommit.solver.kernel import FREE
from gridcommit.solver.methods.openings import first_schedule, warm_commitment
from gridcommit.solver.model.merging import Merger
from gridcommit.solver.prices.pricing import Pricing
from gridcommit.solver.recombination.recombiner import Recombiner
from gridcommit.solver.recombination.rescue import rescue
from gridcommit.solver.recombination.whole import solve_whole
from gridcommit.solver.run import Run, relative_gap
from gridcommit.solver.twins import Twins

LONG = 96  # periods from which exact prices are too slow to wait for
WHOLE_UP_TO = 25_000  # free statuses; beyond that, the whole model takes gigabytes and proves little
PROGRESS = 1e-5  # the fall in cost that counts as progress
EXHAUSTED_AFTER = 100  # rounds without it
WHOLE_SETTINGS = {"mip_heuristic_run_feasibility_jump": False}  # it starts from a good schedule


class Hybrid:
    def __init__(self, run: Run) -> None:
        self.run, self.assessor, twins = run, Assessor(run), Twins(run.system.fleet)
        self.pricing = Pricing(run)
        self.breeder = Breeder(run, self.assessor, twins)
        self.recombiner = Recombiner(run, self.assessor)
        self.merger = Merger(run.system.fleet, twins.groups)

    def search(self) -> StopReason:
        run, pricing, breeder = self.run, self.pricing, self.breeder
        warm = warm_commitment(run, first_schedule(run))
        if warm is not None:
            self.assessor.assess(warm[None])
        advice = pricing.start()
        units, periods = run.system.fleet.fixed.shape
        if units * periods >= LARGE or periods > LONG:
            # Exact prices grow slow with the periods, and an exact dispatch with the units: the quicker goes first.
            breeder.glance(advice, warm, exactly=periods > units)
        advice = pricing.refine()
        breeder.glance(advice, warm)
        doubt, stalled = pricing.doubt(), 0
        while stalled < EXHAUSTED_AFTER:
            before = run.cost
            if not pricing.settled:
                advice = pricing.refine()
            breeder.round(advice, doubt, stalled, warm)
            if run.best is None:
                rescue(run, breeder.latest)
            if self.whole_is_due(stalled):
                return solve_whole(run, WHOLE_SETTINGS, self.merger)
            self.recombiner.round(advice.share_on, doubt, stalled)
            gain, warm = relative_gap(before, run.cost), None
            stalled = stalled + 1 if gain is None or gain < PROGRESS else 0
        return "exhausted"

    def whole_is_due(self, stalled: int) -> bool:
        """A small model is solved whole at once; a larger one when the search stalls, sooner if little gap is left."""
        run = self.run
        free = int((self.merger.fleet.fixed == FREE).sum())
        nearly = (relative_gap(run.cost, run.bound) or 0) < 2.5 * run.options.gap and free <= SMALL
        return free <= WHOLE_UP_TO and stalled >= min(free // 300, 2 if nearly else 12)


def hybrid(run: Run) -> StopReason:
    return Hybrid(run).search()
