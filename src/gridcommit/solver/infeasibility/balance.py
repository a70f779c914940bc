"""Periods in which the fleet as a whole cannot meet demand or reserve."""

from typing import Literal

import numpy as np

from gridcommit.schema.cautions import list_names
from gridcommit.schema.solution import Cause
from gridcommit.solver.infeasibility.wording import list_periods, megawatts
from gridcommit.solver.kernel import OFF, ON, Flags, Floats
from gridcommit.solver.model.formulation import Formulation
from gridcommit.solver.model.highs import optimise
from gridcommit.solver.model.program import shifted
from gridcommit.solver.run import Dispatch, Run
from gridcommit.solver.system import Penalties

NOISE_MW = 1e-5
MOST_NAMES = 50
Rule = Literal["demand", "surplus", "reserve"]
RULES: tuple[Rule, ...] = ("demand", "surplus", "reserve")
REMEDIES = {
    "demand": "Add {mw} of supply there or lower demand by as much, or set shortfall_penalty to price it.",
    "surplus": "Let {mw} be stopped or curtailed there, or set surplus_penalty to price it.",
    "reserve": "Add {mw} of thermal capacity there or lower reserve by as much, or set reserve_penalty to price it.",
}


def plain_imbalances(run: Run) -> list[Cause]:
    """What shows in single periods: too little capacity, or too much that must run."""
    system, fleet, green = run.system, run.system.fleet, run.system.renewables
    units, (may_short, may_spill, may_thin) = fleet.units[:, None], np.isfinite(system.penalties)
    steps = np.arange(1, len(system.demand) + 1)
    held_on = np.logical_and.accumulate(fleet.fixed == ON, axis=1)
    floor = np.fmax(units["low"], (units["initial_mw"] - steps * units["ramp_down"]) * held_on) * (fleet.fixed == ON)
    capacity = fleet.available * (fleet.fixed != OFF)
    short = system.demand - capacity.sum(0) - green.high.sum(0)
    over = floor.sum(0) + green.low.sum(0) - system.demand
    thermal = np.maximum(floor.sum(0), 0 if may_short else system.demand - green.high.sum(0))
    thin = system.reserve - np.maximum(capacity.sum(0) - thermal, 0)
    causes = []
    for rule, amount, priced in zip(RULES, (short, over, thin), (may_short, may_spill, may_thin)):
        if priced or amount.max() <= NOISE_MW:
            continue
        t = int(amount.argmax())
        if rule == "surplus":
            names = _names(run, floor[:, t])
            sources = [f"must-run {list_names(names)}"] * bool(names)
            sources += ["renewables at their min_mw"] * bool(green.low[:, t].any())
            verb = "makes" if len(names) == len(sources) == 1 else "make"
            made = megawatts(system.demand[t] + amount[t])
            text = f"{' and '.join(sources)} {verb} at least {made}, {megawatts(amount[t])} above demand."
            if (fleet.units["hold"] > t)[floor[:, t] > 0].any():
                text += " That counts units held on by their minimum up time or shut-down limit."
        else:
            names = _names(run, units["high"][:, 0] - capacity[:, t])
            need, what = (system.demand[t], "output") if rule == "demand" else (system.reserve[t], "reserve")
            text = f"the fleet can give at most {megawatts(need - amount[t])} of {what}, "
            text += f"{megawatts(amount[t])} below the {megawatts(need)} needed."
            text += f" Out, derated or in minimum down time: {list_names(names)}." * bool(names)
        causes.append(_cause(rule, amount, names, text))
    return causes


def coupled_imbalances(run: Run) -> list[Cause]:
    """What only ramps and minimum times cause, read from the schedule that misses the rules by the fewest MW."""
    system = run.system
    hard = np.isinf(system.penalties)
    model = Formulation(system, system.fleet.fixed, penalties=Penalties(*np.where(hard, (2.0, 2.01, 1.0), 0.0)))
    outcome = optimise(model.miss_only(), 1.0, run.stop, {"mip_rel_gap": 0.01, "mip_max_nodes": 200})
    if outcome.solution is None:
        return []
    nearest, causes = model.dispatch(outcome.solution), []
    for rule, amount in zip(RULES, model.missed(outcome.solution) * hard[:, None]):
        if amount.max() > NOISE_MW / 10:
            t = int(amount.argmax())
            limits = {
                why: _names(run, which.astype(np.float64))
                for why, which in _limits(run, nearest, rule, t).items()
                if which.any()
            }
            missing = {
                "demand": "output is {} below demand",
                "surplus": "output is {} above demand",
                "reserve": "reserve is {} short",
            }
            text = f"even in the nearest schedule, {missing[rule].format(megawatts(amount[t]))}."
            text += "".join(f" Held by {why}: {list_names(names)}." for why, names in limits.items())
            cause = _cause(rule, amount, list(dict.fromkeys(name for names in limits.values() for name in names)), text)
            cause.remedy += " Easing the limits named may do as well." * bool(limits)
            causes.append(cause)
    return causes


def _limits(run: Run, nearest: Dispatch, rule: Rule, t: int) -> dict[str, Flags]:
    """Which limits keep which units from helping in period t."""
    fleet, units = run.system.fleet, run.system.fleet.units
    on, mw, free = nearest.on[:, t], nearest.output[:, t], fleet.fixed[:, t] < 0
    was_on, stays_on = (
        shifted(nearest.on, 1, (units["initial"] > 0)[:, None])[:, t],
        shifted(nearest.on, -1, True)[:, t],
    )
    timed = np.maximum(units["up"], units["down"]) > 1
    if rule == "surplus":
        lowest = on & (mw <= units["low"] + 1e-6) & (mw > 0)
        return {
            "ramps": on & (mw > units["low"] + 1e-6),
            "must-run, fixed status or history": lowest & ~free,
            "minimum output and minimum times": lowest & free & timed,
            "minimum output": lowest & free & ~timed,
        }
    spare = on & (mw < fleet.available[:, t] - 1e-6)
    starting, stopping = ~was_on & (units["start_mw"] < units["high"]), ~stays_on & (units["stop_mw"] < units["high"])
    return {
        "ramps": spare & (units["ramped"] > 0) & ~starting & ~stopping,
        "a start-up limit": spare & starting,
        "a shut-down limit": spare & stopping,
        "an outage, a derate or history": (~on & ~free) | (on & (fleet.available[:, t] < units["high"])),
        "minimum output and minimum times": ~on & free & timed,
        "minimum output": ~on & free & ~timed,
    }


def _names(run: Run, mw: Floats) -> list[str]:
    """The units with any of these MW, the largest first."""
    return [run.task.problem.units[i].name for i in np.argsort(-mw, kind="stable") if mw[i] > 0]


def _cause(rule: Rule, amount: Floats, names: list[str], text: str) -> Cause:
    t, periods = int(amount.argmax()), np.flatnonzero(amount > min(NOISE_MW, amount.max() / 2)).tolist()
    also = f" The rule fails in {list_periods(periods)}." * (len(periods) > 1)
    remedy = REMEDIES[rule].format(mw=megawatts(amount[t]))
    return Cause(
        rule=rule,
        periods=periods,
        mw=amount[t],
        units=names[:MOST_NAMES],
        detail=f"Period {t}: {text}{also}",
        remedy=remedy,
    )
