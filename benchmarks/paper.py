"""Method `brkga` beside Table 4 of Roque, Fontes and Fontes, a plain decoder, and method `milp`."""

import statistics
import timeit

from benchmarks.cases import SIZES, load
from benchmarks.settings import SEEDS
from benchmarks.table import header, row, seconds, verdict
from benchmarks.trial import Trial, measure
from gridcommit.solver.genetic.priority import PriorityDecoder
from gridcommit.solver.methods.initial import resting
from tests.solver import plain_decoder
from tests.solver.problems import run_on

TABLE_4 = {  # best, average and worst
    10: (563_977, 563_996, 564_028),
    20: (1_124_470, 1_124_753, 1_125_671),
    40: (2_246_287, 2_247_534, 2_248_510),
    60: (3_368_542, 3_372_104, 3_379_915),
    80: (4_493_658, 4_495_632, 4_499_207),
    100: (5_614_522, 5_616_734, 5_619_581),
}
RUNS, POPULATION = 20, 60


def run() -> None:
    costs()
    decoding()
    time_to_the_papers_best()


def costs() -> None:
    header("units", "best", "average", "worst", "deviation", "s a run", "paper's best", "average", "worst", "target")
    for units in SIZES:
        options = {"method": "brkga", "runs": RUNS, "time_limit_seconds": 3600}
        result = measure(Trial(load(f"kazarlis-{units}"), options))
        ours, paper = result.solution.statistics, TABLE_4[units]
        money = [f"{value:,.0f}" for value in (ours.best, ours.average, ours.worst, ours.std_dev, *paper)]
        met = round(ours.best) <= paper[0] and round(ours.average) <= paper[1]
        row(units, *money[:4], seconds(result.seconds / RUNS), *money[4:], verdict(met))


def decoding() -> None:
    problem = load("kazarlis-100")
    search = run_on(problem)
    decoder, keys = PriorityDecoder(search, resting(search)), search.random.random((POPULATION, 100))
    chromosomes, base = keys.tolist(), decoder.base.tolist()
    whole = min(timeit.repeat(lambda: decoder.decode(keys), number=1, repeat=5))
    plain = min(
        timeit.repeat(lambda: [plain_decoder.decode(problem, each, base) for each in chromosomes], number=1, repeat=5)
    )
    header(f"ms for {POPULATION} chromosomes", "in plain Python", "ratio", "target: 50")
    row(f"{whole * 1e3:.1f}", f"{plain * 1e3:.0f}", f"{plain / whole:.0f}", verdict(plain >= 50 * whole))


def time_to_the_papers_best() -> None:
    problem, means = load("kazarlis-100"), {}
    header("method", "s to the paper's best on 100 units", "peak MB")
    for method in ("brkga", "milp"):
        results = [
            measure(Trial(problem, {"method": method, "seed": seed, "gap": 0}, TABLE_4[100][0])) for seed in SEEDS
        ]
        means[method] = statistics.geometric_mean(result.to_target for result in results)
        times = ", ".join(seconds(result.to_target) for result in results)
        row(method, times, f"{max(result.peak_mb for result in results):.0f}")
    ratio = means["milp"] / means["brkga"]
    print(f"\nRatio: {ratio:.0f}. Target of 5: {verdict(ratio >= 5)}")
