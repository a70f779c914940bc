"""Five-minute days, a year, and small fleets."""

from statistics import geometric_mean

from benchmarks.cases import SMALL_FLEETS, load
from benchmarks.settings import PEER_SECONDS, SEEDS
from benchmarks.table import header, row, seconds
from benchmarks.trial import Trial, measure
from gridcommit.solver.horizons.slicing import map_series

YEAR_GAP, SAMPLED_DAYS = 0.015, (20, 110, 200, 290)
WINDOW_HOURS, KEPT_HOURS = 72, 48


def fine() -> None:
    header("case", "ended by", "proven gap", "s", "MB")
    for name in ("hard/ca-5min", "hard/rts-5min-2020-10-27", "hard/rts-5min-infeasible"):
        result = measure(Trial(load(name), {"gap": 0.01, "time_limit_seconds": 30}, label=name))
        schedule = result.solution and result.solution.schedule
        ending = (schedule.stop_reason, f"{schedule.gap:.2%}") if schedule else (result.failure, "")
        row(name, *ending, seconds(result.seconds), f"{result.peak_mb:,.0f}")


def year() -> None:
    """The peer's time is scaled from sampled windows, each solved to the gap that the whole year is proven to."""
    problem = load("hard/rts-year")
    ours = measure(Trial(problem, {"gap": YEAR_GAP, "time_limit_seconds": 600}, threads=2, label="hard/rts-year"))
    schedule = ours.solution.schedule
    header("", "cost", "proven gap", "s", "MB")
    row("hybrid", f"{schedule.total_cost:,.0f}", f"{schedule.gap:.2%}", seconds(ours.seconds), f"{ours.peak_mb:,.0f}")
    options, took = {"method": "milp", "gap": schedule.gap, "time_limit_seconds": PEER_SECONDS}, []
    for day in SAMPLED_DAYS:
        window = map_series(problem, lambda series, first=24 * day: series[first : first + WINDOW_HOURS])
        peer = measure(Trial(window, options, threads=2))
        took.append(peer.seconds)
        gap = f"{peer.solution.schedule.gap:.2%}" if peer.solution else "none"
        row(f"milp, from day {day}", "", gap, seconds(peer.seconds), f"{peer.peak_mb:,.0f}")
    scaled = sum(took) / len(took) * problem.periods / KEPT_HOURS
    row("milp, scaled to the year", "", "", f"{seconds(scaled)} ({scaled / ours.seconds:.0f}×)", "")


def small() -> None:
    """Time to a proven 0.1%."""
    header("case", "hybrid, s", "milp, s", "ratio")
    ratios = []
    for name in SMALL_FLEETS:
        problem, options = load(name), {"time_limit_seconds": PEER_SECONDS}
        ours, peers = (
            geometric_mean(
                measure(Trial(problem, options | {"method": method, "seed": seed}, label=f"{name}-{method}")).seconds
                for seed in SEEDS
            )
            for method in ("hybrid", "milp")
        )
        ratios.append(peers / ours)
        row(name, seconds(ours), seconds(peers), f"{ratios[-1]:.1f}")
    row("geometric mean", "", "", f"{geometric_mean(ratios):.1f}")
