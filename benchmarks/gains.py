"""What a second thread and a warm start gain, in the time to a proven gap."""

from dataclasses import replace
from statistics import geometric_mean

from benchmarks.cases import load
from benchmarks.settings import SEEDS
from benchmarks.table import header, row, seconds
from benchmarks.trial import Trial, measure
from gridcommit.schema.warm_start import WarmStart
from gridcommit.solver.horizons.slicing import map_series

GAPS = {
    "rts_gmlc/2020-10-27": 0.007,
    "ca/Scenario400_reserves_5": 0.001,
    "ferc/2015-07-01_hw": 0.001,
    "ucjl/case1888rte-2017-02-01": 0.001,
}


def threads() -> None:
    month = map_series(load("hard/rts-year"), lambda series: series[4000:4720])
    trials = {
        "ferc/2015-07-01_hw to 0.1%": Trial(load("ferc/2015-07-01_hw")),
        "3,000 FERC units to 0.1%": Trial(load("ferc/2015-01-01_lw", units=3000, days=2)),
        "case6515rte to 1%": Trial(load("ucjl/case6515rte-2017-02-01"), {"gap": 0.01}),
        "a month of the year to 1.5%": Trial(month, {"gap": 0.015}),
        "kazarlis-100, method `brkga`": Trial(load("kazarlis-100"), {"method": "brkga", "generations": 300}),
    }
    header("case", "one thread, s", "two, s", "gain")
    gains = [compare(label, trial, replace(trial, threads=2)) for label, trial in trials.items()]
    row("geometric mean", "", "", f"{geometric_mean(gains):.2f}×")


def warm() -> None:
    """Demand rises by 2%, and the search starts from the schedule for the old demand."""
    header("case", "cold, s", "warm, s", "gain")
    gains = []
    for name, gap in GAPS.items():
        earlier = measure(Trial(load(name), {"gap": gap})).solution.schedule
        cold = Trial(load(name, demand_shift=0.02), {"gap": gap})
        start = WarmStart.of_schedule(earlier.model_dump())
        gains.append(compare(f"{name} to {gap:.1%}", cold, replace(cold, warm_start=start)))
    row("geometric mean", "", "", f"{geometric_mean(gains):.2f}×")


def compare(label: str, *trials: Trial) -> float:
    took = [
        [measure(replace(each, options={**each.options, "seed": seed})).seconds for each in trials] for seed in SEEDS
    ]
    before, after = map(geometric_mean, zip(*took))
    row(label, seconds(before), seconds(after), f"{before / after:.2f}×")
    return before / after
