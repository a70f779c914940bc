"""Thresholds so low that a small problem takes the paths of a large or a long one."""

from dataclasses import replace

from gridcommit.solver.parameters import DEFAULTS


def changed(parameters=DEFAULTS, **stages):
    return replace(parameters, **{stage: replace(getattr(parameters, stage), **keys) for stage, keys in stages.items()})


LARGE = changed(
    sizes={"small": 0, "slow": 0, "large": 0, "threaded": 0, "rules_in_a_program": 1, "remembered": 0},
    dispatch={"core_from": 0},
    rows={"lines_in_a_period": 1, "woken_at_once": 1},
)
NO_WHOLE_MODEL = {"whole_up_to": 0, "exhausted_after": 2}
PATHS = {
    "usual": DEFAULTS,
    "large": LARGE,
    "long": changed(sizes={"long": 0}),
    "search": changed(hybrid=NO_WHOLE_MODEL),
    "large-search": changed(LARGE, hybrid=NO_WHOLE_MODEL),
    "counts": changed(hybrid={"counts_from": 0, "rounds_before_counts": 0}),
}
