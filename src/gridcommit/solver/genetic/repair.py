"""Change a commitment one unit at a time, each taking its best status while the others stand still.

The repair gives a unit the cheapest status that covers what the others leave short. The descent also
counts the fuel that the unit would displace.
"""

import numpy as np

from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.genetic.estimate import (
    Estimate,
    MeritOrder,
    differs,
    limited_by,
    period_fine,
    period_fuel,
    place,
    set_ranges,
    trial_fine,
    trial_fuel,
)
from gridcommit.solver.kernel import OFF, Flags, Ints, inlined, kernel
from gridcommit.solver.units.ramped import TOO_LARGE, follow
from gridcommit.solver.units.status import best_status, switching_cost

HARD = 1e6  # the rate of fine at which no saving pays for a broken rule
LONGEST_CLIMB = 4  # periods after a start, and before a stop, in which a unit's ramp is reckoned with


@inlined
def _cost(
    fleet: Fleet,
    merit: MeritOrder,
    estimate: Estimate,
    i: int,
    t: int,
    on: bool,
    floor: float,
    top: float,
    reach: float,
    rate: float,
    fuel: bool,
) -> float:
    fine = trial_fine(fleet, merit, estimate, i, t, floor, top, reach, rate)
    if fuel:
        return fine + trial_fuel(fleet, merit, estimate, i, t, on, floor, top)
    return fine + idle_cost(fleet, i) * on


@inlined
def idle_cost(fleet: Fleet, i: int) -> float:
    """What a period on costs beyond the energy that it yields; above 0, so that a needless unit is stopped."""
    unit = fleet.units[i]
    slope = fleet.pieces[unit.first_piece].slope if unit.end_piece > unit.first_piece else 0.0
    return float(max(unit.floor_cost - slope * unit.low, 0.05 * abs(unit.floor_cost), 1e-6))


@kernel
def _capped(
    fleet: Fleet,
    merit: MeritOrder,
    estimate: Estimate,
    i: int,
    t: int,
    top: float,
    reach: float,
    rate: float,
    fuel: bool,
) -> float:
    """The period's cost with unit i on, its output at most `top` and its deliverable reach at most `reach`."""
    most = fleet.available[i, t]
    reach = min(most, reach) if fleet.deliverable else most
    floor, top, reach = limited_by(merit.limits[i, t], fleet.units[i].low, min(most, top), reach)
    return _cost(fleet, merit, estimate, i, t, True, floor, top, reach, rate, fuel)


