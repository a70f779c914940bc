"""A job's state machine.

    queued ──claim──▶ running ──succeed, fail──▶ succeeded, failed, cancelled
      │ ◀──hand_back, retry──┘
      └──cancel──▶ cancelled

Every change is made under the job's row lock. A worker's changes also need its claim to be the job's latest,
so one that was given up for lost changes nothing.
"""

from dataclasses import dataclass
from datetime import timedelta
from typing import Any
from uuid import UUID

import sqlalchemy as sa

from gridcommit.schema.job import Job, Status
from gridcommit.schema.solution import Failure, Progress, Solution
from gridcommit.store import convergence, reading, results, tallies
from gridcommit.store.endings import announce
from gridcommit.store.search import name_columns
from gridcommit.store.tables import Row, as_text, jobs, problems

NOW = sa.func.clock_timestamp()


@dataclass(frozen=True)
class Claim:
    job_id: UUID
    number: int


@dataclass(frozen=True)
class Attempt:
    claim: Claim
    count: int
    options: dict[str, Any]
    problem: str
    warm_start: str | None


def claim(connection: sa.Connection, worker: str, lease: timedelta) -> Attempt | None:
    """Take the oldest queued job."""
    oldest = sa.select(jobs.c.id).where(jobs.c.status == "queued").order_by(jobs.c.created_at).limit(1)
    row = connection.execute(
        jobs.update()
        .where(jobs.c.id == oldest.with_for_update(skip_locked=True).scalar_subquery(), jobs.c.status == "queued")
        .values(
            status="running",
            worker=worker,
            claims=jobs.c.claims + 1,
            attempts=jobs.c.attempts + 1,
            started_at=NOW,
            lease_expires_at=NOW + lease,
        )
        .returning(*jobs.c["id", "claims", "attempts", "options", "created_at", "started_at"])
    ).first()
    if row is None:
        return None
    inputs = sa.select(as_text(problems.c.document), as_text(problems.c.warm_start).label("warm_start"))
    problem, warm_start = connection.execute(inputs.where(problems.c.job_id == row.id)).one()
    if row.claims == 1:
        tallies.observe(connection, "wait_seconds", (row.started_at - row.created_at).total_seconds())
    return Attempt(Claim(row.id, row.claims), row.attempts, row.options, problem, warm_start)


def renew(connection: sa.Connection, claim: Claim, lease: timedelta, progress: Progress) -> bool | None:
    """Whether a cancel was asked for; None if the claim no longer holds."""
    # A renewal that a crash loses is made again at once, so it need not wait for the disk.
    connection.execute(sa.text("SET LOCAL synchronous_commit = off"))
    if not (row := _lock(connection, claim)):
        return None
    convergence.note(connection, row, progress)
    update = jobs.update().where(jobs.c.id == row.id).values(lease_expires_at=NOW + lease, progress=_json(progress))
    connection.execute(update)
    return bool(row.cancel_requested)


def succeed(
    connection: sa.Connection, claim: Claim, solution: Solution, schedule_text: str, seconds: float
) -> Status | None:
    """Like each way for an attempt to end, it gives the job's new status, or None if the claim no longer holds."""
    if not (row := _lock(connection, claim)):
        return None
    results.save(connection, claim.job_id, solution, schedule_text)
    convergence.forget(connection, claim.job_id)
    schedule = solution.schedule
    misses = results.misses(connection, claim.job_id, schedule)
    progress = Progress(seconds=seconds, cost=schedule.total_cost, lower_bound=schedule.lower_bound, gap=schedule.gap)
    status: Status = "cancelled" if schedule.stop_reason == "cancelled" else "succeeded"
    warnings = list(dict.fromkeys(row.warnings + solution.warnings))
    return _end(connection, row, status, progress=_json(progress), warnings=warnings, **misses._asdict())


def fail(connection: sa.Connection, claim: Claim, failure: Failure) -> Status | None:
    row = _lock(connection, claim)
    return _give_up(connection, row, failure) if row else None


