"""Buses, lines and links."""

import re
from collections import defaultdict

from gridcommit.app.tables.cells.sheet import Sheet
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.column import tidy
from gridcommit.app.tables.columns.report import report
from gridcommit.app.tables.columns.row import Part, Row
from gridcommit.app.tables.problem.lists.layouts import LAYOUTS
from gridcommit.app.tables.problem.lists.reading import efficiency, list_roster, list_table, read_list
from gridcommit.app.tables.spelling.headers import squash
from gridcommit.app.tables.spelling.measures import NUMBER

AREAS = ("area", "region", "zone")


def read_buses(sheet: Sheet, hours: float) -> list[Part]:
    """Where a bus has both a number and a name, the number is what other tables refer to."""
    roster = list_roster(list_table(sheet), hours)
    label = roster.columns.get("name")
    if label and not label.chosen and roster.gives("id"):
        roster.columns["label"] = roster.columns.pop("name")
    for key in AREAS:
        if key in roster and not any(name in roster for name in ("name", "id", "plant", "unique_id")):
            roster.columns["name"] = roster.columns.pop(key)
    buses = read_list(roster, LAYOUTS["buses"], False, _read_bus)
    report(roster)
    return buses


def _read_bus(row: Row) -> None:
    tags = {key.replace("label", "name"): text for key in ("label", *AREAS) if (text := row.text(key))}
    if tags:
        row.part.keys["tags"] = tags | row.part.keys.get("tags", {})


def plain_number(name: str) -> str:
    """A data frame with a gap in a column of bus numbers writes 101 as 101.0."""
    return re.sub(r"^(\d+)[.,]0+$", r"\1", name)


def resolve_buses(buses: list[Part], parts: list[Part]) -> None:
    """Lets other tables refer to a numbered bus by its name, or by its number in another spelling."""
    names = {bus.name for bus in buses}
    aliases: dict[str, set[str]] = defaultdict(set)
    for bus in buses:
        for alias in (plain_number(bus.name), bus.row.peek("label") if bus.row else ""):
            aliases[alias].add(bus.name)
    for part in parts if buses else ():
        for key in ("bus", "from_bus", "to_bus"):
            name = part.keys.get(key)
            if name and name not in names and len(meant := aliases[plain_number(name)]) == 1:
                [part.keys[key]] = meant


def read_branches(sheet: Sheet, hours: float) -> list[Part]:
    roster = list_roster(list_table(sheet), hours)
    if "long_term" in roster and "emergency_limit_mw" not in roster:
        roster.columns["emergency_limit_mw"] = roster.columns.pop("long_term")
    if sheet.part == "lines" and "limit_mw" not in roster:
        sheet.warn(
            'no column for limit_mw, so no flow is limited. Choose one with --column "HEADER=limit_mw".', Gravity.GRAVE
        )
    if sheet.part == "lines" and roster.headed("snom"):
        sheet.warn("PyPSA's x is in ohms, which is right only if all lines have one voltage. If they do not, send the "
                   "whole network as PyPSA saves it.", Gravity.GRAVE)  # fmt: skip
    out: set[Part] = set()

    def read(row: Row) -> None:
        (_read_line if sheet.part == "lines" else _read_link)(row)
        if row.flag("in_service") is False:
            row.note("out of service, so left out")
            out.add(row.part)

    branches = read_list(roster, LAYOUTS[sheet.part], False, read)
    report(roster)
    return [branch for branch in branches if branch not in out]


def _read_line(row: Row) -> None:
    keys = row.part.keys
    if (ratio := row.amount("ratio", NUMBER)) not in (None, 0, 1) and "reactance" in keys:
        keys["reactance"] = tidy(keys["reactance"] * ratio)
        row.note("the reactance was multiplied by the tap ratio", Gravity.ASIDE)
    if row.amount("shift", NUMBER):
        row.fail(
            "shift",
            f"a phase shift is not modelled. To do without, add {row.roster.columns['shift'].flag_for('ignore')}.",
        )
    for key in ("limit_mw", "emergency_limit_mw"):
        if keys.get(key) == 0 and squash(row.roster.columns[key].title) != squash(key):
            del keys[key]
            row.note("a rating of 0 was read as none given, as MATPOWER means it")
    row.flag("contingency")


def _read_link(row: Row) -> None:
    row.put("efficiency", efficiency(row, "efficiency"))
    if row.roster.headed("pnom"):  # PyPSA's links run one way unless they say otherwise.
        row.part.keys.setdefault("min_mw", 0.0)
