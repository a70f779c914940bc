"""A worker's runner in this process, so that its patience can be cut short. Its solver and database are real."""

import json

import psutil
import pytest

from gridcommit.app.api.parsing import parse_request
from gridcommit.app.intake.limits import Limits
from gridcommit.store import admission, reading
from gridcommit.store.database import open_engine
from gridcommit.store.migrate import migrate
from gridcommit.worker import runner as runner_module
from gridcommit.worker.broker import Broker
from gridcommit.worker.settings import WorkerSettings
from tests.harness.databases import empty_database
from tests.harness.faults import frozen
from tests.harness.jobs import SMALL_COST, small
from tests.harness.service import alive


@pytest.fixture
def runner(victim):
    with empty_database(victim) as url:
        migrate(url)
        runner = runner_module.Runner("worker", WorkerSettings(), open_engine(url), Broker(victim.broker_url))
        runner.keep_warm()
        yield runner
        runner.solver.close()
        runner.engine.dispose()


def test_a_solver_that_hangs_past_its_time_limit_is_killed_and_its_job_runs_again(runner, monkeypatch, caplog):
    def store(work, *arguments):
        with runner.engine.begin() as connection:
            return work(connection, *arguments)

    new = parse_request(json.dumps(small(options={"time_limit_seconds": 2})).encode(), "", {}, Limits())
    store(admission.admit, new, "ada", None, 1)
    [solver] = [child for child in psutil.Process().children() if "gridcommit.worker.solving" in child.cmdline()]
    with frozen(solver), monkeypatch.context() as patch:
        patch.setattr(runner_module, "HANG_SECONDS", 0)
        runner.run_next()
        assert not alive(solver)
    assert "The solver hung past its time limit." in [getattr(record, "reason", None) for record in caplog.records]
    assert store(reading.job, "ada", new.id).status == "queued"

    runner.run_next()
    job = store(reading.job, "ada", new.id)
    assert (job.status, job.attempts, job.progress.cost) == ("succeeded", 2, pytest.approx(SMALL_COST))
