"""The tables. A change here needs a migration."""

from typing import Any

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import JSONB

metadata = sa.MetaData(
    naming_convention={
        "pk": "%(table_name)s_pkey",
        "fk": "%(table_name)s_%(column_0_name)s_fkey",
        "uq": "%(table_name)s_%(column_0_N_name)s_key",
        "ix": "%(table_name)s_%(column_0_N_name)s_idx",
        "ck": "%(table_name)s_%(constraint_name)s_check",
    }
)
Row = sa.Row[*tuple[Any, ...]]
Time = sa.DateTime(timezone=True)
# Not JSONB, which reorders keys and would make each document be parsed and printed again.
Json = sa.JSON(none_as_null=True)

jobs = sa.Table(
    "jobs",
    metadata,
    sa.Column("id", sa.Uuid, primary_key=True),
    sa.Column("owner", sa.Text, nullable=False),
    sa.Column("name", sa.Text),
    sa.Column("tags", Json, nullable=False),
    sa.Column("options", Json, nullable=False),
    sa.Column("warnings", Json, nullable=False),
    sa.Column("idempotency_key", sa.Text),
    sa.Column("input_digest", sa.Text, nullable=False),
    sa.Column("status", sa.Text, nullable=False),
    sa.Column("created_at", Time, nullable=False),
    sa.Column("started_at", Time),
    sa.Column("finished_at", Time),
    sa.Column("attempts", sa.Integer, nullable=False, server_default="0"),
    # Unlike `attempts` this never falls, so it tells a worker's claim from every earlier one.
    sa.Column("claims", sa.Integer, nullable=False, server_default="0"),
    sa.Column("worker", sa.Text),
    # It has no index, so that renewing a lease rewrites no index.
    sa.Column("lease_expires_at", Time),
    sa.Column("cancel_requested", sa.Boolean, nullable=False, server_default=sa.false()),
    sa.Column("progress", Json),
    sa.Column("error", Json),
    # Only for a name that is not ASCII: see search.py.
    sa.Column("folded_name", sa.Text),
    # No foreign keys: a job stores its whole problem, and outlives those that it came from.
    sa.Column("based_on", sa.Uuid),
    sa.Column("follows", sa.Uuid),
    sa.Column("unserved_mwh", sa.Double),
    sa.Column("overload_mwh", sa.Double),
    sa.CheckConstraint("status IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')", name="status"),
    sa.CheckConstraint("(status = 'running') = (lease_expires_at IS NOT NULL)", name="lease"),
    sa.CheckConstraint("(status IN ('queued', 'running')) = (finished_at IS NULL)", name="finished"),
    sa.CheckConstraint("(status = 'failed') = (error IS NOT NULL)", name="error"),
    sa.UniqueConstraint("owner", "idempotency_key"),
    sa.Index(None, "owner", "created_at", "id"),
    sa.Index(None, "owner", "status", "created_at", "id"),
    sa.Index(None, "status", "created_at"),
    sa.Index(None, "finished_at"),
)
# For search. The function `name_pieces` is made by the migrations.
sa.Index("jobs_name_pieces_idx", sa.func.name_pieces(jobs.c.name, jobs.c.folded_name), postgresql_using="gin")
sa.Index(
    "jobs_tags_idx",
    sa.cast(jobs.c.tags, JSONB).label("tags"),
    postgresql_using="gin",
    postgresql_ops={"tags": "jsonb_path_ops"},
)


def _job_key() -> sa.Column[object]:
    return sa.Column("job_id", sa.ForeignKey(jobs.c.id, ondelete="CASCADE"), primary_key=True)


def _numbers(*names: str, default: str | None = None) -> list[sa.Column[float]]:
    return [sa.Column(name, sa.Double, nullable=False, server_default=default) for name in names]


problems = sa.Table(
    "problems",
    metadata,
    _job_key(),
    sa.Column("units", sa.Integer, nullable=False),
    sa.Column("periods", sa.Integer, nullable=False),
    sa.Column("document", Json, nullable=False),
    # A copy of the commitment, so that the job it came from may be deleted.
    sa.Column("warm_start", Json),
)

schedules = sa.Table(
    "schedules",
    metadata,
    _job_key(),
    *_numbers("total_cost", "fuel_cost", "startup_cost", "shutdown_cost", "renewables_cost", "penalties_cost"),
    *_numbers("storage_cost", "reserves_cost", "links_cost", "bids_cost", default="0"),
    sa.Column("lower_bound", sa.Double),
    sa.Column("gap", sa.Double),
    sa.Column("stop_reason", sa.Text, nullable=False),
    *_numbers("best_run_cost", "average_run_cost", "worst_run_cost", "run_cost_std_dev"),
    sa.Column("document", Json, nullable=False),
)

runs = sa.Table(
    "runs",
    metadata,
    _job_key(),
    sa.Column("number", sa.Integer, primary_key=True),
    sa.Column("seed", sa.BigInteger, nullable=False),
    sa.Column("cost", sa.Double),
    sa.Column("seconds", sa.Double, nullable=False),
    sa.Column("generations", sa.BigInteger, nullable=False),
    sa.Column("evaluations", sa.BigInteger, nullable=False),
    sa.Column("convergence", Json, nullable=False),
)

convergence = sa.Table(
    "convergence",
    metadata,
    _job_key(),
    sa.Column("seconds", sa.Double, primary_key=True),
    sa.Column("cost", sa.Double),
    sa.Column("lower_bound", sa.Double),
)

workers = sa.Table(
    "workers",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("seen_at", Time, nullable=False),
)

tallies = sa.Table(
    "tallies",
    metadata,
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("label", sa.Text, primary_key=True),
    sa.Column("value", sa.Double, nullable=False),
)


def from_text(document: str) -> sa.Cast[object]:
    """JSON text as a value for a JSON column, without parsing it in this process."""
    return sa.cast(sa.literal(document, sa.Text), Json)


def as_text(column: sa.ColumnElement[object]) -> sa.Cast[str]:
    return sa.cast(column, sa.Text)
