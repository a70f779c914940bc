"""The real service, for any test that needs one."""

import logging

import pytest

from tests.harness.service import Service


class Raising(logging.Handler):
    def emit(self, record):
        raise AssertionError(record.getMessage())


@pytest.fixture(autouse=True)
def no_false_bound():
    """The service drops a false bound and logs it. In a test that is a failure."""
    logger, handler = logging.getLogger("gridcommit.solver.bounds"), Raising()
    logger.addHandler(handler)
    yield handler
    logger.removeHandler(handler)


@pytest.fixture(scope="session")
def compiled_kernels():
    """Compiled here once, so that every solver process finds them on disk."""
    from gridcommit.solver.solve import warm_up

    warm_up()


def _services(tmp_path_factory):
    started = []

    def start(env=None, workers=1):
        started.append(Service(tmp_path_factory.mktemp("service"), env, workers))
        return started[-1].start()

    yield start
    for service in started:
        service.stop()


@pytest.fixture(scope="module")
def start_service(tmp_path_factory, compiled_kernels):
    """Starts a service with settings of the test's own. It is stopped at the end of the module."""
    yield from _services(tmp_path_factory)


@pytest.fixture(scope="session")
def service(tmp_path_factory, compiled_kernels):
    """One service with the default settings and one worker. A test must leave no job running on it."""
    for start in _services(tmp_path_factory):
        yield start()
