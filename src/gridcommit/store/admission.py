"""How a job gets into the queue: once for each idempotency key, and only while there is room."""

import sqlalchemy as sa

from gridcommit.schema.job import UNFINISHED, Job, NewJob
from gridcommit.store import tallies
from gridcommit.store.reading import SHOWN, to_job
from gridcommit.store.search import name_columns
from gridcommit.store.tables import from_text, jobs, problems

ADMISSION_LOCK = 0x67726964_01


class QueueFull(Exception):
    pass


class KeyReused(Exception):
    """The idempotency key belongs to a job with other input."""


def repeat_of(connection: sa.Connection, digest: str, owner: str, key: str) -> Job | None:
    """The job that a request with this key has already made, if any."""
    return _first(connection, digest, sa.and_(jobs.c.owner == owner, jobs.c.idempotency_key == key))


def _first(connection: sa.Connection, digest: str, same: sa.ColumnElement[bool]) -> Job | None:
    row = connection.execute(sa.select(*SHOWN, jobs.c.input_digest).where(same)).first()
    if row and row.input_digest != digest:
        raise KeyReused
    return to_job(row) if row else None


def admit(connection: sa.Connection, new: NewJob, owner: str, key: str | None, most_unfinished: int) -> Job:
    """Safe to repeat. One at a time, so the limit is exact and jobs are committed in the order of `created_at`."""
    connection.execute(sa.select(sa.func.pg_advisory_xact_lock(ADMISSION_LOCK)))
    first = (
        repeat_of(connection, new.digest, owner, key) if key else _first(connection, new.digest, jobs.c.id == new.id)
    )
    if first:
        return first
    if (
        connection.execute(sa.select(sa.func.count()).where(jobs.c.status.in_(UNFINISHED))).scalar_one()
        >= most_unfinished
    ):
        raise QueueFull
    insert = jobs.insert().values(
        id=new.id,
        owner=owner,
        **name_columns(new.name),
        tags=new.tags,
        options=new.options,
        warnings=new.warnings,
        based_on=new.based_on,
        follows=new.follows,
        idempotency_key=key,
        input_digest=new.digest,
        status="queued",
        created_at=sa.func.clock_timestamp(),
    )
    row = connection.execute(insert.returning(*SHOWN)).one()
    connection.execute(
        problems.insert().values(
            job_id=new.id,
            units=len(new.unit_names),
            periods=new.periods,
            document=from_text(new.problem),
            warm_start=from_text(new.warm_start) if new.warm_start else None,
        )
    )
    tallies.count(connection, "submitted")
    return to_job(row)
