"""A workbook to fill in. Any problem can be written as one, and reads back the same."""

from collections.abc import Iterator, Sequence
from typing import Any

from gridcommit.app.exports.workbook import Value, Workbook
from gridcommit.app.tables.problem.lists.layouts import LAYOUTS
from gridcommit.app.tables.problem.lists.rules import NOBODY, TERMS
from gridcommit.app.tables.problem.parts import LISTS
from gridcommit.app.tables.problem.series.owners import SERIES_KEYS
from gridcommit.app.tables.problem.series.rows import HEADER
from gridcommit.app.tables.problem.settings import KEYS
from gridcommit.app.tables.problem.units.kinds import labelled_kind, named_kind
from gridcommit.app.tables.template_help import HELP
from gridcommit.schema.kazarlis import kazarlis
from gridcommit.schema.problem import Problem
from gridcommit.schema.unit import Unit

Given = dict[str, Any]
Columns = dict[str, Sequence[Value]]
_NUMBERED = {
    "cost_curve": {"mw": "mw", "cost": "cost"},
    "startup_costs": {"after_hours": "start_after", "cost": "start_cost"},
}
# The sheets with a column for each series. Other series, and any that a sheet is too narrow for, are rows of `series`.
_IN_COLUMNS = {
    "demand": ("buses", ("demand_mw",)),
    "profiles": ("renewables", ("max_mw", "min_mw")),
    "availability": ("units", ("available_mw",)),
    "status": ("units", ("fixed_status",)),
}
_MOST_COLUMNS = 16_000
_SETTINGS_HELP = {
    "name": "The job's name.",
    **{key: Problem.model_fields[key].description for key in KEYS if key in Problem.model_fields},
}


def template_workbook(problem: Problem | None = None) -> bytes:
    """Without a problem, it holds the 10-unit system as an example."""
    book = Workbook()
    add_problem_sheets(book, problem or Problem.model_validate(kazarlis()["problem"]), empty_too=True)
    book.add_sheet("read me", ["sheet", "what it holds"], HELP, widths=[14, 120])
    return book.close()


def add_problem_sheets(book: Workbook, problem: Problem, empty_too: bool = False) -> None:
    """`empty_too` adds the sheets that the problem has nothing for, with their headers."""
    for name, header, rows in _sheets(problem.as_given(), problem.periods):
        if rows or empty_too:
            widths = {"settings": [20, 26, 110], "series": [12, 16, 20]}.get(name, [16])
            book.add_sheet(name, header, rows, widths=widths)


def _sheets(given: Given, periods: int) -> Iterator[tuple[str, list[str], Sequence[Sequence[Value]]]]:
    columns = {sheet: _take_series(given, *source) for sheet, source in _IN_COLUMNS.items()}
    reserve = given.pop("reserve_mw") if isinstance(given.get("reserve_mw"), list) else [None] * periods
    columns["demand"] = (columns["demand"] or {"demand_mw": given["demand_mw"]}) | {"reserve_mw": reserve}
    yield "units", *_roster("units", given.get("units", []))
    yield "demand", *_by_period(columns.pop("demand"))
    yield "renewables", *_roster("renewables", given.get("renewables", []))
    yield from ((sheet, *_by_period(each)) for sheet, each in columns.items())
    yield "outages", ["unit", "start", "end", "available_mw"], []
    for key in LISTS[2:]:
        yield key, *_roster(key, given.get(key, []))
        if key == "reserves":
            yield "providers", ["reserve", "name", "max_mw", "price"], list(_providers(given))
        if key == "constraints":
            yield "weights", ["constraint", "name", *TERMS], list(_weights(given))
    lost = given.pop("contingencies") if isinstance(given.get("contingencies"), list) else []
    yield "contingencies", ["line"], [[name] for name in lost]
    rows = [
        [table, part["name"], key, *part[key]]
        for table, keys in SERIES_KEYS.items()
        for part in given.get(table, ())
        for key in keys
        if isinstance(part.get(key), list)
    ]
    yield "series", [*HEADER, *map(str, range(periods))], rows
    yield (
        "settings",
        ["setting", "value", "meaning"],
        [(key, given.get(key), text) for key, text in _SETTINGS_HELP.items()],
    )


def _take_series(given: Given, table: str, keys: tuple[str, ...]) -> Columns:
    series = [(part, key) for part in given.get(table, ()) for key in keys if isinstance(part.get(key), list)]
    names = {part["name"] for other in LISTS if other != table for part in given.get(other, ())}
    # A header does not say which table it means, so a link that shares a plant's name would make it unclear.
    clear = [(part, key) for part, key in series if table != "renewables" or part["name"] not in names]
    columns = {f"{part['name']} {key}": part.pop(key) for part, key in clear[:_MOST_COLUMNS]}
    # An empty column says nothing, so a status that is free throughout is spelled out.
    return {title: ["free"] * len(each) if set(each) == {None} else each for title, each in columns.items()}


def _by_period(columns: Columns) -> tuple[list[str], list[list[Value]]]:
    return ["period", *columns], [[period, *values] for period, values in enumerate(zip(*columns.values()))]


def _roster(table: str, parts: list[Given]) -> tuple[list[str], list[list[Value]]]:
    rows = [_flatten(table, part) for part in parts]
    keys = (Unit if table == "units" else LAYOUTS[table].model).model_fields
    header = [key for key in keys if key not in (*_NUMBERED, "tags", "fixed_status")]
    for key, columns in _NUMBERED.items():
        longest = max((len(part.get(key, ())) for part in parts), default=0) or 2 * (key in keys)
        header += [f"{column}_{number + 1}" for number in range(longest) for column in columns.values()]
    header += dict.fromkeys(key for row in rows for key in row if key.startswith("tag:") or key == "kind")
    return header, [[row.get(key) for key in header] for row in rows]


def _flatten(table: str, part: Given) -> dict[str, Value]:
    row = {key: value for key, value in part.items() if not isinstance(value, list | dict)}
    if table == "units":
        if not any(key.startswith("cost_") and key != "cost_adder" for key in part):
            row["cost_linear"] = 0
        if labelled_kind(part.get("fuel", "")) or named_kind(part["name"]):
            row["kind"] = "unit"
    if part.get("providers") == []:
        row["providers"] = NOBODY
    for key, columns in _NUMBERED.items():
        for number, item in enumerate(part.get(key, ()), 1):
            row |= {f"{column}_{number}": item[field] for field, column in columns.items()}
    return row | {f"tag:{key}": text for key, text in part.get("tags", {}).items()}


def _providers(given: Given) -> Iterator[list[Value]]:
    for reserve in given.get("reserves", ()):
        for each in reserve.get("providers", ()):
            terms = [each] if isinstance(each, str) else [each["name"], each.get("max_mw"), each.get("price", 0)]
            yield [reserve["name"], *terms]


def _weights(given: Given) -> Iterator[list[Value]]:
    for rule in given.get("constraints", ()):
        for at, term in enumerate(TERMS):
            yield from ([rule["name"], name, *[None] * at, weight] for name, weight in rule.get(term, {}).items())
