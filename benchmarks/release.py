"""The one-bus race beside release 0.1.0: each solves every case and seed in turn, in a process of its own."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import geometric_mean

from benchmarks.cases import BEST_KNOWN, RACED, load
from benchmarks.race import WITHIN
from benchmarks.settings import RELEASE
from benchmarks.table import header, row, seconds

FIRST_RELEASE, CAP_SECONDS, SEEDS = "ec92de4", 15, range(5)
ROOT = Path(__file__).parents[1]
# The time is that of the run's own record, plus what came before the run: progress is too coarse for 10%.
_RUNNER = """
import json, sys, time
from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.solver import run, solve
solve.warm_up()
began, start = [], run.Run.__init__
run.Run.__init__ = lambda self, *given: (start(self, *given), began.append(self._began))[0]
for line in sys.stdin:
    problem, options, target = json.loads(line)
    problem, hits = Problem.model_validate(problem), []
    watch = lambda report: report.cost is not None and report.cost <= target and hits.append(1)
    called = time.perf_counter()
    found = solve.solve(problem, Options(**options), on_progress=watch, cancelled=lambda: bool(hits))
    points = found.statistics.runs[0].convergence
    reached = [began[-1] - called + at.seconds for at in points if at.cost is not None and at.cost <= target]
    print(min([*reached, options["time_limit_seconds"]]), flush=True)
"""


def run() -> None:
    with tempfile.TemporaryDirectory() as folder:
        if RELEASE is None:
            archive = subprocess.run(
                ["git", "archive", FIRST_RELEASE, "src"], cwd=ROOT, check=True, capture_output=True
            )
            subprocess.run(["tar", "x", "-C", folder], input=archive.stdout, check=True)
        with _runner(RELEASE or Path(folder) / "src") as old, _runner(ROOT / "src") as new:
            _race(old, new)


def _runner(source: Path) -> subprocess.Popen:
    environment, pipe = os.environ | {"PYTHONPATH": str(source)}, subprocess.PIPE
    return subprocess.Popen([sys.executable, "-P", "-c", _RUNNER], env=environment, stdin=pipe, stdout=pipe, text=True)


def _race(*runners: subprocess.Popen) -> None:
    header("case", "0.1.0, s", "now, s", "now ÷ 0.1.0")
    ratios = []
    for name in RACED:
        problem, target, sides = load(name).as_given(), BEST_KNOWN[name] * (1 + WITHIN), ([], [])
        for seed in SEEDS:
            for runner, took in zip(runners, sides):
                options = {"seed": seed, "gap": 0, "time_limit_seconds": CAP_SECONDS}
                print(json.dumps([problem, options, target]), file=runner.stdin, flush=True)
                took.append(float(runner.stdout.readline()))
        before, now = map(geometric_mean, sides)
        ratios.append(now / before)
        row(name, seconds(before), seconds(now), f"{ratios[-1]:.2f}")
    row("geometric mean", "", "", f"{geometric_mean(ratios):.2f}")
