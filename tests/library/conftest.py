import pytest

import gridcommit
from tests.harness.jobs import small


@pytest.fixture
def problem(compiled_kernels):
    return gridcommit.Problem(name="small", start_time="2027-01-12T00:00:00+01:00", **small()["problem"])
