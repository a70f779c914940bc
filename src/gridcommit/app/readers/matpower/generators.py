"""Generators and their costs. Every one that is in service runs, so the costs of starts and stops play no part."""

from itertools import pairwise

from gridcommit.app.readers.mapping.conversion import Part
from gridcommit.app.readers.mapping.curves import as_points, between
from gridcommit.app.readers.mapping.plants import add_injection, add_unit
from gridcommit.app.readers.mapping.record import Record
from gridcommit.schema.values import MAX_MW

PIECEWISE, POLYNOMIAL = 1, 2
WORDS = {"min_mw": "`PMIN`", "max_mw": "`PMAX`"} | dict.fromkeys(
    ("cost_curve", "cost_quadratic", "cost_linear", "cost_constant", "price"), "its `gencost`"
)


def read_generator(generator: Record, cost: Record, labels: Part) -> None:
    low, high = max(generator.number("PMIN"), -MAX_MW / 2), min(generator.number("PMAX"), MAX_MW / 2)
    if low > high:
        generator.refuse(f"`PMIN` {low:g} is above `PMAX` {high:g}")
    costs = _costs(cost, low, high)
    if low < 0 and not any(costs.get(key) for key in ("cost_curve", "cost_quadratic", "cost_constant")):
        add_injection(generator, labels, low, high, costs["cost_linear"], WORDS)
        return
    unit = labels | costs | {"min_mw": low, "max_mw": high, "must_run": True, "initial_hours": 1}
    add_unit(generator, unit | ({"fixed_status": [True]} if low == high else {}), WORDS)  # 0 MW is no outage here.


def _costs(cost: Record, low: float, high: float) -> Part:
    model, count, given = cost.number("MODEL"), cost.number("NCOST"), cost.numbers("row")[4:]
    needed = count * (2 if model == PIECEWISE else 1)
    if model not in (PIECEWISE, POLYNOMIAL) or not (0 <= needed <= len(given) and count.is_integer()):
        cost.refuse("`MODEL` must be 1 or 2, and `NCOST` must count the points or coefficients that follow it")
    given = given[: int(needed)]
    if model == POLYNOMIAL:
        *higher, square, linear, constant = [0.0, 0.0, 0.0, *given]
        if any(higher):
            cost.lacks("a polynomial above the second degree")
        return {"cost_quadratic": square, "cost_linear": linear, "cost_constant": constant}
    points = list(zip(given[::2], given[1::2]))
    if not points or any(right[0] <= left[0] for left, right in pairwise(points)):
        cost.refuse("its points must rise in MW")
    return {"cost_curve": as_points(between(points, low, high))}
