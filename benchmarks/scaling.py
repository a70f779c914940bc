"""Time and memory to a proven 0.2%, as the fleet and the horizon grow. No two units are equal."""

from statistics import geometric_mean

from benchmarks.cases import load
from benchmarks.settings import SEEDS
from benchmarks.table import header, row, seconds
from benchmarks.trial import Trial, measure

FLEETS = ("kazarlis-10", "ferc/2015-01-01_lw")  # without ramps, and with them
SHAPES = ((300, 1), (1000, 1), (3000, 1), (300, 7))  # units and days; the first is the one compared with


def run() -> None:
    header("fleet", "units × days", "size", "proven", "s", "growth", "MB added", "growth")
    for name in FLEETS:
        first = None
        for units, days in SHAPES:
            problem, options = load(name, units=units, days=days), {"gap": 0.002, "time_limit_seconds": 120}
            results = [measure(Trial(problem, options | {"seed": seed})) for seed in SEEDS]
            took = geometric_mean(result.seconds for result in results)
            added = max(result.peak_mb - result.idle_mb for result in results)
            first = first or (units * days, took, added)
            size, slower, larger = (f"{now / then:.1f}×" for now, then in zip((units * days, took, added), first))
            proven = f"{sum(result.solution.schedule.stop_reason == 'gap' for result in results)} of {len(results)}"
            row(name, f"{units:,} × {days}", size, proven, seconds(took), slower, f"{added:.0f}", larger)
