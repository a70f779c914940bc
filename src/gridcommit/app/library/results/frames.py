"""A schedule's lists as frames, with a row for each period and a column for each name."""

from collections.abc import Mapping, Sequence
from typing import Any, get_args, get_origin

import pandas as pd

from gridcommit.app.library.errors import InputError
from gridcommit.app.library.results.outcome import Outcome
from gridcommit.app.studies.changes import NAMED_LISTS
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule

# What a list that the schedule leaves out would hold, where that is not 0.
ABSENT = {"contingency": None}


def times(problem: Problem) -> pd.Index:
    """When each period starts: a time or, without `start_time`, the time since period 0."""
    since = pd.timedelta_range(0, periods=problem.periods, freq=pd.Timedelta(minutes=problem.period_minutes))
    return (since if problem.start_time is None else pd.Timestamp(problem.start_time) + since).rename("time")


def by_time(problem: Problem, columns: Mapping[Any, Sequence[Any]]) -> pd.DataFrame:
    return pd.DataFrame(columns, index=times(problem))


def frame(outcome: Outcome, kind: str, key: str) -> pd.DataFrame:
    problem, schedule = outcome.problem, outcome.schedule
    if kind not in NAMED_LISTS:
        raise InputError([f"{kind!r} is not a list of a schedule. They are: {', '.join(NAMED_LISTS)}."])
    if key not in (keys := _series_of(kind)):
        raise InputError([f"{key!r} is not a series of {kind}. They are: {', '.join(keys)}."])
    if key == "held_mw":
        held = {(product.name, each.name): each.held_mw for product in schedule.reserves for each in product.providers}
        return by_time(problem, held)
    if kind == "constraints":
        index, minutes = times(problem), problem.period_minutes
        pairs = zip(problem.constraints, schedule.constraints)
        windows = {
            rule.name: pd.Series(getattr(got, key), index[:: rule.window_periods(minutes)]) for rule, got in pairs
        }
        return by_time(problem, windows).dropna(how="all")
    absent = [ABSENT.get(key, 0.0)] * problem.periods
    return by_time(problem, {part.name: getattr(part, key) or absent for part in getattr(schedule, kind)})


def output(outcome: Outcome) -> pd.DataFrame:
    made = [frame(outcome, kind, "output_mw") for kind in ("units", "renewables")]
    stored = frame(outcome, "storage", "discharge_mw") - frame(outcome, "storage", "charge_mw")
    return pd.concat([*made, stored], axis="columns", sort=False)


def _series_of(kind: str) -> list[str]:
    (part,) = get_args(Schedule.model_fields[kind].annotation)
    lists = [
        key
        for key, field in part.model_fields.items()
        if any(get_origin(each) is list for each in (field.annotation, *get_args(field.annotation)))
    ]
    return ["held_mw" if key == "providers" else key for key in lists]
