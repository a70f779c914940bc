"""Cost curves and output ranges that other tools state more freely than a native unit does."""

import math
from bisect import bisect_left
from itertools import pairwise

from gridcommit.app.readers.mapping.conversion import Part
from gridcommit.app.readers.mapping.record import Record
from gridcommit.app.readers.mapping.series import Series, expand, highest, lowest, varies
from gridcommit.schema.cautions import ROUNDING_NOISE

Curve = list[tuple[float, float]]
"""(MW, cost per hour), rising in MW."""

MOST_MINIMUMS = 48  # each distinct minimum of a unit takes a constraint as long as the horizon


def as_points(curve: Curve) -> list[Part]:
    return [{"mw": mw, "cost": cost} for mw, cost in curve]


def cost_at(curve: Curve, mw: float) -> float:
    """Past its ends, the curve runs straight on."""
    if len(curve) == 1:
        return curve[0][1]
    right = min(max(bisect_left(curve, (mw, -math.inf)), 1), len(curve) - 1)
    (x0, y0), (x1, y1) = curve[right - 1], curve[right]
    return y0 + (y1 - y0) * (mw - x0) / (x1 - x0)


def between(curve: Curve, low: float, high: float) -> Curve:
    """The curve, cut or drawn on so that it spans exactly `low` to `high`."""
    inner = [(mw, cost) for mw, cost in curve if low + 1e-9 < mw < high - 1e-9]
    return [(low, cost_at(curve, low)), *inner, (high, cost_at(curve, high))][: 1 if high <= low else None]


def slopes(curve: Curve) -> list[float]:
    return [(y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(curve)]


def is_convex(curve: Curve) -> bool:
    """Points out of order count as convex, and are left for validation to refuse."""
    if any(right[0] <= left[0] for left, right in pairwise(curve)):
        return True
    return all(late >= early - ROUNDING_NOISE * max(1, abs(early)) for early, late in pairwise(slopes(curve)))


def lower_envelope(curve: Curve) -> Curve:
    kept: Curve = []
    for point in curve:
        while len(kept) > 1 and point[1] < cost_at(kept[-2:], point[0]):
            kept.pop()
        kept.append(point)
    return kept


def varying_curve(record: Record, key: str, curves: list[Curve]) -> Part:
    """A unit's range and cost, from one curve for all periods or one for each.

    Curves may differ in their ends and by a price per MWh; `add_minimums` then holds the unit to their lower ends.
    """
    base = max(curves, key=lambda curve: curve[-1][0] - curve[0][0])
    if all(curve == base for curve in curves):
        return {"min_mw": base[0][0], "max_mw": base[-1][0], "cost_curve": as_points(base)}
    record.conversion.spend(len(base) * len(curves))
    tops = [curve[-1][0] for curve in curves]
    base = between(base, min(curve[0][0] for curve in curves), max(tops))
    adders = [(cost - cost_at(base, mw)) / mw if mw else 0.0 for mw, cost in (curve[-1] for curve in curves)]
    for curve, adder in zip(curves, adders):
        corners = [mw for mw, _ in curve + base if curve[0][0] <= mw <= curve[-1][0]]
        if not all(math.isclose(cost_at(curve, mw), cost_at(base, mw) + adder * mw, abs_tol=1e-6) for mw in corners):
            record.lacks(f"a `{key}` that changes shape with time")
    return {
        "min_mw": base[0][0],
        "max_mw": base[-1][0],
        "cost_curve": as_points(base),
        "available_mw": tops if varies(tops) else None,
        "cost_adder": adders if max(map(abs, adders)) > 1e-9 else None,
    }


def add_minimums(record: Record, key: str, unit: str, minimum: Series) -> None:
    """Hold a running unit to a minimum that varies. A constraint has one weight, so each level takes its own."""
    if highest(minimum) == lowest(minimum):
        return
    each = expand(minimum, record.conversion.periods)
    levels = sorted(set(each))[1:]
    if len(levels) > MOST_MINIMUMS:
        return record.lacks(f"a `{key}` with more than {MOST_MINIMUMS} levels, on a unit that can stop,")
    for level in levels:
        floor = [0.0 if mw == level else -level for mw in each]
        rule = {"output": {unit: 1.0}, "on": {unit: -level}, "min": floor}
        record.add("constraints", {"name": f"{unit} minimum {level:.12g}"} | rule)
