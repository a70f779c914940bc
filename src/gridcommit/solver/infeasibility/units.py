"""Units whose own rules clash, whatever the demand."""

import numpy as np

from gridcommit.schema.solution import Cause
from gridcommit.solver.infeasibility.wording import megawatts
from gridcommit.solver.kernel import FREE, OFF, ON, Flags
from gridcommit.solver.run import Run
from gridcommit.solver.units.response import Responder, flat_prices

MOST_CAUSES = 10


def unit_clashes(run: Run) -> list[Cause]:
    fleet = run.system.fleet
    units, periods = fleet.units, fleet.fixed.shape[1]
    against_history = (np.arange(periods) < units["hold"][:, None]) & (fleet.fixed != (units["initial"] > 0)[:, None])
    too_derated = (fleet.fixed == ON) & (fleet.available < units["low"][:, None] - 1e-7)
    direct = against_history | too_derated
    first = np.where(direct.any(1), direct.argmax(1), periods)
    # Nothing else can clash unless a unit is both held on and limited, or held on and held off.
    limited = (fleet.available < units["high"][:, None]).any(1) | (fleet.fixed == OFF).any(1)
    if (limited & ((fleet.fixed == ON).any(1) | (units["initial"] > 0))).any():
        first = np.minimum(first, _first_impossible(run))
    return [_explain(run, i, int(first[i])) for i in np.flatnonzero(first < periods)[:MOST_CAUSES]]


def _first_impossible(run: Run) -> np.ndarray:
    """For each unit, the first period whose rules it cannot keep with those before; the horizon's length if none."""
    fleet, periods = run.system.fleet, run.system.periods

    def impossible(last: np.ndarray) -> Flags:
        binding = np.arange(periods) <= last[:, None]
        relaxed = fleet._replace(
            fixed=np.where(binding, fleet.fixed, FREE).astype(np.int8),
            available=np.where(binding, fleet.available, fleet.units["high"][:, None]),
        )
        return np.isinf(Responder(relaxed, run.threads, run.parameters.sizes.threaded)(flat_prices(fleet, 0.0)).value)

    high = np.full(len(fleet.units), periods - 1)
    stuck = impossible(high)
    low = np.where(stuck, 0, high)
    while (low < high).any():
        middle = (low + high) // 2
        failing = impossible(middle)
        low, high = np.where(failing | (low == high), low, middle + 1), np.where(failing, middle, high)
    return np.where(stuck, low, periods)


def _explain(run: Run, i: int, t: int) -> Cause:
    unit, fleet, hours = run.task.problem.units[i], run.system.fleet, run.system.hours
    arrays, available, must_be_on = fleet.units[i], fleet.available[i, t], fleet.fixed[i, t] == ON
    was_on, mw = arrays["initial"] > 0, None
    hint = " If it has tripped, give it as off: initial_hours below 0."
    lowest = arrays["initial_mw"] - (t + must_be_on) * arrays["ramp_down"]
    still_running = was_on and not (fleet.fixed[i, :t] == OFF).any()
    if must_be_on and available < unit.min_mw:
        mw = unit.min_mw - available
        reason = f"must be on, but only {megawatts(available)} is available, below its min_mw {megawatts(unit.min_mw)}"
        remedy = f"Raise its available_mw by {megawatts(mw)}, or let it be off."
    elif still_running and not must_be_on and t + arrays["initial"] < arrays["up"]:
        ran = (t + arrays["initial"]) * hours
        reason = f"has an outage, but will have run only {ran:g} h of its minimum up time of {unit.min_up_hours:g} h"
        remedy = f"Move the outage to period {arrays['hold']} or later, or lower min_up_hours to {ran:g}.{hint}"
    elif not was_on and must_be_on and t < arrays["hold"]:
        rested, needed = (t - arrays["initial"]) * hours, unit.min_down_hours
        reason = f"must be on, but will have been off only {rested:g} h of its minimum down time of {needed:g} h"
        remedy = f"Set its fixed_status to false before period {arrays['hold']}, or lower min_down_hours to {rested:g}."
    elif still_running and lowest > (limit := available if must_be_on else arrays["stop_mw"]):
        mw, what = float(lowest - limit), "its available_mw" if must_be_on else "its shut-down limit ahead of an outage"
        reason = f"cannot ramp down from {megawatts(arrays['initial_mw'])} to {what}, {megawatts(limit)}: "
        reason += f"it stays {megawatts(mw)} above"
        remedy = f"Move the {'derate' if must_be_on else 'outage'} later, or raise its ramp down or that limit.{hint}"
    elif must_be_on:
        reason = (
            f"must be on, but its minimum down time of {unit.min_down_hours:g} h is not over since it had to be off"
        )
        remedy = "Lengthen the outage in fixed_status to its minimum down time, or lower min_down_hours."
    else:
        reason = "has an outage, but must be on just before "
        reason += f"and cannot complete its minimum up time of {unit.min_up_hours:g} h"
        remedy = "Set its fixed_status to false in the periods before the outage, or lower min_up_hours."
    detail = f"Period {t}: unit {unit.name} {reason}."
    return Cause(rule="unit", periods=[t], mw=mw, units=[unit.name], detail=detail, remedy=remedy)
