"""How good the default method's schedules are, on every public case."""

import statistics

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


def rts() -> None:
    """Default options, day by day."""
    header("day", "ended by", "proven gap", "cost", "s")
    for name in (name for name in pglib_names() if name.startswith("rts_gmlc/")):
        result = measure(Trial(load(name), label=name))
        schedule = result.solution.schedule
        shown = schedule.stop_reason, f"{schedule.gap:.3%}", f"{schedule.total_cost:,.0f}"
        row(name.split("/")[1], *shown, seconds(result.seconds))


def pglib() -> None:
    """Default options. `measure` fails on a schedule that is not valid."""
    header("family", "cases", "ended by gap", "median gap", "worst gap", "median s", "longest s", "peak MB")
    for family in ("ca", "ferc"):
        results = [measure(Trial(load(name), label=name)) for name in pglib_names() if name.startswith(f"{family}/")]
        gaps, took = [result.solution.schedule.gap for result in results], [result.seconds for result in results]
        row(
            family,
            len(results),
            sum(result.solution.schedule.stop_reason == "gap" for result in results),
            *(f"{pick(gaps):.3%}" for pick in (statistics.median, max)),
            *(seconds(pick(took)) for pick in (statistics.median, max)),
            f"{max(result.peak_mb for result in results):,.0f}",
        )
