"""A thermal generator's range and costs. Where it has both, fuel sets the running cost and money the start's."""

from typing import Any

from gridcommit.app.readers.egret.elements import Element
from gridcommit.app.readers.mapping.conversion import Part
from gridcommit.app.readers.mapping.curves import Curve, between, varying_curve
from gridcommit.app.readers.mapping.plants import no_outage
from gridcommit.app.readers.mapping.series import Series, combine, expand, highest, lowest, varies

NO_COST = {"cost_curve_type": "polynomial", "values": {}}


def read_running_cost(generator: Element, low: Series, high: Series) -> Part:
    key, kind = ("p_fuel", "fuel_curve_type") if generator.has("p_fuel") else ("p_cost", "cost_curve_type")
    price = generator.series("fuel_cost") if key == "p_fuel" else 1.0
    idle = generator.series("non_fuel_no_load_cost", 0)
    curves = generator.as_list(key, generator.get(key, NO_COST))
    if not all(isinstance(curve, dict) and curve.get("values") is not None for curve in curves):
        generator.refuse(f"`{key}` must be a curve: an object with `values`")
    kinds = {str(curve.get(kind, "piecewise")) for curve in curves}
    if kinds not in ({"polynomial"}, {"piecewise"}):
        generator.refuse(f"the `{kind}` of `{key}` must be piecewise or polynomial, and the same in all periods")
    shapes = generator.as_list(key, curves[0]["values"]) if len(curves) == 1 else [curve["values"] for curve in curves]
    count = generator.conversion.periods if len(shapes) > 1 or any(map(varies, (low, high, price, idle))) else 1
    each = [expand(series, count)[:count] for series in (low, high, price, idle)]
    read = _polynomial if kinds == {"polynomial"} else _piecewise
    unit = read(generator, key, shapes * (count // len(shapes)), *each)
    if varies(high):
        unit["available_mw"] = combine(min, no_outage(high, low), unit["max_mw"])
    return unit


def read_start_costs(generator: Element, hours: float) -> list[Part]:
    """Egret rounds each lag to the nearest period."""
    key = "startup_fuel" if generator.has("startup_fuel") and not generator.has("startup_cost") else "startup_cost"
    price = generator.steady("fuel_cost") if key == "startup_fuel" else 1.0
    given, fixed = generator.get(key, 0), generator.number("non_fuel_startup_cost", 0)
    tiers = generator.pairs(key, given) if isinstance(given, list) else [(0.0, generator.as_number(key, given))]
    costs = {round(lag / hours, 0) * hours: fixed + price * amount for lag, amount in tiers}
    return [{"after_hours": lag, "cost": cost} for lag, cost in costs.items()]


def _polynomial(generator: Element, key: str, shapes: list[Any], *each: list[float]) -> Part:
    low, high, prices, idle = each
    if not all(isinstance(shape, dict) and shape.keys() <= {"0", "1", "2"} for shape in shapes):
        generator.refuse(f"the `values` of a polynomial `{key}` must be an object with the powers 0, 1 and 2 as keys")
    constant, linear, square = (
        [generator.as_number(key, shape.get(power, 0)) * price for shape, price in zip(shapes, prices)]
        for power in "012"
    )
    constant = [cost + more for cost, more in zip(constant, idle)]
    if varies(constant) or varies(square):
        generator.lacks(f"a `{key}` that changes shape with time")
    if square[0]:
        generator.warn(
            f"the parabola of `{key}` is exact here, where Egret takes two chords, so the cost is a little lower"
        )
    return {
        "min_mw": lowest(low),
        "max_mw": highest(high),
        "cost_constant": constant[0],
        "cost_quadratic": square[0],
    } | ({"cost_adder": linear} if varies(linear) else {"cost_linear": linear[0]})


def _piecewise(generator: Element, key: str, shapes: list[Any], *each: list[float]) -> Part:
    curves: list[Curve] = []
    for shape, low, high, price, idle in zip(shapes, *each):
        points = sorted(dict(generator.pairs(key, shape)).items())
        generator.conversion.spend(len(points))
        if not points or (len(points) == 1 and high > low):
            generator.refuse(f"`{key}` needs two points, or one if `p_min` equals `p_max`")
        curves.append([(mw, cost * price + idle) for mw, cost in between(points, low, high)])
    return varying_curve(generator, key, curves)
