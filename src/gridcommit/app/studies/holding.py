"""Units that may not stop at the join of two horizons.

Under the `deliverable` rule, a unit offers reserve only up to its shut-down limit in the period before it stops. The
earlier horizon could not see a stop just past its end, and may have counted on more. Such a unit is *held on*: fixed on
in the next horizon's first period, and tagged, so that the horizon after that can release it.
"""

from gridcommit.app.studies.changes import Json
from gridcommit.schema.cautions import list_names
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule
from gridcommit.schema.unit import Unit

TAG, TAG_TEXT = "follows", "held on in period 0"
NOISE_MW = 1e-6


def held_on(following: Json, problem: Problem, earlier: Problem, schedule: Schedule) -> list[str]:
    """Fix them on in `following`, the JSON of `problem`, unless that has settled their first period. Gives warnings."""
    losses = _reserve_lost_by_a_stop(earlier, schedule)
    spare = max(0.0, schedule.periods.reserve_mw[-1] - schedule.periods.reserve_required_mw[-1])
    exposed = [(losses[unit.name], index) for index, unit in enumerate(problem.units) if unit.name in losses]
    held = []
    # A stop that is certain comes first. Then as many as can be are left free.
    for loss, index in sorted(exposed, key=lambda each: (_may_run(problem.units[each[1]]), each)):
        unit = problem.units[index]
        status = unit.fixed_status or [None] * problem.periods
        if _may_run(unit) and (unit.must_run or status[0]):
            continue
        if _may_run(unit) and loss > spare + NOISE_MW:
            following["units"][index].update(fixed_status=[True, *status[1:]], tags=(unit.tags or {}) | {TAG: TAG_TEXT})
            held.append(unit.name)
        else:
            spare -= loss
    if not held:
        return []
    return [f"Held on in period 0, as a stop would take reserve from the earlier job's end: {list_names(held)}."]


def released(problem: Json) -> Json:
    """The problem without the holds of an earlier join."""
    units = problem.get("units")
    return problem | {"units": [_released(unit) for unit in units]} if isinstance(units, list) else problem


def _released(unit: Json) -> Json:
    tags, status = (unit.get("tags"), unit.get("fixed_status")) if isinstance(unit, dict) else (None, None)
    if not isinstance(tags, dict) or tags.get(TAG) != TAG_TEXT:
        return unit
    if isinstance(status, list) and status[:1] == [True]:
        status = [None, *status[1:]] if any(each is not None for each in status[1:]) else None
    return unit | {"fixed_status": status, "tags": {key: text for key, text in tags.items() if key != TAG} or None}


def _may_run(unit: Unit) -> bool:
    available = unit.available_mw[0] if isinstance(unit.available_mw, list) else unit.available_mw
    out = available is not None and (available == 0 or available < unit.min_mw)
    return not out and (unit.fixed_status or [None])[0] is not False


def _reserve_lost_by_a_stop(earlier: Problem, schedule: Schedule) -> dict[str, float]:
    """MW, by unit. Infinite if a reserve product would be short, since no other unit's spare room counts there."""
    if earlier.reserve_rule != "deliverable":
        return {}
    in_products = dict.fromkeys((plant.name for plant in earlier.plants()), 0.0)
    for product, outcome in zip(earlier.reserves, schedule.reserves):
        for holding in outcome.providers if product.direction == "up" else ():
            in_products[holding.name] += holding.held_mw[-1]
    losses = {}
    for unit, ran, state in zip(earlier.units, schedule.units, schedule.final_state):
        if unit.shutdown_limit_mw is None or state.initial_hours < 0 or state.initial_hours < unit.min_up_hours - 1e-9:
            continue
        room = unit.shutdown_limit_mw - ran.output_mw[-1]
        if room < -0.01:
            continue  # Its shut-down limit keeps it on.
        left = max(0.0, room) - in_products[unit.name]
        loss = float("inf") if left < -NOISE_MW else ran.reserve_mw[-1] - max(0.0, left)
        if loss > NOISE_MW:
            losses[unit.name] = loss
    return losses
