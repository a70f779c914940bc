"""What labels the rows and columns of an export."""

from datetime import datetime, timedelta

from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule


def period_times(problem: Problem) -> list[datetime] | None:
    """When each period starts, at the UTC offset of `start_time`. None for a problem without one."""
    if problem.start_time is None:
        return None
    start, step = datetime.fromisoformat(problem.start_time), timedelta(minutes=problem.period_minutes)
    return [start + period * step for period in range(problem.periods)]


def tag_keys(schedule: Schedule) -> list[str]:
    """Every tag that a unit or a renewable carries, in order of first use."""
    tags = [unit.tags for unit in schedule.units] + [plant.tags for plant in schedule.renewables]
    return list(dict.fromkeys(key for given in tags for key in given or ()))
