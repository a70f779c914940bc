"""Thermal generators."""

import math
from itertools import accumulate, pairwise

from gridcommit.app.readers.mapping.conversion import Part
from gridcommit.app.readers.mapping.curves import Curve, add_minimums, slopes, varying_curve
from gridcommit.app.readers.mapping.record import Record
from gridcommit.app.readers.mapping.series import expand, lowest, varies

CURVE_MW, CURVE_COST = "Production cost curve (MW)", "Production cost curve ($)"
DENT = 1e-5  # $/MW: the fall in slope from which UnitCommitment.jl mends a curve
WORDS = {
    "min_mw": f"the first of `{CURVE_MW}`",
    "max_mw": f"the last of `{CURVE_MW}`",
    "available_mw": f"the last of `{CURVE_MW}`",
    "cost_curve": "`Production cost curve`",
    "startup_costs": "`Startup costs ($)` or `Startup delays (h)`",
    "min_up_hours": "`Minimum uptime (h)`",
    "min_down_hours": "`Minimum downtime (h)`",
    "initial_hours": "`Initial status (h)`",
    "initial_mw": "`Initial power (MW)`",
    "ramp_up_mw_per_hour": "`Ramp up limit (MW)`",
    "ramp_down_mw_per_hour": "`Ramp down limit (MW)`",
    "fixed_status": "`Commitment status`",
}


def read_thermal(generator: Record, bus: str, per_hour: float) -> str:
    """Gives the unit's name."""
    curves = _curves(generator, per_hour)
    unit: Part = {"bus": bus} | varying_curve(generator, "Production cost curve", curves)
    low, high = unit["min_mw"], unit["max_mw"]
    unit |= _ramps(generator, low, high, per_hour) | _history(generator, low, high) | _status(generator)
    unit |= {
        "startup_costs": _tiers(generator, per_hour),
        "min_up_hours": generator.number("Minimum uptime (h)", 1),
        "min_down_hours": generator.number("Minimum downtime (h)", 1),
    }
    name = generator.add("units", unit, WORDS)
    add_minimums(generator, CURVE_MW, name, [curve[0][0] for curve in curves])
    return name


def _curves(generator: Record, per_hour: float) -> list[Curve]:
    """One curve, or one for each period if any point is a series."""
    mws, costs = ([generator.as_series(key, each) for each in generator.items(key)] for key in (CURVE_MW, CURVE_COST))
    if not mws or len(mws) != len(costs):
        generator.refuse(f"`{CURVE_MW}` has {len(mws)} points, and `{CURVE_COST}` has {len(costs)}")
    count = generator.conversion.periods if any(isinstance(point, list) for point in mws + costs) else 1
    generator.conversion.spend(count * len(mws))
    curves = []
    for mw, cost in zip(*(zip(*(expand(point, count) for point in points)) for points in (mws, costs))):
        if any(right < left for left, right in pairwise(mw)):
            generator.refuse(f"`{CURVE_MW}` must not fall")
        curves.append([(x, y * per_hour) for x, y in _mended(generator, list(dict(zip(mw, cost)).items()))])
    return curves


def _mended(generator: Record, curve: Curve) -> Curve:
    given = slopes(curve)
    if all(late >= early - DENT for early, late in pairwise(given)):
        return curve
    generator.warn(f"`{CURVE_COST}` is not convex; each slope was raised to the one before, as UnitCommitment.jl does")
    rises = (slope * (right[0] - left[0]) for slope, (left, right) in zip(accumulate(given, max), pairwise(curve)))
    return list(zip((mw for mw, _ in curve), accumulate(rises, initial=curve[0][1])))


def _tiers(generator: Record, per_hour: float) -> list[Part]:
    delays, costs = generator.numbers("Startup delays (h)", [1]), generator.numbers("Startup costs ($)", [0])
    if len(delays) != len(costs):
        generator.refuse(f"`Startup delays (h)` has {len(delays)} values, and `Startup costs ($)` has {len(costs)}")
    later = list(accumulate(delays, lambda before, delay: max(delay, before + 1 / per_hour)))
    dearer = list(accumulate(costs, max))
    if (later, dearer) != (delays, costs):
        generator.warn("`Startup delays (h)` or `Startup costs ($)` fall; they were raised, as UnitCommitment.jl does")
    return [{"after_hours": delay, "cost": cost} for delay, cost in zip(later, dearer)]


def _ramps(generator: Record, low: float, high: float, per_hour: float) -> Part:
    """Its ramps count output above the minimum, so they also cap a run's first and last periods."""
    keys: Part = {}
    for way, edge in (("up", "Startup"), ("down", "Shutdown")):
        ramp, limit = generator.optional(f"Ramp {way} limit (MW)"), generator.number(f"{edge} limit (MW)", high)
        if limit < low:
            there = "as UnitCommitment.jl does" if way == "up" else "where UnitCommitment.jl would forbid a stop"
            generator.warn(f"`{edge} limit (MW)` is under the minimum output, and was raised to it, {there}")
        keys[f"ramp_{way}_mw_per_hour"] = None if ramp is None else ramp * per_hour
        keys[f"{edge.lower()}_limit_mw"] = max(low, min(high, limit, low + (math.inf if ramp is None else ramp)))
    allowed = min(high, generator.number("Startup limit (MW)", high))
    if generator.number("Initial status (h)") < 0 and keys["startup_limit_mw"] < allowed:
        generator.warn(
            "`Ramp up limit (MW)` also caps a start in the first period, which UnitCommitment.jl leaves free, "
            "so the cost may be a little higher here"
        )
    return keys


def _history(generator: Record, low: float, high: float) -> Part:
    hours, mw = generator.number("Initial status (h)"), generator.number("Initial power (MW)")
    within = min(high, max(low, mw)) if hours > 0 else 0.0
    if abs(within - mw) > 1e-3:
        generator.warn("`Initial power (MW)` does not fit the unit's range or status, and was moved to fit")
    return {"initial_hours": hours, "initial_mw": within}


def _status(generator: Record) -> Part:
    must_run, fixed = generator.series("Must run?", False), generator.get("Commitment status")
    periods = generator.conversion.periods
    if fixed is not None and len(generator.items("Commitment status")) != periods:
        generator.refuse(f"`Commitment status` has {len(fixed):,} values, but there are {periods:,} periods")
    if fixed and any(forced and status is False for forced, status in zip(expand(must_run, periods), fixed)):
        generator.refuse("`Commitment status` is false in a period in which `Must run?` is true")
    if varies(must_run):
        fixed = [bool(forced) or status for forced, status in zip(expand(must_run, periods), fixed or [None] * periods)]
    return {"must_run": bool(lowest(must_run)), "fixed_status": fixed}
