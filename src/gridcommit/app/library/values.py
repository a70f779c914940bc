"""Python's values as those of a job's JSON."""

import math
from collections.abc import Mapping
from datetime import date
from typing import Any, Literal, TypedDict


class Options(TypedDict, total=False):
    """The keywords that say how to solve: a job's `options`."""

    method: Literal["hybrid", "brkga", "milp"]
    time_limit_seconds: float
    gap: float
    seed: int
    runs: int
    population: int
    generations: int
    elite_fraction: float
    mutant_fraction: float
    elite_bias: float


def plain(value: Any) -> Any:
    """A copy in which arrays, series, tuples and ranges are lists, frames are lists of rows, and times are text."""
    if isinstance(value, Mapping):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple | range):
        return [each if type(each) is float else plain(each) for each in value]
    if isinstance(value, date):
        return value.isoformat()
    if hasattr(value, "iterrows"):
        return _rows(value)
    return plain(value.tolist()) if hasattr(value, "tolist") else value


def _rows(frame: Any) -> list[dict[str, Any]]:
    """An empty cell is an absent key. Without a column `name`, the index has the names."""
    named = frame if "name" in frame.columns else frame.rename_axis("name").reset_index()
    return [
        {key: plain(cell) for key, cell in row.items() if not _empty(cell)} for row in named.to_dict(orient="records")
    ]


def _empty(cell: object) -> bool:
    return cell is None or (isinstance(cell, float) and math.isnan(cell))
