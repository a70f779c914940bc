import contextlib

import psutil
import pytest

from tests.harness.service import Service

SETTINGS = {"GRIDCOMMIT_LEASE_SECONDS": 3, "GRIDCOMMIT_MAX_ATTEMPTS": 3, "GRIDCOMMIT_SOLVER_MEMORY_MB": 600}


@pytest.fixture(scope="session")
def two_workers(tmp_path_factory, compiled_kernels):
    service = Service(tmp_path_factory.mktemp("faults"), SETTINGS, workers=2)
    yield service
    service.stop()


@pytest.fixture
def victim(two_workers):
    """A service to harm. Each test gets it whole, and with no unfinished job."""
    if two_workers.process is None or two_workers.process.poll() is not None:
        two_workers.start()
    two_workers.wait_until_ready()
    yield two_workers
    if two_workers.process.poll() is None:
        for process in (psutil.Process(two_workers.process.pid), *two_workers.processes()):
            with contextlib.suppress(psutil.Error):
                process.resume()
        two_workers.wait_until_ready()
        two_workers.sql("DELETE FROM jobs WHERE finished_at IS NULL")
