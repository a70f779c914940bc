"""Anyone's schedule, read from JSON into arrays for the validator."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gridcommit.schema.problem import Problem


def read_schedule(
    problem: Problem, schedule: Mapping[str, Any]
) -> tuple[list[str], NDArray[np.bool_], NDArray[np.float64], NDArray[np.float64]]:
    """What is malformed; then status, output and renewable output in the problem's order."""
    periods, faults = problem.periods, list[str]()

    def table(rows: dict[str, Any], key: str, kind: str, accepts: Callable[[Any], bool]) -> NDArray[np.float64]:
        values = np.zeros((len(rows), periods))
        for index, (name, row) in enumerate(rows.items()):
            series = row.get(key)
            if isinstance(series, list) and len(series) == periods and all(map(accepts, series)):
                values[index] = series
            else:
                faults.append(f"{name}: {key} must be a list of {periods} {kind}")
        return values

    units = _match(schedule, "units", [unit.name for unit in problem.units], faults)
    plants = _match(schedule, "renewables", [plant.name for plant in problem.renewables], faults)
    on = table(units, "on", "booleans", lambda value: value in (True, False)) > 0
    return faults, on, table(units, "output_mw", "numbers", _finite), table(plants, "output_mw", "numbers", _finite)


def _finite(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e100


def _match(schedule: Mapping[str, Any], key: str, names: list[str], faults: list[str]) -> dict[str, Any]:
    """The rows under `key`, in the order of `names`."""
    rows, known, found = schedule.get(key) or [], set(names), {}
    if not isinstance(rows, list) or not all(
        isinstance(row, dict) and isinstance(row.get("name"), str) for row in rows
    ):
        faults.append(f"{key} must be a list of objects, each with a name")
        return {}
    for row in rows:
        if row["name"] in found:
            faults.append(f"{row['name']}: listed twice")
        elif row["name"] not in known:
            faults.append(f"{row['name'][:200]}: not among the problem's {key}")
        found[row["name"]] = row
    faults += [f"{name}: missing from the schedule's {key}" for name in names if name not in found]
    return {name: found[name] for name in names if name in found}
