"""The series table: a row for each series, which names its table, its part and its key, with the periods across."""

from gridcommit.app.tables.cells.sheet import Sheet, listing, quote
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.row import Part
from gridcommit.app.tables.problem.lists.layouts import LAYOUTS
from gridcommit.app.tables.problem.parts import Parts
from gridcommit.app.tables.problem.series.owners import SERIES_KEYS
from gridcommit.app.tables.spelling.measures import ENERGY, ENERGY_COST, POWER, Quantity

HEADER = ["table", "name", "key"]


def read_series_rows(sheet: Sheet, parts: Parts) -> None:
    if not sheet.rows or [cell.text.lower() for cell in sheet.rows[0][:3]] != HEADER:
        sheet.fail("its first row must be table, name, key, and then the periods.")
    for table, name, key, *cells in sheet.rows[1:]:
        if table.text not in SERIES_KEYS:
            sheet.fail(f"{quote(table.text)} is none of {listing(SERIES_KEYS, 10)}.", table)
        if (part := parts.named[table.text].get(name.text)) is None:
            sheet.fail(f"there is no {quote(name.text)} among the {table.text}.", name)
        if key.text not in SERIES_KEYS[table.text]:
            sheet.fail(f"the series of {table.text} are {listing(SERIES_KEYS[table.text])}.", key)
        if key.text in part.origins:
            sheet.fail(f"{key.text} of {quote(name.text)} is also given in {part.origins[key.text].where()}.", key)
        # A constraint's bounds may be fewer than the periods: one for each window.
        while cells and cells[-1].value is None and (key.text != "fixed_status" or len(cells) > len(parts.timeline)):
            cells.pop()
        column = part.origins[key.text] = Column(sheet, f"{name.text} {key.text}", cells, key)
        part.keys[key.text] = values_of(column, table.text, part, key.text, parts.timeline.hours)


def quantity_of(table: str, key: str) -> Quantity:
    if table == "units":
        return ENERGY_COST if key == "cost_adder" else POWER
    content = LAYOUTS[table].columns[key][1]
    return content if isinstance(content, Quantity) else ENERGY


def values_of(column: Column, table: str, part: Part, key: str, hours: float) -> list[float] | list[bool | None]:
    if key == "fixed_status":
        return [column.flag(index) for index in range(len(column.cells))]
    quantity, values = quantity_of(table, key), []
    factors = (part.row.factors if part.row else {}) | {"per_period": 1 / hours}
    column.measure = column.measure if quantity.forms else None
    if all(column.filled) and (plain := column.as_they_are(quantity)):
        return plain
    for index in range(len(column.cells)):
        if (value := column.amount(index, quantity, factors)) is None:
            column.fail("the value is missing.", index)
        values.append(value)
    return values
