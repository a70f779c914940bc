import json
from datetime import timedelta

import pytest
import sqlalchemy as sa

from gridcommit.app.api.parsing import parse_request
from gridcommit.app.intake.limits import Limits
from gridcommit.schema.job import JobRequest
from gridcommit.solver.solve import solve
from gridcommit.store import admission, lifecycle, reading
from gridcommit.store.database import open_engine
from gridcommit.store.migrate import migrate
from tests.harness.databases import empty_database
from tests.harness.jobs import small


class Store:
    """Calls each of the store's functions in a transaction of its own."""

    def __init__(self, engine, solution):
        self.engine, self.solution = engine, solution

    def __call__(self, work, *arguments):
        with self.engine.begin() as connection:
            return work(connection, *arguments)

    def add(self, key=None, most=1000, owner="ada", **job):
        new = parse_request(json.dumps(small(**job)).encode(), "", {}, Limits())
        return self(admission.admit, new, owner, key, most).id

    def claim(self, lease_seconds=600):
        attempt = self(lifecycle.claim, "worker", timedelta(seconds=lease_seconds))
        return attempt and attempt.claim

    def succeed(self, claim):
        return self(lifecycle.succeed, claim, self.solution, self.solution.schedule.model_dump_json(), 1.0)

    def job(self, job_id):
        return self(reading.job, "ada", job_id)

    def count(self, table):
        return self(lambda connection: connection.scalar(sa.text(f"SELECT count(*) FROM {table}")))


@pytest.fixture(scope="session")
def migrated_store(service):
    job = JobRequest.model_validate(small())
    with empty_database(service) as url:
        migrate(url)
        engine = open_engine(url)
        yield Store(engine, solve(job.problem, job.options))
        engine.dispose()


@pytest.fixture
def store(migrated_store):
    for table in ("jobs", "tallies", "workers"):
        migrated_store(lambda connection, table=table: connection.execute(sa.text(f"DELETE FROM {table}")))
    return migrated_store
