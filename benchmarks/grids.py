"""Networks, stores and reserves: the default method by itself, and beside method `milp`."""

from statistics import geometric_mean

from benchmarks.cases import BEST_KNOWN, GRIDS, PUBLISHED, load
from benchmarks.race import mean_time, times
from benchmarks.settings import PEER_SECONDS, SEEDS
from benchmarks.table import header, row, seconds
from benchmarks.trial import Trial, measure

WITHIN = 0.002


def published() -> None:
    """Default options, but for a gap of 1% where that is all that is asked."""
    header("case", "buses", "units", "ended by", "proven gap", "cost", "against published", "s", "MB")
    for name in (*PUBLISHED, *GRIDS):
        problem = load(name)
        result = measure(Trial(problem, {"gap": 0.01} if name in GRIDS or "6515" in name else {}, label=name))
        schedule = result.solution.schedule
        against = f"{schedule.total_cost / PUBLISHED[name] - 1:+.3%}" if name in PUBLISHED else ""
        shown = schedule.stop_reason, f"{schedule.gap:.3%}", f"{schedule.total_cost:,.0f}", against
        row(
            name, len(problem.buses) or 1, len(problem.units), *shown, seconds(result.seconds), f"{result.peak_mb:,.0f}"
        )


def race() -> None:
    header("case", "hybrid, s", "milp, s", "ratio")
    ratios = []
    for name in (*list(PUBLISHED)[:-1], *GRIDS):
        problem, target, sides = load(name), BEST_KNOWN[name] * (1 + WITHIN), {"hybrid": [], "milp": []}
        for seed in SEEDS:
            for method, results in sides.items():
                options = {"method": method, "seed": seed, "gap": 0, "time_limit_seconds": PEER_SECONDS}
                results.append(measure(Trial(problem, options, target, label=f"{name}-{method}")))
        ratios.append(mean_time(sides["milp"]) / mean_time(sides["hybrid"]))
        row(name, *map(times, sides.values()), f"{ratios[-1]:.1f}")
    row("geometric mean", "", "", f"{geometric_mean(ratios):.1f}")