def retry(connection: sa.Connection, claim: Claim, cause: str, failure: Failure, most_attempts: int) -> Status | None:
    """Queue the job again, or fail it if that was its last attempt."""
    if not (row := _lock(connection, claim)):
        return None
    if row.cancel_requested or row.attempts >= most_attempts:
        detail = f"{failure.detail} Given up after {row.attempts} attempt{'s' * (row.attempts > 1)}."
        return _give_up(connection, row, failure.model_copy(update={"detail": detail}))
    return _requeue(connection, row, cause, row.attempts)


def hand_back(connection: sa.Connection, claim: Claim) -> Status | None:
    """Queue the job again, without using up an attempt."""
    if not (row := _lock(connection, claim)):
        return None
    if row.cancel_requested:
        return _end(connection, row, "cancelled")
    return _requeue(connection, row, "handed_back", row.attempts - 1)


def cancel(connection: sa.Connection, owner: str, job_id: UUID) -> Job:
    """A queued job ends now. A running one is ended by its worker, which has the best schedule so far."""
    row = connection.execute(jobs.select().where(_owned(owner, job_id)).with_for_update()).first()
    if row and row.status == "queued":
        _end(connection, row, "cancelled", cancel_requested=True)
    elif row and row.status == "running":
        connection.execute(jobs.update().where(jobs.c.id == job_id).values(cancel_requested=True))
    return reading.job(connection, owner, job_id)


def relabel(connection: sa.Connection, owner: str, job_id: UUID, labels: dict[str, Any]) -> Job:
    """Change those of `name` and `tags` that are in `labels`."""
    values: dict[str, Any] = name_columns(labels["name"]) if "name" in labels else {}
    if "tags" in labels:
        values["tags"] = labels["tags"] or {}
    if values:
        connection.execute(jobs.update().where(_owned(owner, job_id)).values(values))
    return reading.job(connection, owner, job_id)


def delete(connection: sa.Connection, owner: str, job_id: UUID) -> None:
    """A worker that is solving the job stops when it next tries to renew its lease."""
    if not connection.execute(jobs.delete().where(_owned(owner, job_id))).rowcount:
        raise reading.NoSuchJob
    announce(connection, job_id)


def _owned(owner: str, job_id: UUID) -> sa.ColumnElement[bool]:
    return sa.and_(jobs.c.id == job_id, jobs.c.owner == owner)


def _held(claim: Claim) -> sa.ColumnElement[bool]:
    return sa.and_(jobs.c.id == claim.job_id, jobs.c.claims == claim.number, jobs.c.status == "running")


def _lock(connection: sa.Connection, claim: Claim) -> Row | None:
    return connection.execute(jobs.select().where(_held(claim)).with_for_update()).first()


def _json(progress: Progress) -> dict[str, Any]:
    return progress.model_dump(mode="json")


def _requeue(connection: sa.Connection, row: Row, cause: str, attempts: int) -> Status:
    cleared = dict.fromkeys(("worker", "started_at", "lease_expires_at", "progress"))
    connection.execute(jobs.update().where(jobs.c.id == row.id).values(status="queued", attempts=attempts, **cleared))
    convergence.forget(connection, row.id)
    tallies.count(connection, "retries", cause)
    return "queued"


def _give_up(connection: sa.Connection, row: Row, failure: Failure) -> Status:
    if row.cancel_requested:
        return _end(connection, row, "cancelled")
    return _end(connection, row, "failed", error=failure.model_dump(mode="json"))


def _end(connection: sa.Connection, row: Row, status: Status, **values: Any) -> Status:
    # Without a schedule there is no cost to show.
    values.setdefault("progress", row.progress and row.progress | {"cost": None, "gap": None})
    update = jobs.update().where(jobs.c.id == row.id).values(status=status, finished_at=NOW, lease_expires_at=None)
    finished_at = connection.execute(update.values(values).returning(jobs.c.finished_at)).scalar_one()
    announce(connection, row.id)
    tallies.count(connection, "finished", values["error"]["code"] if status == "failed" else status)
    if row.started_at:
        tallies.observe(connection, "solve_seconds", (finished_at - row.started_at).total_seconds())
    return status
