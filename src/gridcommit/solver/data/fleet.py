"""The thermal units as arrays."""

import math
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.schema.unit import Unit
from gridcommit.schema.values import MAX_HOURS
from gridcommit.solver.data.curves import envelope
from gridcommit.solver.kernel import FREE, OFF, ON, Floats, Records, Status, record

UNIT = record(
    # floor_cost: at `low`. curvature, linear: a convex quadratic's coefficients, else 0.
    # initial_mw: NaN if off or not given. Ramps are at most high - low.
    # stop_mw caps the output before a stop, and stop_reach that output and its reserve together.
    floats="low high ramp_up ramp_down start_mw stop_mw stop_reach initial_mw floor_cost curvature linear stop_cost",
    # initial: periods on (+) or off (-) before the horizon. hold: periods for which that status must last.
    ints="up down initial hold ramped first_piece end_piece first_tier end_tier",
)
PIECE = record(floats="start width slope", ints="unit")
TIER = record(floats="cost", ints="after")


class Fleet(NamedTuple):
    """The thermal units, in a form that kernels accept."""

    units: Records  # (units,) of UNIT
    pieces: Records  # of PIECE: each unit's cost envelope above its minimum
    tiers: Records  # of TIER: each unit's start costs, by periods off
    available: Floats  # (units, periods), MW
    fixed: Status  # (units, periods), history included
    deliverable: bool  # the reserve rule


def build_fleet(problem: Problem, hours: float) -> Fleet:
    shape = (len(problem.units), problem.periods)
    available, fixed = np.empty(shape), np.full(shape, FREE, np.int8)
    rows: list[tuple[float, ...]] = []
    pieces: list[tuple[float, float, float, int]] = []
    tiers: list[tuple[float, int]] = []
    in_order = itemgetter(*UNIT.names or ())
    for index, unit in enumerate(problem.units):
        points, first_piece, first_tier = envelope(unit), len(pieces), len(tiers)
        pieces += [(x0, x1 - x0, hours * (y1 - y0) / (x1 - x0), index) for (x0, y0), (x1, y1) in pairwise(points)]
        tiers += _tiers(unit, hours)
        fields = _limits(unit, hours) | _times(unit, hours) | _costs(unit, hours, points[0][1])
        fields |= {"first_piece": first_piece, "end_piece": len(pieces)}
        fields |= {"first_tier": first_tier, "end_tier": len(tiers)}
        rows.append(in_order(fields))
        available[index] = unit.max_mw if unit.available_mw is None else unit.available_mw
        if unit.fixed_status is not None:
            fixed[index] = [FREE if status is None else status for status in unit.fixed_status]
    units = np.array(rows, UNIT)
    np.minimum(available, units["high"][:, None], out=available)
    fixed[(fixed == FREE) & (available < np.maximum(units["low"], 1e-9)[:, None])] = OFF
    fixed[(fixed == FREE) & np.array([unit.must_run for unit in problem.units], bool)[:, None]] = ON
    held = (fixed == FREE) & (np.arange(shape[1]) < units["hold"][:, None])
    fixed = np.where(held, (units["initial"] > 0)[:, None], fixed).astype(np.int8)
    deliverable = problem.reserve_rule == "deliverable"
    return Fleet(units, np.array(pieces, PIECE), np.array(tiers, TIER), available, fixed, deliverable)


def _limits(unit: Unit, hours: float) -> dict[str, float]:
    low, high = unit.min_mw, unit.max_mw
    up, down = (
        high - low if ramp is None else min(high - low, ramp * hours)
        for ramp in (unit.ramp_up_mw_per_hour, unit.ramp_down_mw_per_hour)
    )
    was_on = (unit.initial_hours or 0) > 0
    stop_mw = high if unit.shutdown_limit_mw is None else min(high, unit.shutdown_limit_mw)
    return {
        "low": low,
        "high": high,
        "ramp_up": up,
        "ramp_down": down,
        "ramped": min(up, down) < high - low,
        "start_mw": high if unit.startup_limit_mw is None else min(high, unit.startup_limit_mw),
        "stop_mw": stop_mw,
        "stop_reach": min(high, max(stop_mw, unit.shutdown_reserve_limit_mw or 0.0)),
        "initial_mw": min(high, max(low, unit.initial_mw)) if was_on and unit.initial_mw is not None else math.nan,
    }


def _times(unit: Unit, hours: float) -> dict[str, float]:
    up, down = (max(1, _at_least(time, hours)) for time in (unit.min_up_hours, unit.min_down_hours))
    history = unit.initial_hours or -MAX_HOURS
    held = max(1, _at_most(abs(history), hours))
    hold = max(0, (up if history > 0 else down) - held)
    if unit.shutdown_limit_mw is not None and (unit.initial_mw or 0) > unit.shutdown_limit_mw + 1e-6:
        hold = max(1, hold)
    return {"up": up, "down": down, "initial": held if history > 0 else -held, "hold": hold}


def _costs(unit: Unit, hours: float, floor_cost: float) -> dict[str, float]:
    curved = unit.cost_quadratic > 0 and unit.min_mw < unit.max_mw
    return {
        "floor_cost": floor_cost * hours,
        "curvature": unit.cost_quadratic * hours * curved,
        "linear": unit.cost_linear * hours * curved,
        "stop_cost": unit.shutdown_cost,
    }


def _tiers(unit: Unit, hours: float) -> list[tuple[float, int]]:
    if unit.startup_costs is not None:
        first, *later = unit.startup_costs
        return [(first.cost, 0), *((tier.cost, _at_least(tier.after_hours, hours)) for tier in later)]
    if unit.cold_start_cost in (None, unit.hot_start_cost):
        return [(unit.hot_start_cost, 0)]
    cold_after = _at_most(max(hours, unit.min_down_hours) + unit.cold_start_hours, hours) + 1
    return [(unit.hot_start_cost, 0), (unit.cold_start_cost or 0.0, cold_after)]


def _at_least(time: float, hours: float) -> int:
    return math.ceil(time / hours - 1e-9)


def _at_most(time: float, hours: float) -> int:
    return math.floor(time / hours + 1e-9)
