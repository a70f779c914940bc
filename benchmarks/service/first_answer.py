"""`gridcommit demo` on a fresh install with an empty home, beside release 0.1.0."""

import re
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.table import header, row, seconds, verdict
from tests.harness.service import COMMAND, environment

ROOT = Path(__file__).parents[2]
FIRST_RELEASE = "ec92de4"
ROUNDS = 3


def run(rounds: int = ROUNDS) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        folder.chmod(0o755)  # Under root, Postgres runs as another user.
        installing = {
            version: _install(commit, folder / version) for version, commit in (("old", FIRST_RELEASE), ("new", "HEAD"))
        }
        kinds = {
            "0.1.0": ("old", True),
            "this version, fetching its servers": ("new", True),
            "this version, with no cache that can be written": ("new", False),
        }
        times = [[_demo(folder / version, writable) for version, writable in kinds.values()] for _ in range(rounds)]
    header("", "installing, s", "first answer, s", "its range", "CPU, s", "share of 0.1.0's time", "a quarter")
    before = statistics.median(taken[0][0] for taken in times)
    for (kind, (version, _)), taken in zip(kinds.items(), zip(*times)):
        walls, cpus = zip(*taken)
        wall, spread = statistics.median(walls), f"{seconds(min(walls))} to {seconds(max(walls))}"
        cells = seconds(installing[version]), seconds(wall), spread, seconds(statistics.median(cpus))
        row(kind, *cells, f"{wall / before:.2f}", verdict(wall <= before / 4) if version == "new" else "")


def _install(commit: str, target: Path) -> float:
    """The package alone. Both versions run on this environment's dependencies."""
    with tempfile.TemporaryDirectory() as source:
        archive = subprocess.check_output(["git", "archive", commit], cwd=ROOT)
        subprocess.run(["tar", "x"], input=archive, cwd=source, check=True)
        pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-deps", "--no-build-isolation"]
        env, began = environment(NUMBA_CACHE_DIR=Path(source, "cache")), time.perf_counter()
        subprocess.run([*pip, "--target", target, source], env=env, check=True)
        return time.perf_counter() - began


def _demo(installed: Path, writable: bool) -> tuple[float, float]:
    """Seconds on the clock, and of CPU. Each run has a copy of the install, since 0.1.0 writes its kernels there."""
    with tempfile.TemporaryDirectory(dir=installed.parent) as name:
        folder = Path(name)
        folder.chmod(0o755)
        shutil.copytree(installed, folder / "site")
        home = folder / "home"
        home.mkdir() if writable else home.touch()  # Not even root can make a folder under a file.
        env = environment(HOME=home, PYTHONPATH=folder / "site", GRIDCOMMIT_SERVERS_DIR=home / "servers")
        env = {name: value for name, value in env.items() if not name.startswith(("XDG_", "NUMBA_"))}
        cpu, began = _cpu_of_children(), time.perf_counter()
        demo = subprocess.run([*COMMAND, "demo"], env=env, cwd=folder, capture_output=True, text=True)
        wall = time.perf_counter() - began
        assert re.search(r"^Total cost: 5639[3-7]", demo.stdout, re.MULTILINE), demo.stderr
        return wall, _cpu_of_children() - cpu


def _cpu_of_children() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


if __name__ == "__main__":
    run(*map(int, sys.argv[1:]))
