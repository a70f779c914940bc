"""What the service's benchmarks share."""

import contextlib
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from gridcommit.schema.kazarlis import kazarlis
from tests.harness.service import Service


@contextlib.contextmanager
def serving(workers: int, threads: int = 1) -> Iterator[Service]:
    """Default settings, but for the solver threads of each worker."""
    with tempfile.TemporaryDirectory() as folder:
        service = Service(Path(folder), {"GRIDCOMMIT_SOLVER_THREADS": threads}, workers)
        try:
            yield service.start()
        finally:
            service.stop()


def steady_job(units: int = 10, **options: Any) -> dict[str, Any]:
    """Method `brkga` does a fixed amount of work, so its solve time is steady."""
    return kazarlis(units) | {"options": {"method": "brkga", **options}}
