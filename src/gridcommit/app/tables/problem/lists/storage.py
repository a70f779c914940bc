"""Stores, from a table of their own, from rows of the units table, or from both."""

import math

from gridcommit.app.tables.cells.sheet import Sheet
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.column import tidy
from gridcommit.app.tables.columns.report import report
from gridcommit.app.tables.columns.roster import Roster
from gridcommit.app.tables.columns.row import Part, Row
from gridcommit.app.tables.columns.table import Table
from gridcommit.app.tables.problem.lists.layouts import LAYOUTS
from gridcommit.app.tables.problem.lists.reading import efficiency, list_roster, list_table, read_key, read_list
from gridcommit.app.tables.problem.units.dialects import build_limits
from gridcommit.app.tables.spelling.headers import squash, words
from gridcommit.app.tables.spelling.measures import ENERGY, HOURS, known

_LAYOUT = LAYOUTS["storage"]
_LEVELS = ("min_mwh", "initial_mwh", "final_mwh")


def read_storage(sheet: Sheet, hours: float, has_buses: bool) -> list[Part]:
    roster = _roster(_without_tails(list_table(sheet)), hours)
    if (vague := roster.columns.get("capacity")) and not vague.is_blank:
        vague.fail(
            f"this may be power or energy. Add {vague.flag_for('discharge_mw')} or {vague.flag_for('capacity_mwh')}."
        )
    stores = read_list(roster, _LAYOUT, has_buses, _read_store)
    report(roster)
    return stores


def stores_among_units(units: Roster, rows: list[tuple[Row, bool]], has_buses: bool) -> list[Part]:
    """Reads the rows again with a store's vocabulary. Each comes with whether it can charge, unless it says."""
    if not rows:
        return []
    roster = _roster(units.table.only([row.index for row, _ in rows]), units.period_hours)
    roster.names = [row.name for row, _ in rows]
    roster.notes = units.notes
    if "discharge_mw" not in roster:
        size = units.columns["max_mw"]
        roster.columns["discharge_mw"] = next(column for column in roster.table.columns if column.head == size.head)
    stores = read_list(roster, _LAYOUT, has_buses, _read_store)
    for (row, charges), store in zip(rows, stores):
        if not charges:
            store.keys.setdefault("charge_mw", 0.0)
        elif store.keys.get("charge_mw") == 0 and not store.keys.get("inflow_mw"):
            store.keys.pop("charge_mw")  # A column for pumps is 0 for a battery.
        row.pass_over()
        row.note("read as a store, which has no minimum output, start cost or ramp")
    used = {column.head for key, column in roster.columns.items() if roster.read[key]}
    units.ignored = [column for column in units.ignored if column.head not in used]
    for key, column in units.columns.items():
        if column.head in used:
            units.read[key].update(row.index for row, _ in rows)
    return stores


def merge_stores(own: list[Part], among_units: list[Part]) -> list[Part]:
    """A store's own table wins over its row among the units, and that over an earlier problem."""
    merged = {store.name: store for store in own}
    if len(merged) < len(own) or len({store.name for store in among_units}) < len(among_units):
        return own + among_units  # Validation will point at the name that is used twice.
    for other in among_units:
        store = merged.setdefault(other.name, other)
        if store.row and other.row:
            store.keys = other.keys | store.keys
            store.row.factors = other.row.factors | {key: size for key, size in store.row.factors.items() if size}
        else:
            store.keys |= other.keys
    return list(merged.values())


def _roster(table: Table, hours: float) -> Roster:
    roster = list_roster(table, hours, "storage", build_limits(table))
    if "efficiency" in roster:
        key = "discharge_efficiency" if "charge_efficiency" in roster else "round_trip"
        if key not in roster:
            roster.columns[key] = roster.columns.pop("efficiency")
    for key in _LEVELS:
        column = roster.columns.get(key)
        if column and column.measure is None and "mwh" not in squash(column.title) and any(column.bare_numbers()):
            share, plain = (column.flag_for(f"{key} ({unit})") for unit in ("%", "MWh"))
            if max(column.bare_numbers()) <= 1:
                column.measure = known("pu")
                column.warn(f"never exceeds 1, and was read as a share of capacity_mwh. If it is not, add {plain}.")
            elif "soc" in words(column.title):
                column.fail(f"this may be in percent or in MWh. Add {share} or {plain}.")
    return roster


def _without_tails(table: Table) -> Table:
    """RTS-GMLC gives a pumped store two rows: its upper reservoir, the head, and its lower, the tail."""
    labels = [column for column in table.columns if squash(column.title) in ("position", "storage")]
    if not labels or not any(squash(column.title) == "genuid" for column in table.columns):
        return table
    heads = [at for at in range(len(table)) if not any("tail" in words(column.cells[at].text) for column in labels)]
    if not 0 < len(heads) < len(table):
        return table
    table.sheet.warn("the rows of lower reservoirs were ignored.", Gravity.ASIDE)
    return table.only(heads)


def _read_store(row: Row) -> None:
    keys = row.part.keys
    if "capacity_mwh" not in keys and row.has("duration") and "discharge_mw" in keys:
        row.factors["energy"] = tidy(keys["discharge_mw"] * (row.amount("duration", HOURS) or 0))
        row.put("capacity_mwh", row.factors["energy"], "duration")
    for key in filter(row.has, _LEVELS):
        read_key(row, key, ENERGY)
    for key in ("charge_efficiency", "discharge_efficiency"):
        row.put(key, efficiency(row, key))
    if not {"charge_efficiency", "discharge_efficiency"} & keys.keys() and (both := efficiency(row, "round_trip")):
        for key in ("charge_efficiency", "discharge_efficiency"):
            row.put(key, tidy(math.sqrt(both)) if both > 0 else both, "round_trip")
        row.note("the efficiency is for the round trip, so its square root applies each way")
    if row.flag("cyclic"):
        keys.pop("initial_mwh", None)
    row.text("position")
