"""What an owner may read. Another owner's job reads as no job."""

from typing import Any, Literal
from uuid import UUID

import sqlalchemy as sa

from gridcommit.schema.job import Job
from gridcommit.schema.solution import RunStatistics, Statistics
from gridcommit.store.tables import Row, as_text, jobs, problems, runs, schedules

Kind = Literal["problem", "schedule"]
SHOWN = [jobs.c[name] for name in Job.model_fields]
# Built once: every polling client runs it.
ONE_JOB = sa.select(*SHOWN).where(jobs.c.id == sa.bindparam("id"), jobs.c.owner == sa.bindparam("owner"))


class NoSuchJob(Exception):
    pass


def to_job(row: Row) -> Job:
    return Job.model_validate(row._asdict() | {"progress": row.progress or {"seconds": 0}})


def job(connection: sa.Connection, owner: str, job_id: UUID) -> Job:
    row = connection.execute(ONE_JOB, {"id": job_id, "owner": owner}).first()
    if row is None:
        raise NoSuchJob
    return to_job(row)


def document(
    connection: sa.Connection, owner: str, job_id: UUID, kind: Kind, most_bytes: int = 2**30
) -> tuple[int | None, str | None]:
    """The room that it takes in Postgres, or None if there is no such document; and its text, unless it takes more."""
    table = problems if kind == "problem" else schedules
    size = sa.func.pg_column_size(table.c.document)
    row = _part(connection, owner, job_id, table, size, sa.case((size <= most_bytes, as_text(table.c.document))))
    return row[0], row[1]


def statistics(connection: sa.Connection, owner: str, job_id: UUID) -> Statistics | None:
    # The runs come first, so that a job deleted between the two reads is missing, and not short of its runs.
    rows = connection.execute(runs.select().where(runs.c.job_id == job_id).order_by(runs.c.number)).all()
    columns = schedules.c["best_run_cost", "average_run_cost", "worst_run_cost", "run_cost_std_dev"]
    best, average, worst, std_dev = _part(connection, owner, job_id, schedules, *columns)
    if best is None:
        return None
    each = [RunStatistics.model_validate(row._asdict()) for row in rows]
    return Statistics(best=best, average=average, worst=worst, std_dev=std_dev, runs=each)


def _part(connection: sa.Connection, owner: str, job_id: UUID, table: sa.Table, *columns: sa.ColumnElement[Any]) -> Row:
    query = sa.select(*columns).select_from(jobs.outerjoin(table)).where(jobs.c.id == job_id, jobs.c.owner == owner)
    row = connection.execute(query).first()
    if row is None:
        raise NoSuchJob
    return row
