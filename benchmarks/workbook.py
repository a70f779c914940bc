"""Reads a workbook of 5,000 units with this version and with an earlier release, in turn, and prints the ratio.

python -m benchmarks.workbook PATH/TO/RELEASE/src
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

import openpyxl

from gridcommit.schema.kazarlis import kazarlis

UNITS = 5_000
# Each reading has a process of its own, and is its first, as a command's is. Starting Python and imports are apart.
_READ = """
import hashlib, json, sys, time
from gridcommit.app.intake.limits import Limits
from gridcommit.app.tables.form import Upload, read_form
upload, before = Upload("fleet.xlsx", open(sys.argv[1], "rb").read()), time.process_time()
problem = read_form({"file": upload}, {}, Limits()).job.problem
seconds = time.process_time() - before
digest = hashlib.sha256(json.dumps(problem.as_given(), sort_keys=True).encode()).hexdigest()
print(json.dumps([seconds, before, digest]))
"""


def write_workbook(path: Path) -> None:
    """Copies of the ten-unit system, each with costs and a ramp of its own, saved by another library than ours."""
    system, draw, book = kazarlis()["problem"], random.Random(0), openpyxl.Workbook(write_only=True)
    units, demand = book.create_sheet("units"), book.create_sheet("demand")
    keys = [*system["units"][0], "ramp_up_mw_per_hour"]
    units.append(keys)
    for number in range(UNITS):
        unit = system["units"][number % 10] | {"name": f"unit {number}", "ramp_up_mw_per_hour": draw.randint(50, 200)}
        unit |= {key: round(unit[key] * draw.uniform(0.9, 1.1), 6) for key in unit if key.startswith("cost_")}
        units.append([unit.get(key) for key in keys])
    demand.append(["hour", "demand_mw"])
    for hour, mw in enumerate(system["demand_mw"], 1):
        demand.append([hour, mw * UNITS / 10])
    book.save(path)


def read(source: Path, workbook: Path) -> list:
    command, environment = [sys.executable, "-c", _READ, workbook], os.environ | {"PYTHONPATH": str(source)}
    return json.loads(subprocess.run(command, env=environment, check=True, capture_output=True).stdout)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("release", type=Path, help="the folder that holds the earlier release's package gridcommit")
    parser.add_argument("--repeats", type=int, default=7)
    given = parser.parse_args()
    if not (given.release / "gridcommit").is_dir():
        parser.error(f"{given.release} has no folder gridcommit")
    sources = {"release": given.release, "this version": Path(__file__).parents[1] / "src"}
    with tempfile.TemporaryDirectory() as folder:
        write_workbook(workbook := Path(folder) / "fleet.xlsx")
        rounds = [[read(source, workbook) for source in sources.values()] for _ in range(given.repeats)]
    if len({digest for both in rounds for _, _, digest in both}) > 1:
        sys.exit("The two versions read different problems.")
    print(f"A workbook of {UNITS:,} units: CPU seconds, the median of {given.repeats}")
    for name, runs in zip(sources, zip(*rounds)):
        print(
            f"{name:>14}: {median(run[0] for run in runs):.2f} to read, {median(run[1] for run in runs):.2f} to start"
        )
    ratios = [now[0] / then[0] for then, now in rounds]
    print(f"{'ratio':>14}: {median(ratios):.2f} (from {min(ratios):.2f} to {max(ratios):.2f})")


if __name__ == "__main__":
    main()
