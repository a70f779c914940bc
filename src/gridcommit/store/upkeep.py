"""What the sweepers and the health routes ask of the queue as a whole."""

from dataclasses import dataclass
from datetime import timedelta
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert

from gridcommit.schema.job import Status
from gridcommit.schema.solution import Failure
from gridcommit.store import lifecycle
from gridcommit.store.tables import jobs, workers

NOW = sa.func.now()
WORKER_SILENCE = timedelta(seconds=5)
WORKER_LOST = Failure(code="solver_error", detail="The worker that was solving this job was lost.")


@dataclass(frozen=True)
class Census:
    queued: int
    running: int
    oldest_queued_seconds: float
    workers: int


def census(connection: sa.Connection) -> Census:
    queued = jobs.c.status == "queued"
    answers = (
        sa.select(sa.func.count()).where(queued),
        sa.select(sa.func.count()).where(jobs.c.status == "running"),
        sa.select(NOW - sa.func.min(jobs.c.created_at)).where(queued),
        sa.select(sa.func.count()).where(workers.c.seen_at > NOW - WORKER_SILENCE),
    )
    waiting, running, age, alive = connection.execute(sa.select(*(one.scalar_subquery() for one in answers))).one()
    return Census(waiting, running, age.total_seconds() if age else 0, alive)


def check_in(connection: sa.Connection, worker: str) -> None:
    upsert = insert(workers).values(name=worker, seen_at=NOW)
    connection.execute(upsert.on_conflict_do_update(index_elements=[workers.c.name], set_={"seen_at": NOW}))


def check_out(connection: sa.Connection, worker: str) -> None:
    """Forget this worker, and any that died long ago without saying so."""
    connection.execute(workers.delete().where((workers.c.name == worker) | (workers.c.seen_at < NOW - timedelta(1))))


def recover_one(connection: sa.Connection, most_attempts: int) -> tuple[UUID, Status | None] | None:
    """Take one job from a worker whose lease has run out."""
    expired = sa.select(jobs.c.id, jobs.c.claims).where(jobs.c.status == "running", jobs.c.lease_expires_at < NOW)
    row = connection.execute(expired.limit(1).with_for_update(skip_locked=True)).first()
    if row is None:
        return None
    return row.id, lifecycle.retry(connection, lifecycle.Claim(*row), "worker_lost", WORKER_LOST, most_attempts)


def queued_ids(connection: sa.Connection, limit: int) -> list[UUID]:
    query = sa.select(jobs.c.id).where(jobs.c.status == "queued").order_by(jobs.c.created_at).limit(limit)
    return list(connection.scalars(query))


def delete_ended(connection: sa.Connection, age: timedelta, limit: int) -> int:
    old = sa.select(jobs.c.id).where(jobs.c.finished_at < NOW - age).order_by(jobs.c.finished_at).limit(limit)
    return connection.execute(jobs.delete().where(jobs.c.id.in_(old.with_for_update(skip_locked=True)))).rowcount
