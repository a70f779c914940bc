"""What labels the rows and columns of an export."""

from collections.abc import Iterable
from datetime import datetime, timedelta

from gridcommit.schema.problem import Problem
from gridcommit.schema.results import PartSchedule, PlantSchedule


def period_times(problem: Problem) -> list[datetime] | None:
    """When each period starts, at the UTC offset of `start_time`. None for a problem without one."""
    if problem.start_time is None:
        return None
    start, step = datetime.fromisoformat(problem.start_time), timedelta(minutes=problem.period_minutes)
    return [start + period * step for period in range(problem.periods)]


def tag_keys(parts: Iterable[PlantSchedule | PartSchedule]) -> list[str]:
    """Every tag that is carried, in order of first use."""
    return list(dict.fromkeys(key for part in parts for key in part.tags or ()))
