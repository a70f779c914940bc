"""What the environment may set for the solver's benchmarks."""

import os
from pathlib import Path


def _path(name: str) -> Path | None:
    return Path(value) if (value := os.environ.get(f"GRIDCOMMIT_BENCH_{name}")) else None


DATA = _path("DATA")  # holds cases/ucjl, cases/grid and cases/hard
KEEP = _path("KEEP")  # where each problem and schedule is saved, for a checker of your own
RELEASE = _path("RELEASE")  # the src folder of release 0.1.0; else it is taken from git
SEEDS = tuple(range(int(os.environ.get("GRIDCOMMIT_BENCH_SEEDS", "3"))))
PEER_SECONDS = float(os.environ.get("GRIDCOMMIT_BENCH_PEER_SECONDS", "300"))  # after which a race is cut off
