"""A stretch of a problem, as a problem of its own."""

from collections.abc import Callable
from typing import Any

from pydantic import BaseModel

from gridcommit.schema.consistency import SERIES
from gridcommit.schema.problem import Problem


def map_series(problem: Problem, change: Callable[[list[Any]], list[Any]]) -> Problem:
    """The problem with every series by period changed, but for the constraints'. It is not validated anew."""

    def changed(part: BaseModel, keys: tuple[str, ...]) -> dict[str, Any]:
        return {key: change(series) for key in keys if isinstance(series := getattr(part, key), list)}

    def copied(part: BaseModel, keys: tuple[str, ...]) -> BaseModel:
        return part.model_copy(update=update) if (update := changed(part, keys)) else part

    parts = {name: [copied(part, keys) for part in getattr(problem, name)] for name, keys in SERIES.items()}
    return problem.model_copy(update=parts | changed(problem, ("demand_mw", "reserve_mw")))
