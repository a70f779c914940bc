"""Reserve products and constraints, with the plants that they name in a cell or in a table of their own."""

import re
from collections.abc import Mapping
from typing import Any

from gridcommit.app.tables.cells.sheet import Sheet, quote
from gridcommit.app.tables.columns.report import report
from gridcommit.app.tables.columns.row import Part, Row
from gridcommit.app.tables.problem.lists.layouts import LAYOUTS
from gridcommit.app.tables.problem.lists.reading import list_roster, list_table, read_list
from gridcommit.app.tables.spelling.measures import HOURS, NUMBER
from gridcommit.app.tables.spelling.numbers import spelled

NOBODY = "nobody"
TERMS = ("output", "on", "flow")
_DIRECTIONS = {"upward": "up", "raise": "up", "pos": "up", "downward": "down", "lower": "down", "neg": "down"}


def split_names(text: str) -> list[str]:
    """A list in one cell, parted by semicolons or, without any, by commas."""
    return [name for part in re.split("[;\n]" if re.search("[;\n]", text) else ",", text) if (name := part.strip())]


def read_reserve(row: Row) -> None:
    if direction := row.text("direction"):
        row.put("direction", _DIRECTIONS.get(direction.lower(), direction.lower()))
    if row.has("response_minutes"):
        stated = row.roster.columns["response_minutes"].measure or not row.peek("response_minutes")[-1].isdigit()
        minutes = row.amount("response_minutes", HOURS if stated else NUMBER) or 0
        row.put("response_minutes", round(minutes * 60, 9) if stated else minutes)
    if (names := row.text("providers")) and names.lower() != "all":
        row.put("providers", [] if names.lower() == NOBODY else split_names(names))


def read_constraint(row: Row) -> None:
    for key in filter(row.has, TERMS):
        weights: dict[str, float] = {}
        for term in split_names(row.text(key) or ""):
            name, colon, weight = (part.strip() for part in term.rpartition(":"))
            number = spelled(weight if colon else "1")
            if number is None or (number.ambiguous and "," in weight) or (name or term) in weights:
                row.fail(key, f"{quote(term)} is not a new name and its weight, as in coal: 0.9; gas: 0.4.")
            weights[name or term] = number.likely
        row.put(key, weights)


def read_members(sheet: Sheet, owners: Mapping[str, Part], hours: float) -> None:
    """The table of providers, or of weights: a row for each plant in each reserve or constraint."""
    kind = "reserve" if sheet.part == "providers" else "constraint"
    roster = list_roster(list_table(sheet), hours)

    def read(row: Row) -> None:
        keys = row.part.keys
        if (owner := owners.get(keys.pop(kind, ""))) is None:
            row.fail(kind, f"there is no {kind} {quote(row.peek(kind))}.")
        if kind == "reserve":
            owner.keys.setdefault("providers", []).append(keys if len(keys) > 1 else row.name)
        elif keys.keys().isdisjoint(TERMS):
            row.fail("name", "give its weight in a column output, on or flow.")
        for term in keys.keys() & TERMS:
            weights: dict[str, Any] = owner.keys.setdefault(term, {})
            if row.name in weights:
                row.fail(term, f"it has two weights in {quote(owner.name)}.")
            weights[row.name] = keys[term]

    read_list(roster, LAYOUTS[sheet.part], False, read)
    report(roster)


def read_contingencies(sheet: Sheet) -> list[str] | str:
    """A column of lines' names, with or without a header."""
    layout = LAYOUTS["contingencies"]
    if sheet.rows and len(sheet.rows[0]) == 1:
        names = [row[0].text for row in sheet.rows]
        return names[1:] if layout.vocabulary.meaning(names[0]) else "all" if names == ["all"] else names
    roster = list_roster(list_table(sheet), 1)
    names = roster.names
    report(roster)
    return names
