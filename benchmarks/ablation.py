"""Method `hybrid` with one part taken out: time to within 0.1% of the best known cost."""

from statistics import geometric_mean

import numpy as np

from benchmarks.cases import BEST_KNOWN, RACED, load
from benchmarks.race import WITHIN, mean_time
from benchmarks.table import header, row, seconds
from benchmarks.trial import SEEDS, Trial, measure
from gridcommit.schema.solution import StopReason
from gridcommit.solver.genetic.evaluation import Evaluator
from gridcommit.solver.genetic.priority import PriorityDecoder
from gridcommit.solver.kernel import FREE, Floats
from gridcommit.solver.methods.hybrid import Hybrid, hybrid
from gridcommit.solver.methods.initial import merit_keys, resting
from gridcommit.solver.prices.ascent import merit_prices
from gridcommit.solver.prices.pricing import Advice
from gridcommit.solver.recombination.part import Part, solve_part
from gridcommit.solver.recombination.recombiner import SETTINGS
from gridcommit.solver.run import Run

CAP_SECONDS = 15


class Absent:
    def round(self, *_: object) -> None:
        pass


class Rounding(Absent):
    """In the BRKGA's place, HiGHS settles the units that the mix of plans leaves split."""

    def __init__(self, run: Run, evaluator: Evaluator) -> None:
        self._run, self._evaluator = run, evaluator
        self.latest = resting(run)

    def glance(self, advice: Advice, _: object) -> None:
        split = (np.minimum(advice.share_on, 1 - advice.share_on) > 1e-6).any(1)
        self.latest = advice.samples[0]
        part = Part(np.broadcast_to(split[:, None], self.latest.shape))
        _, found = solve_part(self._run, self.latest, part, {**SETTINGS, "mip_rel_gap": WITHIN / 5})
        if found is not None:
            self._evaluator.keep(found)


class PriorityLists:
    """In the place of prices, plans come from priority lists near the merit order."""

    settled = True

    def __init__(self, run: Run) -> None:
        self._run, keys = run, merit_keys(run)
        samples, _ = PriorityDecoder(run, resting(run)).decode(keys + run.random.normal(0, 0.05, (32, keys.size)))
        self._advice = Advice(samples, samples.mean(0), np.full(samples.shape[1:], np.nan), merit_prices(run.system))

    def refine(self) -> Advice:
        return self._advice

    start = refine

    def doubt(self) -> Floats:
        fixed = self._run.system.fleet.fixed
        return 0.1 * self._run.random.random(fixed.shape) * (fixed == FREE)


def without_brkga(run: Run) -> StopReason:
    method = Hybrid(run)
    method.populations = Rounding(run, method.evaluator)
    return method.search()


def without_prices(run: Run) -> StopReason:
    method = Hybrid(run)
    method.pricing, method.populations.loyalties = PriorityLists(run), (0.0,)
    return method.search()


def without_recombination(run: Run) -> StopReason:
    method = Hybrid(run)
    method.recombiner, method.whole_is_due = Absent(), lambda stalled: False
    return method.search()


VARIANTS = {
    "default": hybrid,
    "without the BRKGA": without_brkga,
    "without prices": without_prices,
    "without recombination": without_recombination,
}


def run() -> None:
    header("case", *VARIANTS)
    means = {label: [] for label in VARIANTS}
    for name in RACED:
        problem, target, cells = load(name), BEST_KNOWN[name] * (1 + WITHIN), []
        for label, method in VARIANTS.items():
            options = [{"seed": seed, "gap": 0, "time_limit_seconds": CAP_SECONDS} for seed in SEEDS]
            results = [measure(Trial(problem, each, target, method=method)) for each in options]
            means[label].append(mean_time(results))
            capped = sum(not result.reached for result in results)
            cells.append(seconds(means[label][-1]) + f" ({capped} capped)" * bool(capped))
        row(name, *cells)
    row("geometric mean", *(seconds(geometric_mean(values)) for values in means.values()))
