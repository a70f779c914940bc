"""What a second thread and a warm start gain."""

from dataclasses import replace
from statistics import geometric_mean

from benchmarks.cases import load
from benchmarks.table import header, row, seconds
from benchmarks.trial import SEEDS, Result, Trial, measure

GAPS = {
    "kazarlis-100": 0.001,
    "rts_gmlc/2020-01-27": 0.007,
    "rts_gmlc/2020-10-27": 0.007,
    "ca/Scenario400_reserves_5": 0.001,
    "ferc/2015-01-01_lw": 0.001,
    "ferc/2015-07-01_hw": 0.001,
}
REFERENCE = {"gap": 0, "time_limit_seconds": 10}


def threads() -> None:
    """Time to a proven gap."""
    trials = {f"{name} to {gap:.1%}": Trial(load(name), {"gap": gap}) for name, gap in GAPS.items()}
    trials["3,000 FERC units to 0.1%"] = Trial(load("ferc/2015-01-01_lw", units=3000, days=2))
    trials["kazarlis-100, method `brkga`"] = Trial(load("kazarlis-100"), {"method": "brkga", "generations": 300})
    header("case", "one thread, s", "two, s", "gain")
    for label, trial in trials.items():
        compare(label, trial, replace(trial, threads=2))


def warm() -> None:
    """Time to near the cost that a cold search reaches in 10 s. The Kazarlis fleets could not meet a rise."""
    header("case", "demand", "to 1%: cold, s", "warm", "to 0.1%: cold, s", "warm")
    for name in GAPS:
        earlier = measure(Trial(load(name), REFERENCE)).solution.schedule
        shift = -0.02 if name.startswith("kazarlis") else 0.02
        problem, commitment = load(name, demand_shift=shift), {unit.name: unit.on for unit in earlier.units}
        best = measure(Trial(problem, REFERENCE | {"seed": len(SEEDS)})).solution.schedule.total_cost
        options = [{"seed": seed, "gap": 0, "time_limit_seconds": 20} for seed in SEEDS]
        sides = [
            [measure(Trial(problem, each, best * 1.001, warm_start=start)) for each in options]
            for start in (None, commitment)
        ]
        means = (
            geometric_mean(time_to(result, best * within) for result in side)
            for within in (1.01, 1.001)
            for side in sides
        )
        row(name, f"{shift:+.0%}", *map(seconds, means))


def time_to(result: Result, cost: float) -> float:
    shown = (report.seconds for report in result.progress if report.cost is not None and report.cost <= cost)
    return next(shown, result.to_target)


def compare(label: str, *trials: Trial) -> None:
    before, after = (
        geometric_mean(measure(replace(trial, options={**trial.options, "seed": seed})).seconds for seed in SEEDS)
        for trial in trials
    )
    row(label, seconds(before), seconds(after), f"{before / after:.2f}×")
