"""What a second thread and a warm start gain, in time to a proven gap."""

from dataclasses import replace
from statistics import geometric_mean

from benchmarks.cases import load
from benchmarks.table import header, row, seconds
from benchmarks.trial import SEEDS, Trial, measure

GAPS = {
    "kazarlis-100": 0.001,
    "rts_gmlc/2020-01-27": 0.007,
    "rts_gmlc/2020-10-27": 0.007,
    "ca/Scenario400_reserves_5": 0.001,
    "ferc/2015-01-01_lw": 0.001,
    "ferc/2015-07-01_hw": 0.001,
}


def threads() -> None:
    trials = {f"{name} to {gap:.1%}": Trial(load(name), {"gap": gap}) for name, gap in GAPS.items()}
    trials["3,000 FERC units to 0.1%"] = Trial(load("ferc/2015-01-01_lw", units=3000, days=2))
    trials["kazarlis-100, method `brkga`"] = Trial(load("kazarlis-100"), {"method": "brkga", "generations": 300})
    header("case", "one thread, s", "two, s", "gain")
    for label, trial in trials.items():
        compare(label, trial, replace(trial, threads=2))


def warm() -> None:
    """Demand falls, because the Kazarlis fleets could not meet a rise."""
    header("case, with demand down 2%", "cold, s", "warm, s", "gain")
    for name, gap in GAPS.items():
        earlier = measure(Trial(load(name), {"gap": gap})).solution.schedule
        cold = Trial(load(name, demand_shift=-0.02), {"gap": gap})
        compare(f"{name} to {gap:.1%}", cold, replace(cold, warm_start={unit.name: unit.on for unit in earlier.units}))


def compare(label: str, *trials: Trial) -> None:
    before, after = (
        geometric_mean(measure(replace(trial, options={**trial.options, "seed": seed})).seconds for seed in SEEDS)
        for trial in trials
    )
    row(label, seconds(before), seconds(after), f"{before / after:.2f}×")
