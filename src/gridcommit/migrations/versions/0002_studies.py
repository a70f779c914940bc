"""Jobs from jobs, search, unserved energy, the costs of a grid, and a running job's convergence."""

import unicodedata

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

COLUMNS = """
ALTER TABLE jobs
    ADD COLUMN folded_name text,
    ADD COLUMN based_on uuid,
    ADD COLUMN follows uuid,
    ADD COLUMN unserved_mwh double precision,
    ADD COLUMN overload_mwh double precision;

ALTER TABLE schedules
    ADD COLUMN storage_cost double precision NOT NULL DEFAULT 0,
    ADD COLUMN reserves_cost double precision NOT NULL DEFAULT 0,
    ADD COLUMN links_cost double precision NOT NULL DEFAULT 0,
    ADD COLUMN bids_cost double precision NOT NULL DEFAULT 0;

CREATE TABLE convergence (
    job_id uuid REFERENCES jobs ON DELETE CASCADE,
    seconds double precision,
    cost double precision,
    lower_bound double precision,
    PRIMARY KEY (job_id, seconds)
);
"""
# No earlier job had a line to overload.
UNSERVED = """
UPDATE jobs SET overload_mwh = 0, unserved_mwh = round(CAST(
    (SELECT coalesce(sum(CAST(mw AS float8)), 0)
     FROM json_array_elements_text(s.document->'periods'->'shortfall_mw') mw)
    * coalesce(CAST(p.document->>'period_minutes' AS float8), 60) / 60 AS numeric), 6)
FROM schedules s JOIN problems p USING (job_id)
WHERE s.job_id = jobs.id
"""
FOLDED = """
UPDATE jobs SET folded_name = given.folded
FROM unnest(CAST(:names AS text[]), CAST(:folded AS text[])) AS given (name, folded)
WHERE jobs.name = given.name
"""
SEARCH = """
CREATE FUNCTION name_pieces(name text, folded_name text) RETURNS text[] LANGUAGE sql IMMUTABLE COST 1000 AS $$
    SELECT array_agg(substr(folded, place, size))
    FROM coalesce(folded_name, lower(name COLLATE "C")) AS folded,
        generate_series(1, length(folded)) AS place, generate_series(1, 3) AS size
$$;
CREATE INDEX jobs_name_pieces_idx ON jobs USING gin (name_pieces(name, folded_name))
    WITH (gin_pending_list_limit = 256);
CREATE INDEX jobs_tags_idx ON jobs USING gin (CAST(tags AS jsonb) jsonb_path_ops) WITH (gin_pending_list_limit = 256);
"""


def upgrade() -> None:
    op.execute(sa.text(COLUMNS))
    op.execute(sa.text(UNSERVED))
    connection = op.get_bind()
    stored = connection.scalars(sa.text("SELECT DISTINCT name FROM jobs WHERE name IS NOT NULL"))
    names = [name for name in stored if not name.isascii()]
    folded = [unicodedata.normalize("NFC", name).casefold() for name in names]
    connection.execute(sa.text(FOLDED), {"names": names, "folded": folded})
    op.execute(sa.text(SEARCH))