@kernel
def _set_stages(fleet: Fleet, merit: MeritOrder, estimate: Estimate, i: int, rate: float, fuel: bool) -> float:
    """Set what each period on would add to the system's cost. Returns what the climb from `initial_mw` adds."""
    unit, stages, periods = fleet.units[i], estimate.stages, len(estimate.row)
    climb, opening = max(1, min(LONGEST_CLIMB, (unit.up + 1) // 2)), 0.0
    for t in range(periods):
        stage = stages[t]
        stage.head = stage.tail = 0.0
        if fleet.fixed[i, t] == OFF:
            continue
        most = fleet.available[i, t]
        off = _cost(fleet, merit, estimate, i, t, False, 0.0, 0.0, 0.0, rate, fuel)
        full = _capped(fleet, merit, estimate, i, t, most, most, rate, fuel)
        stage.steady = full - off
        for lag in range(min(climb, t + 1)):
            top = unit.start_mw + lag * unit.ramp_up
            if top < most:
                stages[t - lag].head += _capped(fleet, merit, estimate, i, t, top, top, rate, fuel) - full
        if unit.stop_reach == unit.stop_mw == unit.start_mw:
            stage.tail = stage.head
        elif unit.stop_mw < most:
            stage.tail = _capped(fleet, merit, estimate, i, t, unit.stop_mw, unit.stop_reach, rate, fuel) - full
        stage.single = stage.steady + max(stage.head, stage.tail)
        stage.prefix = full
        for lag in range(1, min(climb, t + 1)):
            top = unit.stop_mw + lag * unit.ramp_down
            if top < fleet.available[i, t - lag] and fleet.fixed[i, t - lag] != OFF:
                stage.tail += (
                    _capped(fleet, merit, estimate, i, t - lag, top, np.inf, rate, fuel) - stages[t - lag].prefix
                )
        top = unit.initial_mw + (t + 1) * unit.ramp_up
        if t < LONGEST_CLIMB and top < most:
            opening += _capped(fleet, merit, estimate, i, t, top, top, rate, fuel) - full
    return opening


@kernel
def change_in_cost(
    fleet: Fleet, merit: MeritOrder, estimate: Estimate, i: int, row: Flags, rate: float, fuel: bool
) -> float:
    """What it would add to put `estimate.row` in place of unit i's `row`. Leaves its ranges in `estimate.ranges`."""
    if not set_ranges(fleet, merit, estimate, i, estimate.row):
        return np.inf
    unit = fleet.units[i]
    change = switching_cost(unit, fleet.tiers, estimate.row) - switching_cost(unit, fleet.tiers, row)
    for t in range(len(row)):
        new, old = estimate.ranges[t], estimate.cells[t, i]
        if differs(old, new.on, new.floor, new.top, new.reach):
            change += _cost(fleet, merit, estimate, i, t, estimate.row[t], new.floor, new.top, new.reach, rate, fuel)
            change -= _cost(fleet, merit, estimate, i, t, row[t], old.floor, old.top, old.reach, rate, fuel)
    if fuel and merit.loyalty > 0:
        change += merit.loyalty * (
            plan_value(fleet, merit, estimate, i, estimate.row) - plan_value(fleet, merit, estimate, i, row)
        )
    return change


@kernel
def plan_value(fleet: Fleet, merit: MeritOrder, estimate: Estimate, i: int, row: Flags) -> float:
    """A plan's cost less its earnings at the merit order's prices, ramps and all."""
    value = follow(fleet, i, merit.prices, row, estimate.scratch, estimate.followed[0], estimate.followed[1])
    return value + switching_cost(fleet.units[i], fleet.tiers, row) if value != TOO_LARGE else 0.0


@inlined
def same(row: Flags, other: Flags) -> bool:
    unequal = 0
    for t in range(len(row)):
        unequal += row[t] != other[t]
    return unequal == 0


@kernel
def recommit(
    fleet: Fleet, merit: MeritOrder, estimate: Estimate, i: int, row: Flags, rate: float, fuel: bool, tolerated: float
) -> bool:
    """Give unit i its best status, in the estimate and in `row`, unless that adds `tolerated` or more to the cost."""
    opening = _set_stages(fleet, merit, estimate, i, rate, fuel)
    if best_status(fleet.units[i], fleet.tiers, estimate.fixed[i], estimate.stages, opening, estimate.row) == np.inf:
        return False
    # The stages add up the effects of a start and a stop, which is not exact where the two overlap.
    limit = tolerated - 1e-7 * merit.needs[0].weight
    if same(row, estimate.row) or not change_in_cost(fleet, merit, estimate, i, row, rate, fuel) < limit:
        return False
    place(fleet, merit, estimate, i)
    for t in range(len(row)):
        row[t] = estimate.row[t]
        if fuel:
            period_fuel(merit, estimate, t)
    return True


@kernel
def load(fleet: Fleet, merit: MeritOrder, estimate: Estimate, on: Flags, shown: Flags) -> None:
    """Put commitment `on` in an estimate that shows commitment `shown`, and update that."""
    for i in range(len(on)):
        if not same(on[i], shown[i]):
            set_ranges(fleet, merit, estimate, i, on[i])
            place(fleet, merit, estimate, i)
            for t in range(on.shape[1]):
                shown[i, t] = on[i, t]


@kernel
def unload(shown: Flags, on: Flags) -> None:
    for i in range(len(on)):
        for t in range(on.shape[1]):
            on[i, t] = shown[i, t]


@kernel
def total_fine(merit: MeritOrder, estimate: Estimate, rate: float) -> float:
    fine = 0.0
    for t in range(len(estimate.row)):
        fine += period_fine(merit, estimate, t, rate)
    return fine


@kernel
def total_cost(fleet: Fleet, merit: MeritOrder, estimate: Estimate, on: Flags) -> float:
    cost = total_fine(merit, estimate, HARD)
    for t in range(len(estimate.row)):
        cost += period_fuel(merit, estimate, t)
    for i in range(len(on)):
        cost += switching_cost(fleet.units[i], fleet.tiers, on[i])
    return cost


@kernel
def cover(fleet: Fleet, merit: MeritOrder, estimate: Estimate, order: Ints, on: Flags) -> None:
    """Recommit units in the order given, until no rule is missed or no unit can help."""
    for _ in range(3):
        changed = False
        for i in order:
            if total_fine(merit, estimate, HARD) == 0:
                return
            changed |= recommit(fleet, merit, estimate, i, on[i], HARD, False, 0.0)
        if not changed:
            return
