"""Jobs, their problems, schedules and runs; workers; tallies."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

TABLES = """
CREATE TABLE jobs (
    id uuid PRIMARY KEY,
    owner text NOT NULL,
    name text,
    tags json NOT NULL,
    options json NOT NULL,
    warnings json NOT NULL,
    idempotency_key text,
    input_digest text NOT NULL,
    status text NOT NULL,
    created_at timestamptz NOT NULL,
    started_at timestamptz,
    finished_at timestamptz,
    attempts integer NOT NULL DEFAULT 0,
    claims integer NOT NULL DEFAULT 0,
    worker text,
    lease_expires_at timestamptz,
    cancel_requested boolean NOT NULL DEFAULT false,
    progress json,
    error json,
    CONSTRAINT jobs_status_check CHECK (status IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')),
    CONSTRAINT jobs_lease_check CHECK ((status = 'running') = (lease_expires_at IS NOT NULL)),
    CONSTRAINT jobs_finished_check CHECK ((status IN ('queued', 'running')) = (finished_at IS NULL)),
    CONSTRAINT jobs_error_check CHECK ((status = 'failed') = (error IS NOT NULL)),
    UNIQUE (owner, idempotency_key)
);
CREATE INDEX ON jobs (owner, created_at, id);
CREATE INDEX ON jobs (owner, status, created_at, id);
CREATE INDEX ON jobs (status, created_at);
CREATE INDEX ON jobs (finished_at);

CREATE TABLE problems (
    job_id uuid PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    units integer NOT NULL,
    periods integer NOT NULL,
    document json NOT NULL,
    warm_start json
);

CREATE TABLE schedules (
    job_id uuid PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    total_cost double precision NOT NULL,
    fuel_cost double precision NOT NULL,
    startup_cost double precision NOT NULL,
    shutdown_cost double precision NOT NULL,
    renewables_cost double precision NOT NULL,
    penalties_cost double precision NOT NULL,
    lower_bound double precision,
    gap double precision,
    stop_reason text NOT NULL,
    best_run_cost double precision NOT NULL,
    average_run_cost double precision NOT NULL,
    worst_run_cost double precision NOT NULL,
    run_cost_std_dev double precision NOT NULL,
    document json NOT NULL
);

CREATE TABLE runs (
    job_id uuid REFERENCES jobs ON DELETE CASCADE,
    number integer,
    seed bigint NOT NULL,
    cost double precision,
    seconds double precision NOT NULL,
    generations bigint NOT NULL,
    evaluations bigint NOT NULL,
    convergence json NOT NULL,
    PRIMARY KEY (job_id, number)
);

CREATE TABLE workers (
    name text PRIMARY KEY,
    seen_at timestamptz NOT NULL
);

CREATE TABLE tallies (
    name text,
    label text,
    value double precision NOT NULL,
    PRIMARY KEY (name, label)
);
"""


def upgrade() -> None:
    op.execute(sa.text(TABLES))
