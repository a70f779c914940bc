"""A problem that begins where an earlier schedule ended."""

from datetime import datetime, timedelta

from gridcommit.app.studies.changes import Json
from gridcommit.app.studies.holding import held_on
from gridcommit.schema.cautions import list_names
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule

MOST_NAMES = 5


def without_history(problem: Json, schedule: Schedule) -> Json:
    """The problem less the starting states that are about to be replaced, so that they need not be valid."""
    ended = {state.name for state in schedule.final_state}

    def bare(unit: object) -> object:
        known = isinstance(unit, dict) and isinstance(unit.get("name"), str) and unit["name"] in ended
        return unit | {"initial_hours": None, "initial_mw": None} if isinstance(unit, dict) and known else unit

    units = problem.get("units")
    return problem | {"units": [bare(unit) for unit in units]} if isinstance(units, list) else problem


def following(problem: Problem, earlier: Problem, schedule: Schedule) -> tuple[Json, list[str]]:
    """`problem` as JSON, going on from `schedule`, which solved `earlier`; and warnings."""
    following = problem.as_given()
    warnings = _begin_units(following.get("units", []), schedule)
    _begin_stores(following.get("storage", []), earlier, schedule)
    warnings += _run_on(following, earlier)
    warnings += _newcomers(problem, earlier)
    warnings += held_on(following, problem, earlier, schedule)
    return following, warnings


def _begin_units(units: list[Json], schedule: Schedule) -> list[str]:
    states, moved = {state.name: state for state in schedule.final_state}, []
    for unit in units:
        if state := states.get(unit["name"]):
            mw = min(max(state.initial_mw, unit["min_mw"]), unit["max_mw"]) if state.initial_hours > 0 else 0.0
            unit.update(initial_hours=state.initial_hours, initial_mw=mw)
            moved += [unit["name"]] * (mw != state.initial_mw)
    if not moved:
        return []
    return [f"The last output of {list_names(moved)} is outside its range here, so initial_mw is the range's end."]


def _begin_stores(stores: list[Json], earlier: Problem, schedule: Schedule) -> None:
    ended = {store.name: max(0.0, store.level_mwh[-1]) for store in schedule.storage}
    began = {each.name: ended[each.name] if each.initial_mwh is None else each.initial_mwh for each in earlier.storage}
    for store in stores:
        if (name := store["name"]) in ended:
            # Were the floor the new starting level, each horizon that ended higher would raise it for good.
            store.setdefault("final_mwh", store.get("initial_mwh", began[name]))
            store["initial_mwh"] = ended[name]


def _run_on(problem: Json, earlier: Problem) -> list[str]:
    if earlier.start_time is None:
        return []
    began, own = datetime.fromisoformat(earlier.start_time), problem.get("start_time")
    ended = began + timedelta(minutes=earlier.period_minutes * earlier.periods)
    problem["start_time"] = ended.isoformat()
    if own is None or datetime.fromisoformat(own) in (began, ended):
        return []
    return [f"start_time is {ended.isoformat()}, when the earlier job ends, in place of {own}."]


def _newcomers(problem: Problem, earlier: Problem) -> list[str]:
    known_units, known_stores = {unit.name for unit in earlier.units}, {store.name for store in earlier.storage}
    names = [unit.name for unit in problem.units if unit.name not in known_units]
    names += [store.name for store in problem.storage if store.name not in known_stores]
    if not names:
        return []
    rest = f" and {len(names) - MOST_NAMES} more" * (len(names) > MOST_NAMES)
    return [f"Not in the earlier job, and so beginning as this problem says: {', '.join(names[:MOST_NAMES])}{rest}."]
