"""Generators. One with no commitment, ramp or quadratic cost is a renewable, whatever it burns."""

import math

from gridcommit.app.readers.mapping.conversion import Part
from gridcommit.app.readers.mapping.curves import add_minimums
from gridcommit.app.readers.mapping.plants import (
    Terms,
    add_injection,
    add_unit,
    fit_edges,
    fit_initial_output,
    no_outage,
    weighted,
)
from gridcommit.app.readers.mapping.series import Series, combine, highest, is_zero, lowest, scale, varies
from gridcommit.app.readers.pypsa.components import Component
from gridcommit.app.readers.pypsa.dispatch import add_set_points, capacity_of, check_order, power_range, with_set_points
from gridcommit.app.readers.pypsa.snapshots import Weights
from gridcommit.schema.values import MAX_MW

LONG_OFF_HOURS = 1e6
RAMP_KEYS = ("ramp_limit_up", "ramp_limit_down", "ramp_limit_start_up", "ramp_limit_shut_down")
WORDS = {
    "min_mw": "`p_min_pu` × `p_nom`",
    "max_mw": "`p_max_pu` × `p_nom`",
    "available_mw": "`p_max_pu` × `p_nom`",
    "cost_linear": "`marginal_cost`",
    "cost_adder": "`marginal_cost`",
    "price": "`marginal_cost`",
    "cost_quadratic": "`marginal_cost_quadratic`",
    "cost_constant": "`stand_by_cost`",
    "hot_start_cost": "`start_up_cost`",
    "shutdown_cost": "`shut_down_cost`",
    "min_up_hours": "`min_up_time`",
    "min_down_hours": "`min_down_time`",
    "initial_hours": "`up_time_before` or `down_time_before`",
    "initial_mw": "`p_init`",
    "ramp_up_mw_per_hour": "`ramp_limit_up`",
    "ramp_down_mw_per_hour": "`ramp_limit_down`",
    "startup_limit_mw": "`ramp_limit_start_up` × `p_nom`",
    "shutdown_limit_mw": "`ramp_limit_shut_down` × `p_nom`",
    "fuel": "`carrier`",
}


def read_generator(generator: Component, bus: str, weights: Weights) -> Terms:
    """Gives PyPSA's `p`. Power at the bus is `p` × `sign`."""
    generator.lacks_any("maintainable")
    if not 1e-9 <= abs(sign := generator.number("sign", 1)) <= 1e9:
        generator.refuse(f"`sign` is {sign:g}, which is out of range")
    labels = {"bus": bus, "fuel": generator.text("carrier", "") or None}
    low, high = power_range(generator, capacity_of(generator, "p_nom"), 0)
    cost = scale(generator.series("marginal_cost", 0), scale(weights.costs, 1 / sign))
    committable = generator.number("committable", False)
    if not committable:
        check_order(generator, low, high)
    if (
        committable
        or any(map(generator.has, RAMP_KEYS[:2]))
        or not is_zero(generator.series("marginal_cost_quadratic", 0))
    ):
        if sign != 1:
            generator.lacks("a `sign` other than 1, with commitment, ramps or a quadratic cost,")
        high = combine(lambda mw: min(mw, MAX_MW), high)
        terms = _add_unit(generator, labels | _costs(generator, cost, weights), low, high, weights)
        add_set_points(generator, terms, combine(lambda mw: min(mw, 0), low), high)
        return terms
    low, high = (scale(end, sign) for end in with_set_points(generator, "p_set", low, high)[:: 1 if sign > 0 else -1])
    return weighted(add_injection(generator, labels, low, high, cost, WORDS), 1 / sign)


