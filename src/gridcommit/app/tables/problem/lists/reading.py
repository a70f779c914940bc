"""What all the lists share: a table whose columns give keys as its layout says."""

from collections.abc import Callable, Collection

from gridcommit.app.tables.cells.sheet import Sheet, listing
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.periods.timecolumns import time_kind
from gridcommit.app.tables.columns.roster import NAME_KEYS, Roster, find_roster
from gridcommit.app.tables.columns.row import Part, Row, read_rows
from gridcommit.app.tables.columns.table import Table
from gridcommit.app.tables.problem.lists.layouts import LAYOUTS, Layout
from gridcommit.app.tables.spelling.headers import squash
from gridcommit.app.tables.spelling.measures import SHARE, Quantity


def list_table(sheet: Sheet) -> Table:
    layout = LAYOUTS[sheet.part]
    return find_roster(sheet, layout.vocabulary, {*layout.model.model_fields, *layout.columns})


def list_roster(table: Table, hours: float, part: str | None = None, foreign: Collection[Column] = ()) -> Roster:
    layout = LAYOUTS[part or table.sheet.part]
    keys = [key for key in layout.columns if key in layout.model.model_fields or key in layout.required]
    roster = Roster(table, hours, layout.vocabulary, keys, foreign)
    if time_kind(table.columns[0].title) in ("time", "number", "year") and roster.columns.keys().isdisjoint(NAME_KEYS):
        table.columns[0].fail(f"this table has a row for each period, but {table.sheet.part} takes one for each name. "
                              "Give series as profiles.")  # fmt: skip
    for key in layout.required:
        if key not in roster:
            titles = listing((column.header for column in table.columns), 12)
            table.sheet.fail(f'there is no column for {key} among {titles}. Choose one with --column "HEADER={key}".')
    for key, column in roster.columns.items():
        content = layout.columns.get(key, ("", None))[1]
        # A bound or a weight is in whatever the user counts, and a header's last word may only look like a unit.
        if isinstance(content, Quantity) and (not content.forms or squash(column.title) == squash(key)):
            column.measure = None
    return roster


def read_list(roster: Roster, layout: Layout, has_buses: bool, more: Callable[[Row], None] | None = None) -> list[Part]:
    """`more` reads what the layout leaves to the list's own reader."""
    if has_buses and "bus" in layout.columns:
        roster.find_bus()

    def read(row: Row) -> None:
        for key, (_, content) in layout.columns.items():
            if content == "name" or (content is not None and row.has(key)):
                read_key(row, key, content)
        if "bus" in layout.columns:
            row.put("bus", row.reference("bus") if has_buses else None)
            row.put_labels()
        row.put_tags()
        if more:
            more(row)

    return read_rows(roster.rows(), read)


def read_key(row: Row, key: str, content: Quantity | str) -> None:
    if isinstance(content, Quantity):
        row.put(key, amount := row.limit(key, content) if "limit" in key else row.amount(key, content))
        if key in ("max_mw", "discharge_mw", "capacity_mwh"):
            row.factors["energy" if key == "capacity_mwh" else "capacity"] = amount
    else:
        row.put(key, row.flag(key) if content == "flag" else row.reference(key))


def efficiency(row: Row, key: str) -> float | None:
    """Nothing is more than 100% efficient, so a bare 88 is in percent."""
    share = row.amount(key, SHARE)
    return share / 100 if share and share > 1 and row.roster.columns[key].measure is None else share
