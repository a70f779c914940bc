"""Periods in which the fleet as a whole cannot meet demand or reserve."""

from typing import Literal

import numpy as np

from gridcommit.schema.cautions import list_names
from gridcommit.schema.solution import Cause
from gridcommit.solver.data.arrays import shifted
from gridcommit.solver.infeasibility.wording import MOST_NAMES, NOISE_MW, cause_over, megawatts
from gridcommit.solver.kernel import OFF, ON, Flags, Floats
from gridcommit.solver.run import Dispatch, Run

Rule = Literal["demand", "surplus", "reserve"]
RULES: tuple[Rule, ...] = ("demand", "surplus", "reserve")
REMEDIES = {
    "demand": "Add {mw} of supply there or lower demand by as much, or set shortfall_penalty to price it.",
    "surplus": "Let {mw} be stopped or curtailed there, or set surplus_penalty to price it.",
    "reserve": "Add {mw} of thermal capacity there or lower reserve by as much, or set reserve_penalty to price it.",
}
MISSING = {
    "demand": "output is {} below demand",
    "surplus": "output is {} above demand",
    "reserve": "reserve is {} short",
}


def plain_imbalances(run: Run) -> list[Cause]:
    """What shows in single periods: too little capacity, or too much that must run."""
    plate, fleet, others = run.system.plate, run.system.fleet, run.system.plate.offers
    units, (may_short, may_spill, may_thin) = fleet.units[:, None], np.isfinite(plate.penalties)
    steps = np.arange(1, len(plate.demand) + 1)
    held_on = np.logical_and.accumulate(fleet.fixed == ON, axis=1)
    floor = np.fmax(units["low"], (units["initial_mw"] - steps * units["ramp_down"]) * held_on) * (fleet.fixed == ON)
    capacity = fleet.available * (fleet.fixed != OFF)
    short = plate.demand - capacity.sum(0) - others.high.sum(0)
    over = floor.sum(0) + others.low.sum(0) - plate.demand
    thermal = np.maximum(floor.sum(0), 0 if may_short else plate.demand - others.high.sum(0))
    thin = plate.reserve - np.maximum(capacity.sum(0) - thermal, 0)
    causes = []
    for rule, amount, priced in zip(RULES, (short, over, thin), (may_short, may_spill, may_thin)):
        if priced or amount.max() <= NOISE_MW:
            continue
        t = int(amount.argmax())
        if rule == "surplus":
            names = _names(run, floor[:, t])
            sources = [f"must-run {list_names(names)}"] * bool(names)
            sources += ["renewables at their min_mw"] * bool(others.low[:, t].max(initial=0) > 0)
            verb = "makes" if len(names) == len(sources) == 1 else "make"
            sources = sources or ["buses with negative demand"]
            made = megawatts(max(plate.demand[t], 0) + amount[t])
            text = f"{' and '.join(sources)} {verb} at least {made}, {megawatts(amount[t])} above demand."
            if (fleet.units["hold"] > t)[floor[:, t] > 0].any():
                text += " That counts units held on by their minimum up time or shut-down limit."
        else:
            names = _names(run, units["high"][:, 0] - capacity[:, t])
            need, what = (plate.demand[t], "output") if rule == "demand" else (plate.reserve[t], "reserve")
            text = f"the fleet can give at most {megawatts(need - amount[t])} of {what}, "
            text += f"{megawatts(amount[t])} below the {megawatts(need)} needed."
            text += f" Out, derated or in minimum down time: {list_names(names)}." * bool(names)
        causes.append(_cause(rule, amount, names, text))
    return causes


def explain_imbalance(run: Run, nearest: Dispatch, rule: Rule, amount: Floats, island: int | None) -> Cause:
    """What ramps, minimum times or a split network cause, with the limits that hold units back."""
    t, islands, buses = int(amount.argmax()), run.coupling.island, list[str]()
    inside = np.ones(len(islands), bool) if island is None else islands == island
    text = f"even in the nearest schedule, {MISSING[rule].format(megawatts(amount[t]))}"
    if not inside.all():
        buses = [run.task.problem.buses[n].name for n in np.flatnonzero(inside)]
        text += f" at bus {buses[0]}" if len(buses) == 1 else f" in the island of {list_names(buses, kind='bus')}"
    held = {why: which & inside[run.system.plants.unit_bus] for why, which in _limits(run, nearest, rule, t).items()}
    limits = {why: _names(run, 1.0 * which) for why, which in held.items() if which.any()}
    text += "." + "".join(f" Held by {why}: {list_names(names)}." for why, names in limits.items())
    cause = _cause(rule, amount, list(dict.fromkeys(name for names in limits.values() for name in names)), text)
    cause.remedy += " Easing the limits named may do as well." * bool(limits)
    cause.buses = buses[:MOST_NAMES]
    return cause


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
    cause = cause_over(rule, amount, text, REMEDIES[rule].format(mw=megawatts(amount.max())))
    cause.units = names[:MOST_NAMES]
    return cause
