"""Tiny grids on points where other tools have had bugs or confused their users."""

import csv
import json
import math
from pathlib import Path

FOLDER = Path(__file__).parents[1] / "cases" / "traps" / "grid"
OPTIMA = {
    row["case"]: math.inf if row["optimum"] == "infeasible" else float(row["optimum"])
    for row in csv.DictReader((FOLDER / "expected.tsv").read_text().splitlines(), delimiter="\t")
}
FEASIBLE = [name for name, cost in OPTIMA.items() if cost < math.inf]


def trap(name):
    return json.loads((FOLDER / f"{name}.json").read_text())["problem"]
