"""From file to answer beside PyPSA on HiGHS: a fresh process each, one thread each, one after the other."""

import resource
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple

from benchmarks.peers.answers import peer_files
from benchmarks.settings import PEER_SECONDS
from benchmarks.table import header, row, seconds, verdict

CAP_SECONDS, WITHIN = 2 * PEER_SECONDS, 0.002
RUNNER = Path(__file__).with_name("runner.py")


class Course(NamedTuple):
    target: float
    """A run stops at this cost, or at its proven optimum."""
    least_ratio: float


# The best known cost of the second is the cheapest valid schedule that either tool has found.
COURSES = {
    "scigrid-de.nc": Course(6_684_817.32 * (1 + 1e-6), 1),
    "scigrid-de-committable.nc": Course(8_568_973 * (1 + WITHIN), 20),
}


def run() -> None:
    if not (folder := peer_files()):
        return
    header("file", "target", "gridcommit, s (CPU)", "cost", "PyPSA, s (CPU)", "cost", "ratio (CPU)", "aim")
    for name, course in COURSES.items():
        ours, theirs = (_time(tool, folder / "pypsa" / name, course.target) for tool in ("gridcommit", "pypsa"))
        over = ">" * (theirs[2] > course.target)
        ratio, cpu_ratio = theirs[0] / ours[0], theirs[1] / ours[1]
        cells = [
            cell for wall, cpu, cost in (ours, theirs) for cell in (f"{seconds(wall)} ({seconds(cpu)})", f"{cost:,.0f}")
        ]
        met = verdict(ours[2] <= course.target and ratio >= course.least_ratio)
        row(
            name,
            f"{course.target:,.0f}",
            *cells,
            f"{over}{ratio:.1f} ({cpu_ratio:.1f})",
            f"{course.least_ratio}×: {met}",
        )


def _time(tool: str, path: Path, target: float) -> tuple[float, float, float]:
    """Seconds by the clock, seconds of CPU, and the cost."""
    began, used = time.perf_counter(), _children_cpu()
    command = [sys.executable, "-P", RUNNER, tool, path, str(target), str(CAP_SECONDS)]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return time.perf_counter() - began, _children_cpu() - used, float(done.stdout.split()[-1])


def _children_cpu() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
