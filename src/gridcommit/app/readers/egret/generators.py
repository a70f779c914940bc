"""Thermal, renewable and virtual generators."""

from gridcommit.app.readers.egret.costs import read_running_cost, read_start_costs
from gridcommit.app.readers.egret.elements import Element
from gridcommit.app.readers.mapping.conversion import Part
from gridcommit.app.readers.mapping.curves import add_minimums
from gridcommit.app.readers.mapping.plants import Terms, add_injection, fit_initial_output
from gridcommit.app.readers.mapping.series import Series, combine, highest, lowest, varies

WORDS = {
    "min_mw": "`p_min`",
    "max_mw": "`p_max`",
    "available_mw": "`p_max`",
    **dict.fromkeys(
        ("cost_curve", "cost_quadratic", "cost_linear", "cost_constant", "cost_adder", "price"), "the cost"
    ),
    "startup_costs": "`startup_cost` or `startup_fuel`",
    "min_up_hours": "`min_up_time`",
    "min_down_hours": "`min_down_time`",
    "initial_hours": "`initial_status`",
    "initial_mw": "`initial_p_output`",
    "ramp_up_mw_per_hour": "`ramp_up_60min`",
    "ramp_down_mw_per_hour": "`ramp_down_60min`",
    "startup_limit_mw": "`startup_capacity`",
    "shutdown_limit_mw": "`shutdown_capacity`",
}
BEYOND = {
    "aux_fuel_capable": "dual fuel (`aux_fuel_capable`)",
    "startup_curve": "output while it starts (`startup_curve`)",
    "shutdown_curve": "output while it stops (`shutdown_curve`)",
}


def read_generator(generator: Element, bus: str, hours: float) -> Terms:
    kind, labels = generator.text("generator_type"), {"bus": bus, "fuel": generator.text("fuel", "") or None}
    if kind not in ("thermal", "renewable", "virtual"):
        generator.refuse("`generator_type` must be thermal, renewable or virtual")
    low, high = generator.series("p_min", 0), generator.series("p_max", 0)
    if lowest(combine(lambda least, most: most - least, low, high)) < 0:
        generator.refuse("`p_min` is above `p_max`")
    if kind != "thermal":
        return add_injection(generator, labels, low, high, generator.series("p_cost", 0), WORDS)
    for key, feature in BEYOND.items():
        if generator.get(key):
            generator.lacks(feature)
    unit: Part = labels | read_running_cost(generator, low, high) | _ramps(generator, low, hours) | _status(generator)
    unit |= {
        "startup_costs": read_start_costs(generator, hours),
        "shutdown_cost": generator.number("shutdown_cost", 0),
        "min_up_hours": generator.number("min_up_time", 0),
        "min_down_hours": generator.number("min_down_time", 0),
    }
    if (ramp := unit["ramp_up_mw_per_hour"]) is not None:
        ramp *= hours
    fit_initial_output(generator, unit, ramp, WORDS)
    name = generator.add("units", unit, WORDS)
    add_minimums(generator, "p_min", name, low)
    return {name: 1.0}


def _ramps(generator: Element, low: Series, hours: float) -> Part:
    """A limit at a start or a stop is for an hour: its part above the minimum scales with the period."""
    keys: Part = {}
    for way, edge in (("up", "startup"), ("down", "shutdown")):
        keys[f"ramp_{way}_mw_per_hour"] = ramp = generator.optional(f"ramp_{way}_60min")
        if ramp is None and not generator.has(f"{edge}_capacity"):
            continue
        given = generator.series(f"{edge}_capacity", combine(lambda least, by: least + by / 2, low, ramp or 0))
        if varies(limit := combine(lambda most, least: least + (most - least) * hours, given, low)):
            generator.warn(
                f"`{edge}_capacity` varies with time, and its highest value is used, so the cost may be lower"
            )
        keys[f"{edge}_limit_mw"] = highest(limit)
    if generator.has("initial_shutdown_capacity") or generator.has("initial_p_min"):
        generator.warn("a stop in the first period follows `shutdown_capacity` and `p_min`, not their `initial_` forms")
    return keys


def _status(generator: Element) -> Part:
    hours = generator.number("initial_status")
    keys: Part = {"initial_hours": hours, "initial_mw": generator.optional("initial_p_output")}
    keys |= {"initial_mw": 0.0} if hours < 0 else {}
    fixed = generator.as_list("fixed_commitment", generator.get("fixed_commitment"))
    if any(status not in (0, 1, None) for status in fixed):
        generator.refuse("`fixed_commitment` must be 0, 1 or null")
    if any(status is not None for status in fixed):
        flags = [None if status is None else bool(status) for status in fixed]
        keys["fixed_status"] = flags * (generator.conversion.periods // len(flags))
    return keys
