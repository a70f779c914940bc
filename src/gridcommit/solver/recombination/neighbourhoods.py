"""Which part of the best schedule to set free. Each neighbourhood frees about `size` statuses."""

from typing import NamedTuple

import numpy as np

from gridcommit.solver.data.arrays import shifted
from gridcommit.solver.kernel import FREE, Flags, Floats
from gridcommit.solver.parameters import RecombinationParameters
from gridcommit.solver.recombination.part import Part
from gridcommit.solver.run import Dispatch
from gridcommit.solver.system import System


class View(NamedTuple):
    """What the search knows when it chooses."""

    system: System
    parameters: RecombinationParameters
    best: Dispatch
    rivals: Flags  # (n, units, periods): other good commitments, the best first
    share_on: Floats  # (units, periods): in the mix of plans
    doubt: Floats  # (units, periods): how often nearby prices overturn the best commitment
    random: np.random.Generator


def elites(view: View, size: int) -> Flags:
    """Where the best and its rivals disagree."""
    free = np.zeros(view.best.on.shape, bool)
    for n in np.argsort(np.arange(1, len(view.rivals) + 1) * view.random.random(len(view.rivals))):
        free |= view.rivals[n] != view.best.on
        if free.sum() >= size:
            break
    return _within(view, free, size)


def mix(view: View, size: int) -> Flags:
    """Where the best and the mix of plans disagree, and next to its starts and stops."""
    return _within(view, (np.abs(view.share_on - view.best.on) > 1e-6) | _edges(view, 1), size)


def window(view: View, size: int) -> Flags:
    """Some hours of the units most in doubt then."""
    periods = view.best.on.shape[1]
    length = min(periods, max(2, round(size**0.5 * view.random.uniform(0.6, 1.4))))
    weight = _weight(view)
    during = _around(view, weight, length)
    return _units(view, (weight * during).sum(1), size // length)[:, None] & during


def units(view: View, size: int) -> Flags:
    """A few units in doubt, over a day or two; and next to every start and stop then."""
    weight = _weight(view)
    during = _around(view, weight, min(48, view.best.on.shape[1]))
    chosen = _units(view, (weight * during).sum(1), size // during.sum())[:, None]
    return np.asarray((chosen | _within(view, _edges(view, 1) & during, size // 3)) & during)


def part_around(view: View, free: Flags) -> Part:
    """Pin the outputs that are far in time from any free status, and on a large fleet those far from the margin."""
    fleet, best, settling = view.system.fleet, view.best, view.parameters.settling
    free = free & (fleet.fixed == FREE)
    near = np.convolve(free.any(0), np.ones(2 * settling + 1))[settling:-settling] > 0
    inside = (best.output > fleet.units["low"][:, None] + 1e-6) & (best.output < fleet.available - 1e-6)
    swing = (inside * near).sum(1) + (np.abs(np.diff(best.output)) > 1e-6)[:, near[1:]].sum(1)
    moving = free.any(1) | _units(view, (swing + 0.01) * (best.on & near).any(1), view.parameters.moving_units)
    return Part(free, np.where(moving[:, None] & near, np.nan, best.output))


def _edges(view: View, width: int) -> Flags:
    on = view.best.on
    near = np.zeros(on.shape, bool)
    for lag in range(1, width + 1):
        near |= (on != shifted(on, lag, (view.system.fleet.units["initial"] > 0)[:, None])) | (
            on != shifted(on, -lag, on[:, -1:])
        )
    return near


def _weight(view: View) -> Floats:
    rivalry = (view.rivals != view.best.on).sum(0) / max(1, len(view.rivals))
    weight = np.abs(view.share_on - view.best.on) + rivalry + view.doubt + 0.3 * _edges(view, 1) + 1e-3
    return np.asarray(weight * (view.system.fleet.fixed == FREE) + 1e-12)


def _around(view: View, weight: Floats, length: int) -> Flags:
    """(periods,): a window whose middle is drawn by weight."""
    periods = np.arange(weight.shape[1])
    middle = view.random.choice(periods, p=weight.sum(0) / weight.sum())
    first = np.clip(middle - length // 2, 0, len(periods) - length)
    return np.asarray((periods >= first) & (periods < first + length))


def _units(view: View, weight: Floats, count: int) -> Flags:
    """(units,): that many, drawn by weight."""
    chosen = np.zeros(len(weight), bool)
    chosen[np.argsort(view.random.exponential(size=len(weight)) / (weight + 1e-12))[: max(2, count)]] = True
    return chosen


def _within(view: View, free: Flags, size: int) -> Flags:
    """As much of `free` as fits, nearest to a period drawn from it."""
    counts = free.sum(0)
    if counts.sum() <= size:
        return free
    periods = np.arange(len(counts))
    order = np.argsort(np.abs(periods - view.random.choice(periods, p=counts / counts.sum())), kind="stable")
    return np.asarray(free & np.isin(periods, order[: max(2, np.searchsorted(np.cumsum(counts[order]), size))]))
