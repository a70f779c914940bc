"""Improve a commitment until no single unit can lower its cost."""

import numpy as np

from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.genetic.estimate import Estimate, MeritOrder, period_fine, period_fuel
from gridcommit.solver.genetic.repair import HARD, cover, recommit, total_fine
from gridcommit.solver.kernel import FREE, Flags, Ints, Records, inlined, kernel, record

# rate: of the first fine. unit, period: the status to overturn, unit being -1 for none.
NUDGE = record(floats="rate", ints="unit period")
GROWTH, MOST_SWEEPS = 2.5, 10


@inlined
def _could_pay(fleet: Fleet, merit: MeritOrder, estimate: Estimate, i: int, row: Flags, rate: float) -> bool:
    """False for an idle unit that would not earn a start, were it paid the marginal price and every fine."""
    unit, gain = fleet.units[i], 0.0
    for t in range(len(row)):
        if row[t]:
            return True
    for t in range(len(row)):
        marginal, costs = estimate.totals[t].marginal, merit.row_of[t]
        if marginal == merit.steps.shape[1]:
            return True
        price = merit.steps[costs, marginal].slope
        earned = period_fine(merit, estimate, t, rate) + price * unit.low - merit.floor_cost[costs, i]
        for k in range(unit.first_piece, unit.end_piece):
            earned += max(0.0, price - merit.slope[costs, k]) * fleet.pieces[k].width
        gain += max(0.0, earned)
    return bool(unit.initial > 0 or gain > fleet.tiers[unit.first_tier].cost)


@kernel
def _settle(
    fleet: Fleet, merit: MeritOrder, estimate: Estimate, order: Ints, first: int, rate: float, on: Flags
) -> float:
    """Let units take turns while the fine on a missed rule rises; at first only the `first` few. Returns its rate.

    A low fine draws only the units that cover cheaply, and lets dear ones leave; a high one restores every rule.
    """
    quiet, count = 0, first
    for sweep in range(MOST_SWEEPS):
        for i in order[:count]:
            hopeful = _could_pay(fleet, merit, estimate, i, on[i], rate)
            quiet = 0 if hopeful and recommit(fleet, merit, estimate, i, on[i], rate, True, 0.0) else quiet + 1
            if quiet == count:
                break
        missing = total_fine(merit, estimate, HARD) > total_fine(merit, estimate, rate)
        if missing:
            rate, quiet = rate * GROWTH * (1 + sweep // 2), 0
        if count < len(order) and (sweep >= 1 or not missing):
            count, quiet = len(order), 0
        elif quiet == count and not missing:
            break
    return rate


@kernel
def descend(
    fleet: Fleet,
    merit: MeritOrder,
    estimate: Estimate,
    order: Ints,
    mixed: int,
    undecided: int,
    nudge: Records,
    on: Flags,
) -> None:
    """`order` begins with the mixed units, then the other undecided ones; the rest only cover what is left short.

    The nudged status is held while the others adapt to it, which lets two units trade places.
    """
    for t in range(on.shape[1]):
        period_fuel(merit, estimate, t)
    i, t, turns = nudge.unit, nudge.period, order[:undecided]
    if i >= 0:
        estimate.fixed[i, t] = not on[i, t]
        recommit(fleet, merit, estimate, i, on[i], nudge.rate, True, np.inf)
    rate = _settle(fleet, merit, estimate, turns, mixed, nudge.rate, on)
    if i >= 0:
        estimate.fixed[i, t] = FREE
        if recommit(fleet, merit, estimate, i, on[i], rate, True, 0.0):
            _settle(fleet, merit, estimate, turns, undecided, rate, on)
    cover(fleet, merit, estimate, order, on)
