"""A job's best cost and bound over time. They are noted here until it has a schedule; then its runs have them."""

from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert

from gridcommit.schema.convergence import Convergence, thinned, whole_solve
from gridcommit.schema.solution import ConvergencePoint, Progress
from gridcommit.store import reading
from gridcommit.store.tables import Row, convergence

FIGURES = ("cost", "lower_bound")


def note(connection: sa.Connection, job: Row, progress: Progress) -> None:
    """Add a point, if `progress` differs from what the job's row has."""
    if any((job.progress or {}).get(key) != getattr(progress, key) for key in FIGURES):
        point = progress.model_dump(include={"seconds", *FIGURES})
        connection.execute(insert(convergence).values(job_id=job.id, **point).on_conflict_do_nothing())


def forget(connection: sa.Connection, job_id: UUID) -> None:
    connection.execute(convergence.delete().where(convergence.c.job_id == job_id))


def so_far(connection: sa.Connection, owner: str, job_id: UUID) -> Convergence:
    # The points come first, so that a job that ends between the two reads gives its runs.
    noted = convergence.select().where(convergence.c.job_id == job_id).order_by(convergence.c.seconds)
    rows = connection.execute(noted).all()
    if statistics := reading.statistics(connection, owner, job_id):
        return Convergence(points=whole_solve(statistics.runs))
    return Convergence(points=[ConvergencePoint.model_validate(rows[index]._asdict()) for index in thinned(len(rows))])
