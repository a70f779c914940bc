"""A problem as arrays. This is where hours become periods: costs are per period from here on."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.schema.unit import Unit
from gridcommit.schema.values import MAX_HOURS
from gridcommit.solver.curves import envelope
from gridcommit.solver.kernel import FREE, OFF, ON, Floats, Ints, Records, Status, record

UNIT = record(
    # floor_cost: at `low`. curvature, linear: a convex quadratic's coefficients, else 0.
    # initial_mw: NaN if off or not given. Ramps are at most high - low.
    floats="low high ramp_up ramp_down start_mw stop_mw initial_mw floor_cost curvature linear stop_cost",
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


class Renewables(NamedTuple):
    """Renewables pooled by price: within a pool it costs the same whichever is curtailed."""

    price: Floats  # (pools,)
    low: Floats  # (pools, periods)
    high: Floats
    pool: Ints  # (renewables,)
    own_low: Floats  # (renewables, periods)
    own_high: Floats

    def share(self, pooled: Floats) -> Floats:
        """Each renewable's output, all in a pool being curtailed in the same proportion."""
        used = np.clip((pooled - self.low) / np.maximum(self.high - self.low, 1e-300), 0, 1)
        return self.own_low + used[self.pool] * (self.own_high - self.own_low)


class Penalties(NamedTuple):
    """Cost per MW and period of missing each rule; infinite where it is hard."""

    shortfall: float
    surplus: float
    reserve: float


@dataclass(frozen=True)
class System:
    fleet: Fleet
    renewables: Renewables
    demand: Floats  # (periods,)
    reserve: Floats
    penalties: Penalties
    hours: float  # in a period
    full_load_price: Floats  # (units,): cost per MW at full output
    typical_price: float  # the scale of this problem's money, above 0


def build_system(problem: Problem) -> System:
    hours = problem.period_minutes / 60
    fleet = _fleet(problem, hours)
    units, pieces = fleet.units, fleet.pieces
    full_cost = units["floor_cost"] + np.bincount(pieces["unit"], pieces["width"] * pieces["slope"], len(units))
    size = np.maximum(units["high"], 1e-9)
    prices = np.abs(full_cost / size)[(full_cost != 0) & (units["high"] > 0)]
    penalties = (problem.shortfall_penalty, problem.surplus_penalty, problem.reserve_penalty)
    return System(
        fleet=fleet,
        renewables=_renewables(problem, hours),
        demand=np.array(problem.total_demand(), dtype=float),
        reserve=np.array(problem.reserve_required(), dtype=float),
        penalties=Penalties(*(math.inf if penalty is None else penalty * hours for penalty in penalties)),
        hours=hours,
        full_load_price=full_cost / size,
        typical_price=max(float(np.median(prices)), 1e-9) if len(prices) else 1.0,
    )


def _fleet(problem: Problem, hours: float) -> Fleet:
    shape = (len(problem.units), problem.periods)
    available, fixed = np.empty(shape), np.full(shape, FREE, np.int8)
    rows: list[tuple[float, ...]] = []
    pieces: list[tuple[float, float, float, int]] = []
    tiers: list[tuple[float, int]] = []
    for index, unit in enumerate(problem.units):
        points, first_piece, first_tier = envelope(unit), len(pieces), len(tiers)
        pieces += [(x0, x1 - x0, hours * (y1 - y0) / (x1 - x0), index) for (x0, y0), (x1, y1) in pairwise(points)]
        tiers += _tiers(unit, hours)
        fields = _limits(unit, hours) | _times(unit, hours) | _costs(unit, hours, points[0][1])
        fields |= {"first_piece": first_piece, "end_piece": len(pieces)}
        fields |= {"first_tier": first_tier, "end_tier": len(tiers)}
        rows.append(tuple(fields[name] for name in UNIT.names or ()))
        available[index] = unit.max_mw if unit.available_mw is None else unit.available_mw
        if unit.fixed_status is not None:
            fixed[index] = [FREE if status is None else status for status in unit.fixed_status]
    units = np.array(rows, UNIT)
    np.minimum(available, units["high"][:, None], out=available)
    fixed[(fixed == FREE) & (available < np.maximum(units["low"], 1e-9)[:, None])] = OFF
    fixed[(fixed == FREE) & np.array([unit.must_run for unit in problem.units])[:, None]] = ON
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
    return {
        "low": low,
        "high": high,
        "ramp_up": up,
        "ramp_down": down,
        "ramped": min(up, down) < high - low,
        "start_mw": high if unit.startup_limit_mw is None else min(high, unit.startup_limit_mw),
        "stop_mw": high if unit.shutdown_limit_mw is None else min(high, unit.shutdown_limit_mw),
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


def _renewables(problem: Problem, hours: float) -> Renewables:
    plants, periods = problem.renewables, problem.periods
    own_low = np.array([problem.expand(plant.min_mw) for plant in plants], dtype=float).reshape(-1, periods)
    own_high = np.array([problem.expand(plant.max_mw) for plant in plants], dtype=float).reshape(-1, periods)
    price, pool = np.unique(np.array([plant.cost_linear * hours for plant in plants], float), return_inverse=True)
    low, high = np.zeros((2, len(price), periods))
    np.add.at(low, pool, own_low)
    np.add.at(high, pool, own_high)
    return Renewables(price, low, high, pool, own_low, own_high)
