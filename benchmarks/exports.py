"""A year's exports, beside pandas writing the same series. The values are random, which compresses worst."""

import io
import time
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.table import header, row, seconds
from gridcommit.app.exports.csv import schedule_csv
from gridcommit.app.exports.xlsx import schedule_xlsx
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Costs, Periods, Schedule

PERIODS, UNITS, BUSES, LINES = 8784, 73, 73, 120  # the size of RTS-GMLC


def run() -> None:
    problem, schedule = _year()
    header("format", "MB", "CPU s", "pandas CPU s", "ratio")
    for name, ours, peer in (
        ("CSV", lambda: schedule_csv(problem, schedule), lambda: _pandas_csv(schedule)),
        ("workbook", lambda: schedule_xlsx(problem, schedule, None), lambda: _pandas_workbook(schedule)),
    ):
        (size, spent), (_, peer_spent) = _timed(ours), _timed(peer)
        row(name, round(size / 1e6), seconds(spent), seconds(peer_spent), f"{peer_spent / spent:.1f}")


def _timed(write: Callable[[], bytes]) -> tuple[int, float]:
    began = time.process_time()
    return len(write()), time.process_time() - began


def _year() -> tuple[Problem, Schedule]:
    random = np.random.default_rng(0)

    def parts(prefix: str, count: int, *keys: str, **same: Any) -> list[dict[str, Any]]:
        return [
            {"name": f"{prefix}{n}", **same} | {key: random.uniform(0, 100, PERIODS).tolist() for key in keys}
            for n in range(count)
        ]

    lines = parts("line", LINES, reactance=1, limit_mw=100)
    ends = [{"from_bus": f"bus{n % BUSES}", "to_bus": f"bus{(n + 1) % BUSES}"} for n in range(LINES)]
    given = {
        **{"start_time": "2028-01-01T00:00", "demand_mw": [1000] * PERIODS},
        "units": parts("unit", UNITS, min_mw=0, max_mw=100, bus="bus0"),
        "buses": parts("bus", BUSES, demand_share=1),
        "lines": [line | pair for line, pair in zip(lines, ends)],
    }
    solved = {
        **{
            "total_cost": 0,
            "lower_bound": None,
            "gap": None,
            "stop_reason": "gap",
            "renewables": [],
            "final_state": [],
        },
        "costs": dict.fromkeys(Costs.model_fields, 0),
        "periods": {key: [0] * PERIODS for key in Periods.model_fields},
        "units": parts("unit", UNITS, "output_mw", "reserve_mw", cost=0, on=[True] * PERIODS),
        "buses": parts("bus", BUSES, "price"),
        "lines": parts("line", LINES, "flow_mw"),
    }
    return Problem.model_validate(given), Schedule.model_validate(solved)


def _series(schedule: Schedule) -> dict[str, dict[str, list[Any]]]:
    lists = {"on": "units", "output_mw": "units", "reserve_mw": "units", "price": "buses", "flow_mw": "lines"}
    return {key: {part.name: getattr(part, key) for part in getattr(schedule, name)} for key, name in lists.items()}


def _pandas_csv(schedule: Schedule) -> bytes:
    columns = {key: pd.DataFrame(series).unstack() for key, series in _series(schedule).items()}
    return pd.DataFrame(columns).round(9).to_csv().encode()


def _pandas_workbook(schedule: Schedule) -> bytes:
    out = io.BytesIO()
    with pd.ExcelWriter(out, engine="xlsxwriter") as book:
        for key, series in _series(schedule).items():
            pd.DataFrame(series).T.to_excel(book, sheet_name=key)
    return out.getvalue()
