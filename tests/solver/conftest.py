import pytest

from gridcommit.solver.solve import warm_up


@pytest.fixture(scope="package", autouse=True)
def kernels():
    warm_up()