def _add_unit(generator: Component, unit: Part, low: Series, high: Series, weights: Weights) -> Terms:
    unit |= {"min_mw": lowest(low), "max_mw": max(highest(high), lowest(low))} | _ramps(generator, weights.hours)
    if varies(high) or highest(high) <= lowest(low):
        available = no_outage(high, low)
        unit["available_mw"] = combine(lambda mw: max(mw, min(0, lowest(low))), available)
        unit["max_mw"] = max(unit["max_mw"], highest(available))
    committable = generator.number("committable", False)
    unit |= _commitment(generator, unit, weights) if committable else {"must_run": True, "initial_hours": weights.hours}
    ramp_up = unit.get("ramp_up_mw_per_hour")
    if unit["initial_hours"] > 0 and any(map(generator.has, RAMP_KEYS)):
        unit["initial_mw"] = generator.optional("p_init")
    fit_edges(generator, unit, WORDS)
    fit_initial_output(generator, unit, None if ramp_up is None else ramp_up * weights.hours, WORDS)
    terms = add_unit(generator, unit, WORDS)
    if committable:
        add_minimums(generator, "p_min_pu", next(iter(terms)), low)
    elif varies(low):
        generator.add("constraints", {"name": f"{generator.name} p_min_pu", "output": terms, "min": low})
    return terms


def _costs(generator: Component, cost: Series, weights: Weights) -> Part:
    keys: Part = {"cost_adder" if varies(cost) else "cost_linear": cost if varies(cost) else highest(cost)}
    return keys | {"cost_quadratic": _hourly(generator, "marginal_cost_quadratic", weights)}


def _hourly(generator: Component, key: str, weights: Weights) -> float:
    if (cost := generator.steady(key, 0)) and varies(weights.costs):
        generator.lacks(f"a `{key}` under an `objective` weighting that varies with time")
    return cost * highest(weights.costs)


def _ramps(generator: Component, hours: float) -> Part:
    """PyPSA limits a direction if its ramp or its edge is given, and then takes the other as 1."""
    keys, capacity = {}, min(generator.number("p_nom", 0), MAX_MW)
    for way, edge in (("up", "start_up"), ("down", "shut_down")):
        if generator.has(f"ramp_limit_{way}") or generator.has(f"ramp_limit_{edge}"):
            if varies(ramp := generator.with_gaps(f"ramp_limit_{way}", 1)):
                generator.lacks(f"a `ramp_limit_{way}` that varies with time")
            keys[f"ramp_{way}_mw_per_hour"] = highest(ramp) * capacity / hours
            if generator.number("committable", False):
                keys[f"{edge.replace('_', '')}_limit_mw"] = generator.number(f"ramp_limit_{edge}", 1) * capacity
    return keys


def _commitment(generator: Component, unit: Part, weights: Weights) -> Part:
    if (module := generator.number("p_nom_mod", 0)) > 0 and not math.isclose(module, generator.number("p_nom", 0)):
        generator.lacks("commitment by modules of `p_nom_mod`")
    hours = weights.hours
    for way, edge, when in (("up", "start_up", "before a stop"), ("down", "shut_down", "after a start")):
        limit = unit.get(f"{edge.replace('_', '')}_limit_mw")
        if limit is not None and limit - unit[f"ramp_{way}_mw_per_hour"] * hours > unit["min_mw"] + 1e-6:
            generator.warn(
                f"PyPSA also holds the output {when} above (`ramp_limit_{edge}` − `ramp_limit_{way}`) × `p_nom`, "
                "and gridcommit does not, so the cost may be lower here"
            )
    up, down = generator.number("up_time_before", 1), generator.number("down_time_before", 0)
    return {
        "cost_constant": _hourly(generator, "stand_by_cost", weights),
        "hot_start_cost": generator.steady("start_up_cost", 0),
        "shutdown_cost": generator.steady("shut_down_cost", 0),
        "min_up_hours": generator.number("min_up_time", 0) * hours,
        "min_down_hours": generator.number("min_down_time", 0) * hours,
        "initial_hours": -down * hours if down > 0 else up * hours if up > 0 else -LONG_OFF_HOURS,
    }
