"""The files that other tools ship, against the costs and prices that those tools give or that their tests expect."""

import json
import math
from pathlib import Path

from benchmarks.files import read_problem
from benchmarks.peers.answers import peer_files, schedule_of
from benchmarks.table import header, row, verdict
from gridcommit.app.intake.errors import InputError
from gridcommit.app.readers.paths import content_of

GAP, SECONDS = 1e-4, 30
COSTS = {
    "pypsa/network-1": 58_497.56,
    "pypsa/network-2.xlsx": 54_702.59,
    "pypsa/network-3.nc": 45_462.23,
    "pypsa/scigrid-de.nc": 6_684_817.32,
    "egret/tiny_uc_9.json": 52_800,
    "egret/tiny_uc_tc_9.json": -1_029_524.01,
    "egret/tiny_uc_tc_10.json": -1_568_449.66,
    "egret/tiny_uc_tc_11.json": -1_598_922.91,
    "egret/test_case_1.json": 4_201_915.02,
    "egret/test_case_2.json": 5_454_367.77,
    "egret/test_case_3.json": 5_999_272.36,
}
RELAXATIONS = {"egret/test_scuc_masked.json": 714_162.86}
PRICES = {1: [50, 50], 2: [50, 60], 3: [50, 70, 100], 4: [50, 70, 90]}
REFUSALS = {
    "pypsa/ac-dc-meshed.nc": "p_nom_extendable",
    "ucjl/case14-flex.json.gz": "flexiramp",
    "ucjl/case14-storage.json.gz": "Minimum charge rate",
    "egret/tiny_uc_3.json": "aux_fuel_capable",
    "egret/tiny_uc_tc_8.json": "non_spinning_reserve_requirement",
}


def run() -> None:
    if folder := peer_files():
        _costs(folder)
        _prices(folder)
        _refusals(folder)


def _costs(folder: Path) -> None:
    header("file", "the tool's cost", "ours", "ours with Egret's chords", "our gap", "within the gap")
    for name, theirs in COSTS.items():
        content = content_of(folder / name)
        plain = alike = schedule_of(content, GAP, SECONDS)
        if b'"polynomial"' in content:
            alike = schedule_of(_with_chords(content), GAP, SECONDS)
        slack = 0.01 + 1e-6 * abs(theirs)
        met = alike.lower_bound - slack <= theirs and theirs - GAP * abs(theirs) <= alike.total_cost
        chords = f"{alike.total_cost:,.2f}" if alike is not plain else ""
        row(name, f"{theirs:,.2f}", f"{plain.total_cost:,.2f}", chords, f"{alike.gap:.4%}", verdict(met))
    for name, relaxed in RELAXATIONS.items():
        ours = schedule_of(content_of(folder / name), GAP, SECONDS)
        row(
            name,
            f"at least {relaxed:,.2f}",
            f"{ours.total_cost:,.2f}",
            "",
            f"{ours.gap:.4%}",
            verdict(ours.total_cost >= relaxed),
        )


def _with_chords(content: bytes) -> bytes:
    """Each parabola as the two chords that Egret solves."""
    model = json.loads(content)
    for unit in model["elements"]["generator"].values():
        if isinstance(cost := unit.get("p_cost"), dict) and cost["cost_curve_type"] == "polynomial":
            mws = (unit["p_min"], (unit["p_min"] + unit["p_max"]) / 2, unit["p_max"])
            points = [[mw, sum(by * mw ** int(power) for power, by in cost["values"].items())] for mw in mws]
            cost |= {"cost_curve_type": "piecewise", "values": points}
    return json.dumps(model).encode()


def _prices(folder: Path) -> None:
    header("file", "the tool's prices", "ours", "the same")
    for number, theirs in PRICES.items():
        name = f"ucjl/lmp_simple_test_{number}.json.gz"
        ours = [round(bus.price[0], 4) for bus in schedule_of(content_of(folder / name)).buses]
        row(
            name,
            theirs,
            ours,
            verdict(all(math.isclose(*pair, abs_tol=1e-3) for pair in zip(ours, theirs, strict=True))),
        )


def _refusals(folder: Path) -> None:
    header("file", "must be refused for", "refused by that name")
    for name, word in REFUSALS.items():
        try:
            read_problem(folder / name)
            row(name, word, verdict(False))
        except InputError as error:
            row(name, word, verdict(any(word in fault.detail for fault in error.errors)))
