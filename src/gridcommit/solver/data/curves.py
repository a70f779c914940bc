"""Running costs as convex piecewise-linear functions that are nowhere above the true cost.

Every bound rests on that: a convex quadratic is replaced by tangents, a concave one by its chord, and a
curve by its lower convex hull.
"""

import math
from itertools import pairwise

import numpy as np

from gridcommit.schema.unit import Unit
from gridcommit.solver.kernel import Floats

TANGENT_ERROR = 2e-5  # of a unit's cost at full output
MOST_TANGENTS = 24

Point = tuple[float, float]


def envelope(unit: Unit) -> list[Point]:
    """Points (MW, cost per hour) from `min_mw` to `max_mw`."""
    low, high = unit.min_mw, unit.max_mw
    if unit.cost_curve is not None:
        return _lower_hull(_between([(point.mw, point.cost) for point in unit.cost_curve], low, high))
    a, b, c = unit.cost_quadratic, unit.cost_linear, unit.cost_constant
    ends = [(mw, a * mw * mw + b * mw + c) for mw in sorted({low, high})]
    if a <= 0 or low == high:
        return ends
    # Two tangents that touch w apart meet a·w²/4 under the parabola.
    spacing = 2 * math.sqrt(TANGENT_ERROR * max(abs(ends[-1][1]), a * (high - low) ** 2) / a)
    gaps = min(MOST_TANGENTS - 1, math.ceil((high - low) / max(spacing, 1e-9)))
    touches = [low + (high - low) * n / gaps for n in range(gaps + 1)]
    return [ends[0], *(((x + y) / 2, a * x * y + b * (x + y) / 2 + c) for x, y in pairwise(touches)), ends[-1]]


def tangent_edges(touches: Floats) -> Floats:
    """Where each tangent to a parabola is the highest. touches: (n, k), sorted. Returns (n, k + 1)."""
    return np.hstack([touches[:, :1], (touches[:, 1:] + touches[:, :-1]) / 2, touches[:, -1:]])


def _between(points: list[Point], low: float, high: float) -> list[Point]:
    """The same curve with its ends, which may be a rounding error out, exactly at `low` and `high`."""
    if points[0][0] == low and points[-1][0] == high:
        return points
    grid = sorted({low, high, *(mw for mw, _ in points if low < mw < high)})
    return list(zip(grid, np.interp(grid, *zip(*points)).tolist()))  # type: ignore[call-overload]


def _lower_hull(points: list[Point]) -> list[Point]:
    hull: list[Point] = []
    for mw, cost in points:
        while len(hull) > 1:
            (x0, y0), (x1, y1) = hull[-2:]
            if (y1 - y0) / (x1 - x0) < (cost - y1) / (mw - x1):
                break
            hull.pop()
        hull.append((mw, cost))
    return hull
