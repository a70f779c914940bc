"""How good the default method's schedules are, on every public case."""

import statistics
from itertools import groupby

from benchmarks.cases import BEST_KNOWN, SIZES, load, pglib_names
from benchmarks.race import times
from benchmarks.settings import SEEDS
from benchmarks.table import header, row, seconds
from benchmarks.trial import Trial, measure


def kazarlis() -> None:
    header("units", "optimum", "s to within 0.01%")
    for units in SIZES:
        problem, optimum = load(f"kazarlis-{units}"), BEST_KNOWN[f"kazarlis-{units}"]
        results = [measure(Trial(problem, {"seed": seed, "gap": 0}, optimum * 1.0001)) for seed in SEEDS]
        row(units, f"{optimum:,.0f}", times(results))


def pglib(families: tuple[str, ...] = ("ca", "ferc")) -> None:
    """Default options. `measure` fails on a schedule that is not valid."""
    header("family", "cases", "ended by gap", "median gap", "worst gap", "median s", "longest s", "peak MB")
    for family, names in groupby(pglib_names(), lambda name: name.split("/")[0]):
        if family not in families:
            continue
        results = [measure(Trial(load(name))) for name in names]
        gaps, took = [result.solution.schedule.gap for result in results], [result.seconds for result in results]
        row(
            family,
            len(results),
            sum(result.solution.schedule.stop_reason == "gap" for result in results),
            *(f"{pick(gaps):.3%}" for pick in (statistics.median, max)),
            *(seconds(pick(took)) for pick in (statistics.median, max)),
            f"{max(result.peak_mb for result in results):,.0f}",
        )
