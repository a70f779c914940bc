"""Method `hybrid` with stages taken out: the time to within 0.1% and 0.02% of the best known cost."""

from dataclasses import replace
from functools import partial

from benchmarks.cases import BEST_KNOWN, load
from benchmarks.table import header, row, seconds
from benchmarks.trial import Result, Trial, measure
from gridcommit.schema.solution import StopReason
from gridcommit.solver.methods.hybrid import Hybrid
from gridcommit.solver.parameters import DEFAULTS
from gridcommit.solver.run import Run

CAP_SECONDS, TARGETS = 8, (0.001, 0.0002)
CASES = (
    "kazarlis-100",
    "rts_gmlc/2020-10-27",
    "ca/Scenario400_reserves_5",
    "ferc/2015-07-01_hw",
    "ucjl/case1888rte-2017-02-01",
    "grid/rts-storage-2020-10-27",
)
NO_WHOLE = replace(DEFAULTS, hybrid=replace(DEFAULTS.hybrid, whole_up_to=-1, counts_up_to=-1))


def without(stages: set[str], run: Run) -> StopReason:
    method = Hybrid(run)
    if "evolution" in stages:
        method.populations.round = lambda *_: None
    if "dive" in stages:
        method.pricing.dive = lambda: None
    if "recombination" in stages:
        method.recombiner.round, run.parameters = lambda *_: None, NO_WHOLE
    return method.search()


VARIANTS = {
    "default": set(),
    "no evolution": {"evolution"},
    "no recombination": {"recombination"},
    "no dive": {"dive"},
    "decoder alone": {"evolution", "recombination", "dive"},
}


def run() -> None:
    header("case", *VARIANTS)
    for name in CASES:
        problem, targets, cells = load(name), [BEST_KNOWN[name] * (1 + within) for within in TARGETS], []
        for stages in VARIANTS.values():
            if stages == {"dive"} and not (problem.buses or problem.storage):
                cells.append("")  # one bus of thermal plant has none
                continue
            options = {"gap": 0, "time_limit_seconds": CAP_SECONDS}
            result = measure(Trial(problem, options, targets[-1], method=partial(without, stages)))
            cells.append(" / ".join(time_to(result, target) for target in targets))
        row(name, *cells)


def time_to(result: Result, cost: float) -> str:
    shown = (report.seconds for report in result.progress if report.cost is not None and report.cost <= cost)
    return next(map(seconds, shown), "–")
