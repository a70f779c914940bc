"""Time to within 0.1% of the best known cost: method `hybrid` beside method `milp`, on one thread each."""

from pathlib import Path
from statistics import geometric_mean

from benchmarks.cases import BEST_KNOWN, RACED, load
from benchmarks.settings import PEER_SECONDS, SEEDS
from benchmarks.table import header, row, seconds
from benchmarks.trial import Result, Trial, measure

WITHIN = 0.001
COLOURS = {"hybrid": "#0072b2", "milp": "#d55e00"}
PLOT = Path(__file__).parents[1] / "docs" / "images" / "race.png"


def run() -> None:
    races, ratios = {}, []
    header("case", "units × periods", "hybrid, s", "milp, s", "ratio", "hybrid, MB", "milp, MB")
    for name in RACED:
        problem, race = load(name), {method: [] for method in COLOURS}
        for seed in SEEDS:
            for method, results in race.items():
                options = {"method": method, "seed": seed, "gap": 0, "time_limit_seconds": PEER_SECONDS}
                trial = Trial(problem, options, BEST_KNOWN[name] * (1 + WITHIN), label=f"{name}-{method}")
                results.append(measure(trial))
        races[name] = race
        ratios.append(mean_time(race["milp"]) / mean_time(race["hybrid"]))
        peaks = (f"{max(result.peak_mb for result in results):,.0f}" for results in race.values())
        size = f"{len(problem.units)} × {len(problem.demand_mw)}"
        row(name, size, *map(times, race.values()), f"{ratios[-1]:.1f}", *peaks)
    row("geometric mean", "", "", "", f"{geometric_mean(ratios):.0f}", "", "")
    plot(races)


def mean_time(results: list[Result]) -> float:
    return geometric_mean(result.to_target for result in results)


def times(results: list[Result]) -> str:
    return ", ".join(seconds(result.to_target) if result.reached else f">{result.to_target:g}" for result in results)


def plot(races: dict[str, dict[str, list[Result]]]) -> None:
    from matplotlib.figure import Figure  # here, so that the processes under measure do not load it

    figure = Figure(figsize=(13, 6), layout="constrained")
    for axes, (name, race) in zip(figure.subplots(2, 4, sharex=True, sharey=True).flat, races.items()):
        for method, results in race.items():
            for result in results:
                points = [(report.seconds, report.cost) for report in result.progress if report.cost is not None]
                points += [(result.to_target, cost) for _, cost in points[-1:] if not result.reached]
                excess = [min(100, max(0.001, 100 * (cost / BEST_KNOWN[name] - 1))) for _, cost in points]
                style = {"color": COLOURS[method], "alpha": 0.75, "marker": ".", "markersize": 4}
                label = method if result is results[0] else None
                axes.step([when for when, _ in points], excess, where="post", label=label, **style)
        axes.axhline(100 * WITHIN, color="grey", linestyle=":", label="within 0.1%")
        axes.set(title=name, xscale="log", yscale="log", xlim=(0.02, 1.5 * PEER_SECONDS), ylim=(0.0007, 150))
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_major_formatter("{x:g}")
    figure.axes[0].legend()
    figure.supxlabel("seconds")
    figure.supylabel("% above the best known cost")
    figure.savefig(PLOT, dpi=100)
