import json
import subprocess
from functools import partial
from pathlib import Path
from uuid import UUID

import psycopg
import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from sqlalchemy.schema import CreateTable

from gridcommit.app.intake.limits import Limits
from gridcommit.app.studies.deriving import Earlier, derived
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule
from gridcommit.store import convergence, reading, search
from gridcommit.store.database import open_engine
from gridcommit.store.migrate import MigrationError, migrate
from gridcommit.store.tables import metadata
from tests.harness.databases import empty_database
from tests.harness.servers import server_program
from tests.harness.service import COMMAND, environment

# One folder for each release: its database, and what its API answered. Add to them, and never edit one.
RELEASES = sorted((Path(__file__).parent / "releases").iterdir())
CONSTRAINTS = """
    SELECT conname, pg_get_constraintdef(oid) FROM pg_constraint
    WHERE connamespace = 'public'::regnamespace AND conname NOT LIKE 'alembic%' ORDER BY 1
"""


@pytest.fixture
def url(service):
    with empty_database(service) as url:
        yield url


def query(url, statement):
    with psycopg.connect(url) as connection:
        return connection.execute(statement).fetchall()


def holds(whole, part):
    """Whether `whole` has all of `part`: a later version may add keys."""
    if isinstance(part, dict):
        return all(key in whole and holds(whole[key], value) for key, value in part.items())
    if isinstance(part, list):
        return len(whole) == len(part) and all(map(holds, whole, part))
    return whole == part


def test_migrations_and_tables_agree(store, url):
    with store.engine.connect() as connection:
        context = MigrationContext.configure(connection, opts={"compare_server_default": True})
        assert compare_metadata(context, metadata) == []
        migrated = [tuple(row) for row in connection.exec_driver_sql(CONSTRAINTS.replace("%", "%%"))]
    # Alembic does not compare checks or primary keys.
    engine = open_engine(url)
    with engine.begin() as connection:
        for table in metadata.sorted_tables:
            connection.execute(CreateTable(table))
    engine.dispose()
    assert query(url, CONSTRAINTS) == migrated


def test_migrating_from_two_places_at_once_is_safe(url):
    start = partial(subprocess.Popen, [*COMMAND, "migrate"], env=environment(GRIDCOMMIT_DATABASE_URL=url))
    assert [process.wait() for process in [start(), start()]] == [0, 0]
    assert query(url, "SELECT count(*) FROM jobs") == [(0,)]


def test_a_database_from_a_later_version_is_refused(url):
    migrate(url)
    query(url, "UPDATE alembic_version SET version_num = '9999' RETURNING 1")
    with pytest.raises(MigrationError, match="later gridcommit"):
        migrate(url)


def restore(release, url):
    psql = [server_program("psql"), "--quiet", "--set=ON_ERROR_STOP=1", f"--file={release / 'dump.sql'}", url]
    subprocess.run(psql, check=True, capture_output=True)


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_a_released_versions_dump_opens_whole(release, url):
    restore(release, url)
    migrate(url)
    answers = json.loads((release / "answers.json").read_text())
    assert {then["job"]["status"] for then in answers} == {"queued", "running", "succeeded", "failed", "cancelled"}
    engine = open_engine(url)
    with engine.connect() as connection:
        assert len(search.page(connection, "default", 100, search.Search())) == len(answers)
        for then in answers:
            key = connection, "default", UUID(then["job"]["id"])
            assert holds(reading.job(*key).model_dump(mode="json"), then["job"])
            assert holds(Problem.model_validate_json(reading.document(*key, "problem")[1]).as_given(), then["problem"])
            if "schedule" in then:
                assert holds(
                    Schedule.model_validate_json(reading.document(*key, "schedule")[1]).model_dump(), then["schedule"]
                )
                assert holds(reading.statistics(*key).model_dump(), then["statistics"])
    engine.dispose()


def test_jobs_of_the_first_release_gain_unserved_energy_and_can_be_searched_and_followed(url):
    restore(RELEASES[0], url)
    short = """replace(document::text, '"shortfall_mw":[0.0,0.0,0.0]', '"shortfall_mw":[0.0,30.0,5.0]')::json"""
    query(url, f"UPDATE schedules SET document = {short} RETURNING 1")
    migrate(url)
    engine = open_engine(url)
    with engine.connect() as connection:
        (job,) = search.page(connection, "default", 9, search.Search(text="SÜD 明", tags=("desk:north",)))
        everyone = search.page(connection, "default", 9, search.Search())
        problem, schedule = (
            reading.document(connection, "default", job.id, kind)[1] for kind in ("problem", "schedule")
        )
        points = convergence.so_far(connection, "default", job.id).points
    engine.dispose()
    assert (job.unserved_mwh, job.overload_mwh) == (17.5, 0)  # Its periods are half an hour.
    assert {job.unserved_mwh for job in everyone} == {17.5, 35, None}
    assert points[-1].cost == job.progress.cost
    next_day = derived({"problem": {}}, Earlier(problem, problem, schedule), Limits()).job.problem
    assert (next_day.start_time, next_day.units[0].initial_hours) == ("2027-01-12T01:30:00+01:00", 9.5)
