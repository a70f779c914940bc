"""Our answer to another tool's file."""

import os
from pathlib import Path

from gridcommit.app.intake.limits import LOCAL_LIMITS
from gridcommit.app.intake.submission import read_document
from gridcommit.schema.options import Options
from gridcommit.schema.solution import Schedule
from gridcommit.solver.solve import solve


def schedule_of(content: bytes, gap: float = 1e-6, seconds: float = 60) -> Schedule:
    problem = read_document(content, LOCAL_LIMITS).job.problem
    return solve(problem, Options(gap=gap, time_limit_seconds=seconds), threads=1).schedule


def peer_files() -> Path | None:
    """The folder with the other tools' public files, in `pypsa`, `egret` and `ucjl`."""
    folder = Path(os.environ.get("GRIDCOMMIT_BENCH_DATA", "")) / "peers"
    if (folder / "pypsa").is_dir():
        return folder
    print("Skipped: GRIDCOMMIT_BENCH_DATA must name a folder that has the other tools' files under peers/.")
    return None
