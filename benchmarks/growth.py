"""Time and memory to a proven 1%, as a grid grows tenfold in buses, in stores or in periods."""

from typing import Any

from benchmarks.cases import load
from benchmarks.table import header, row, seconds
from benchmarks.trial import Trial, measure
from gridcommit.schema.problem import Problem
from gridcommit.solver.horizons.slicing import map_series

TIMES = 10


def run() -> None:
    grid, stores = load("ucjl/case1354pegase-2017-02-01"), load("grid/ca-storage")
    year = load("hard/rts-year")
    pairs = {
        "buses, with their lines and units": (grid, _chained(grid.as_given())),
        "stores": (stores, _split_stores(stores.as_given())),
        "periods": tuple(map_series(year, lambda series, n=n: series[4000 : 4000 + n]) for n in (72, 72 * TIMES)),
    }
    header("ten times the", "s", "then", "growth", "MB added", "then", "growth", "proven gaps")
    for label, problems in pairs.items():
        small, large = results = [measure(Trial(each, {"gap": 0.01, "time_limit_seconds": 120})) for each in problems]
        before, after = (result.peak_mb - result.idle_mb for result in results)
        gaps = ", ".join(f"{result.solution.schedule.gap:.2%}" for result in results)
        took = seconds(small.seconds), seconds(large.seconds), f"{large.seconds / small.seconds:.1f}×"
        row(label, *took, f"{before:.0f}", f"{after:.0f}", f"{after / before:.1f}×", gaps)


def _chained(problem: dict[str, Any]) -> Problem:
    """Copies of a grid, each joined to the next by one line."""

    def copies(key: str, *names: str) -> list[dict[str, Any]]:
        parts = problem.get(key, [])
        return [part | {name: f"{part[name]}/{n}" for name in names} for n in range(TIMES) for part in parts]

    hub = problem["buses"][0]["name"]
    ties = [
        {"name": f"tie {n}", "from_bus": f"{hub}/{n - 1}", "to_bus": f"{hub}/{n}", "reactance": 1, "limit_mw": 200}
        for n in range(1, TIMES)
    ]
    parts = {
        "units": copies("units", "name", "bus"),
        "buses": copies("buses", "name"),
        "lines": copies("lines", "name", "from_bus", "to_bus") + ties,
        "contingencies": [f"{name}/{n}" for n in range(TIMES) for name in problem["contingencies"]],
        "reserve_mw": [TIMES * mw for mw in problem["reserve_mw"]],
    }
    return Problem.model_validate(problem | parts)


def _split_stores(problem: dict[str, Any]) -> Problem:
    """Each store as ten that differ in efficiency."""
    sizes = ("discharge_mw", "charge_mw", "capacity_mwh", "initial_mwh", "final_mwh", "min_mwh", "inflow_mw")
    stores = [
        store
        | {key: store[key] / TIMES for key in sizes if key in store}
        | {"name": f"{store['name']}/{n}", "charge_efficiency": store.get("charge_efficiency", 1) * (1 - n / 200)}
        for n in range(TIMES)
        for store in problem["storage"]
    ]
    return Problem.model_validate(problem | {"storage": stores})
