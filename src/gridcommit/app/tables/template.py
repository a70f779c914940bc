"""A workbook to fill in. Any problem can be written as one, and reads back the same."""

from collections.abc import Sequence
from typing import Any

from gridcommit.app.exports.workbook import Value, Workbook
from gridcommit.app.tables.problem.settings import KEYS
from gridcommit.schema.kazarlis import kazarlis
from gridcommit.schema.plants import Renewable
from gridcommit.schema.problem import Problem
from gridcommit.schema.unit import Unit

_LISTS = {
    "cost_curve": {"mw": "mw", "cost": "cost"},
    "startup_costs": {"after_hours": "start_after", "cost": "start_cost"},
}
_HELP = (
    ("units", "A row for each thermal unit. Only name, min_mw, max_mw and a running cost are needed."),
    ("", "Running cost per hour is cost_quadratic × MW² + cost_linear × MW + cost_constant."),
    ("", "Or give a curve from min_mw to max_mw: mw_1, cost_1, mw_2, cost_2 and so on, with costs per hour."),
    ("", "A start is cold after more than min_down_hours + cold_start_hours off."),
    ("", "Or give tiers: start_after_1 (hours off), start_cost_1, start_after_2, start_cost_2 and so on."),
    ("", "initial_hours is the time on (+) or off (-) before the first period. An empty cell takes the default."),
    ("", "A column tag:owner gives each unit a tag, owner, that comes back in the answers."),
    ("demand", "A row for each period. Timestamps may replace the period numbers. reserve_mw is optional."),
    ("renewables", "A row for each wind or solar plant. Its max_mw and min_mw hold unless profiles has a series."),
    ("profiles", 'A row for each period, and a column for each renewable, headed "wind max_mw" or "wind min_mw".'),
    (
        "availability",
        'Derates: a row for each period, and a column for each unit concerned, headed "coal available_mw".',
    ),
    ("status", 'A row for each period, and a column such as "coal fixed_status": TRUE is on, FALSE off, empty free.'),
    ("outages", "A row for each outage: the unit, its first and last period, and available_mw if it is only derated."),
    ("settings", "Values for the whole problem. Give reserve_fraction, reserve_mw or a reserve column, only one."),
)
_SETTINGS_HELP = {
    "name": "The job's name.",
    **{key: Problem.model_fields[key].description for key in KEYS if key in Problem.model_fields},
}


def template_workbook(problem: Problem | None = None) -> bytes:
    """Without a problem, it holds the 10-unit system as an example."""
    given = (problem or Problem.model_validate(kazarlis()["problem"])).as_given()
    units, renewables, periods = given["units"], given.get("renewables", []), len(given["demand_mw"])
    book = Workbook()
    _add_plants(book, "units", units, list(Unit.model_fields))
    reserve = given.pop("reserve_mw") if isinstance(given.get("reserve_mw"), list) else [None] * periods
    _add_series(book, "demand", {"demand_mw": given["demand_mw"], "reserve_mw": reserve})
    _add_plants(book, "renewables", renewables, list(Renewable.model_fields))
    _add_series(book, "profiles", _series(renewables, "max_mw", "min_mw"))
    _add_series(book, "availability", _series(units, "available_mw"))
    _add_series(book, "status", _series(units, "fixed_status"))
    book.add_sheet("outages", ["unit", "start", "end", "available_mw"], [], widths=[16] * 4)
    rows = [(key, given.get(key), meaning) for key, meaning in _SETTINGS_HELP.items()]
    book.add_sheet("settings", ["setting", "value", "meaning"], rows, widths=[20, 26, 110])
    book.add_sheet("read me", ["sheet", "what it holds"], _HELP, widths=[14, 120])
    return book.close()


def _add_plants(book: Workbook, name: str, plants: list[dict[str, Any]], keys: list[str]) -> None:
    rows = [_flatten(plant) for plant in plants]
    header = [key for key in keys if key not in (*_LISTS, "tags", "fixed_status")]
    for key, columns in _LISTS.items():
        longest = max((len(plant.get(key, ())) for plant in plants), default=0) or 2 * (key in keys)
        header += [f"{column}_{number + 1}" for number in range(longest) for column in columns.values()]
    header += dict.fromkeys(key for row in rows for key in row if key.startswith("tag:"))
    book.add_sheet(name, header, ([row.get(key) for key in header] for row in rows), widths=[16])


def _flatten(plant: dict[str, Any]) -> dict[str, Value]:
    row = {key: value for key, value in plant.items() if not isinstance(value, list | dict)}
    if not any(key.startswith("cost_") for key in plant):
        row["cost_linear"] = 0
    for key, columns in _LISTS.items():
        for number, item in enumerate(plant.get(key, ()), 1):
            row |= {f"{column}_{number}": item[field] for field, column in columns.items()}
    return row | {f"tag:{key}": text for key, text in plant.get("tags", {}).items()}


def _series(plants: list[dict[str, Any]], *keys: str) -> dict[str, Sequence[Value]]:
    return {f"{p['name']} {key}": p[key] for p in plants for key in keys if isinstance(p.get(key), list)}


def _add_series(book: Workbook, name: str, columns: dict[str, Sequence[Value]]) -> None:
    rows = ([period, *values] for period, values in enumerate(zip(*columns.values())))
    book.add_sheet(name, ["period", *columns], rows, widths=[8, *(max(len(title) + 2, 12) for title in columns)])
