"""A solution as rows."""

from uuid import UUID

import sqlalchemy as sa

from gridcommit.schema.job import Misses
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule, Solution
from gridcommit.store.tables import from_text, problems, runs, schedules


def save(connection: sa.Connection, job_id: UUID, solution: Solution, schedule_text: str) -> None:
    """The columns come from `solution`, whose schedule need not hold its lists: `schedule_text` has them."""
    schedule, statistics = solution.schedule, solution.statistics
    connection.execute(
        schedules.insert().values(
            job_id=job_id,
            total_cost=schedule.total_cost,
            **{f"{kind}_cost": cost for kind, cost in schedule.costs},
            lower_bound=schedule.lower_bound,
            gap=schedule.gap,
            stop_reason=schedule.stop_reason,
            best_run_cost=statistics.best,
            average_run_cost=statistics.average,
            worst_run_cost=statistics.worst,
            run_cost_std_dev=statistics.std_dev,
            document=from_text(schedule_text),
        )
    )
    rows = [run.model_dump(mode="json") | {"job_id": job_id, "number": n} for n, run in enumerate(statistics.runs)]
    connection.execute(runs.insert(), rows)


def misses(connection: sa.Connection, job_id: UUID, schedule: Schedule) -> Misses:
    """`schedule` needs only its periods and its overloaded lines."""
    minutes = Problem.model_fields["period_minutes"].default
    if any(Misses.of(schedule, minutes)):  # Postgres parses the whole problem to find one key, so ask only now.
        given = sa.select(problems.c.document["period_minutes"]).where(problems.c.job_id == job_id)
        minutes = connection.scalar(given) or minutes
    return Misses.of(schedule, minutes)
