"""Reads every table that has a row for each part, each in the light of those before it."""

from collections.abc import Callable, Mapping

from gridcommit.app.tables.cells.sheet import Sheet
from gridcommit.app.tables.columns.body import is_label
from gridcommit.app.tables.columns.periods.timecolumns import time_kind
from gridcommit.app.tables.columns.report import report
from gridcommit.app.tables.columns.row import Part, Row
from gridcommit.app.tables.columns.table import HEADER_SEARCH_ROWS
from gridcommit.app.tables.problem.lists.layouts import LAYOUTS
from gridcommit.app.tables.problem.lists.network import read_branches, read_buses, resolve_buses
from gridcommit.app.tables.problem.lists.reading import list_roster, list_table, read_list
from gridcommit.app.tables.problem.lists.rules import TERMS, read_constraint, read_members, read_reserve
from gridcommit.app.tables.problem.lists.storage import merge_stores, read_storage
from gridcommit.app.tables.problem.parts import Parts
from gridcommit.app.tables.problem.units.kinds import Kind, labelled_kind
from gridcommit.app.tables.problem.units.table import Surroundings, read_units
from gridcommit.app.tables.spelling.timestamps import period_number

Sheets = Mapping[str, list[Sheet]]
"""By the table that they hold. The rows of several follow each other."""
_MORE: dict[str, Callable[[Row], None]] = {"reserves": read_reserve, "constraints": read_constraint}


def read_lists(sheets: Sheets, parts: Parts, fuel_prices: Mapping[str, str]) -> None:
    hours = parts.timeline.hours
    for key in parts.lists.keys() & sheets.keys():
        parts.replace(key, ())
    for sheet in sheets.get("buses", ()):
        parts.extend("buses", read_buses(sheet, hours))
    has_buses = bool(parts.lists["buses"])
    for key in ("lines", "links"):
        for sheet in sheets.get(key, ()):
            parts.extend(key, read_branches(sheet, hours))
    for sheet in sheets.get("storage", ()):
        parts.extend("storage", read_storage(sheet, hours, has_buses))
    for sheet in sheets.get("units", ()):
        stores = {store.name for store in parts.lists["storage"]}
        plants = read_units(sheet, Surroundings(parts.timeline, parts.limits, fuel_prices, stores, has_buses))
        parts.extend("units", plants.units)
        parts.replace("storage", merge_stores(parts.lists["storage"], plants.storage))
        # One that an earlier job has already keeps its profile.
        earlier = {plant.name for plant in parts.lists["renewables"] if plant.row is None}
        parts.extend("renewables", (plant for plant in plants.renewables if plant.name not in earlier))
        parts.unsteady += (plant for plant in plants.unsteady if plant.name not in earlier)
    for key in ("renewables", "bids", "reserves", "constraints"):
        for sheet in sheets.get(key, ()):
            if key != "renewables" or lists_plants(sheet):
                parts.extend(key, _read_plain(sheet, parts, has_buses))
    _read_members(sheets, parts)
    resolve_buses(parts.lists["buses"], [part for each in parts.lists.values() for part in each])


def lists_plants(sheet: Sheet) -> bool:
    """Whether a renewables table has a row for each plant, as against a column."""
    for row in sheet.rows[:HEADER_SEARCH_ROWS]:
        titles = [sheet.mapping.peek(sheet.part, cell.text) or cell.text for cell in row[:60] if is_label(cell)]
        keys = {found.key for title in titles if (found := LAYOUTS["renewables"].vocabulary.meaning(title))}
        timed = any(time_kind(title) not in (None, "count") for title in titles)
        if keys & {"name", "plant", "unique_id", "id"} and keys & {"max_mw", "cost_linear", "fuel", "bus"}:
            return not timed and not any(period_number(cell) == 1 for cell in row)
    return False


def _read_plain(sheet: Sheet, parts: Parts, has_buses: bool) -> list[Part]:
    roster = list_roster(list_table(sheet), parts.timeline.hours)
    read = read_list(roster, LAYOUTS[sheet.part], has_buses, _MORE.get(sheet.part))
    if sheet.part == "renewables":
        parts.unsteady += (plant for plant in read if labelled_kind(plant.keys.get("fuel", "")) is Kind.WEATHER)
    report(roster)
    return read


def _read_members(sheets: Sheets, parts: Parts) -> None:
    for table, key, members in (("providers", "reserves", ("providers",)), ("weights", "constraints", TERMS)):
        if table in sheets:
            for earlier in (part for part in parts.lists[key] if part.row is None):
                earlier.keys = {name: value for name, value in earlier.keys.items() if name not in members}
        for sheet in sheets.get(table, ()):
            read_members(sheet, parts.named[key], parts.timeline.hours)
