"""The least cost of a run so far, as a convex piecewise-linear function of its latest output.

A function is an array (points, 2) of MW and cost, with a count of the points in use.
"""

import numpy as np

from gridcommit.solver.kernel import Floats, Records, inlined, kernel

MW, COST = 0, 1
SLACK = 1e-7  # MW by which a limit may be passed; erring this way only lowers the bound


@inlined
def flat(function: Floats, low: float, high: float, cost: float) -> int:
    function[0, MW], function[0, COST] = low, cost
    function[1, MW], function[1, COST] = high, cost
    return 2 if high > low else 1


@inlined
def lowest(function: Floats, count: int) -> int:
    """The index of the cheapest point."""
    best = 0
    for k in range(1, count):
        if function[k, COST] < function[best, COST]:
            best = k
    return best


@inlined
def _at(function: Floats, count: int, k: int, mw: float) -> float:
    """The value at `mw`, k being the first point at or after it."""
    if k == 0 or k == count:
        return float(function[min(k, count - 1), COST])
    share = (mw - function[k - 1, MW]) / (function[k, MW] - function[k - 1, MW])
    return float(function[k - 1, COST] + share * (function[k, COST] - function[k - 1, COST]))


@kernel
def ramp(
    unit: Records, source: Floats, count: int, reach_price: float, most: float, target: Floats
) -> tuple[int, float]:
    """Carry a function across a ramp: the least cost from which each output of the next period can be reached.

    That period earns `reach_price` on min(most, previous output + ramp up), which keeps the function convex.
    Returns the count, at most 2 more, and the previous output to prefer.
    """
    kink, size = most - unit.ramp_up, 0
    for k in range(count):
        mw = source[k, MW]
        if reach_price > 0 and k > 0 and source[k - 1, MW] < kink < mw:
            target[size, MW], target[size, COST] = kink, _at(source, count, k, kink) - reach_price * most
            size += 1
        target[size, MW], target[size, COST] = mw, source[k, COST] - reach_price * min(most, mw + unit.ramp_up)
        size += 1
    best = lowest(target, size)
    preferred = target[best, MW]
    for k in range(size - 1, best - 1, -1):
        target[k + 1, MW], target[k + 1, COST] = target[k, MW] + unit.ramp_up, target[k, COST]
    for k in range(best + 1):
        target[k, MW] -= unit.ramp_down
    return size + 1, preferred


@kernel
def add_period(
    unit: Records, pieces: Records, source: Floats, count: int, price: float, earned: float, most: float, target: Floats
) -> int:
    """Add a period's cost less `earned` and `price` for each MW, and keep outputs from the minimum to `most`.

    Returns the count, 0 if no output is left. It grows by at most the unit's number of pieces.
    """
    mw, end = max(unit.low, source[0, MW]), min(most, source[count - 1, MW])
    if mw > end + SLACK:
        return 0
    k, piece, base, size = 0, unit.first_piece, unit.floor_cost - earned, 0
    while True:
        while k < count and source[k, MW] < mw:
            k += 1
        while piece + 1 < unit.end_piece and pieces[piece + 1].start <= mw:
            base += pieces[piece].width * pieces[piece].slope
            piece += 1
        running = base + (mw - pieces[piece].start) * pieces[piece].slope if piece < unit.end_piece else base
        target[size, MW], target[size, COST] = mw, _at(source, count, k, mw) + running - price * mw
        size += 1
        if mw >= end:
            return size
        while k < count and source[k, MW] <= mw:
            k += 1
        mw = min(end, source[k, MW], pieces[piece + 1].start if piece + 1 < unit.end_piece else np.inf)


@kernel
def dominates(function: Floats, count: int, other: Floats, other_count: int) -> bool:
    """Whether `function` is defined and no higher wherever `other` is. Being convex, it is tested at corners."""
    if function[0, MW] > other[0, MW] or function[count - 1, MW] < other[other_count - 1, MW]:
        return False
    k = 0
    for point in range(other_count):
        while function[k, MW] < other[point, MW]:
            k += 1
        if _at(function, count, k, other[point, MW]) > other[point, COST]:
            return False
    return True
