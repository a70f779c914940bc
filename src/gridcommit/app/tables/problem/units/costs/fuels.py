"""Fuel prices given beside the table, as tools that keep them in a file of their own need."""

from collections.abc import Mapping

from gridcommit.app.tables.cells.sheet import listing
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.roster import Roster
from gridcommit.app.tables.spelling.numbers import spelled

EVERY_FUEL = ""


def add_fuel_prices(roster: Roster, prices: Mapping[str, str]) -> None:
    """`prices` are by the fuel's name in lower case. They win over the table's own."""
    if not prices:
        return
    labels = roster.columns.get("fuel") or roster.columns.get("technology") or roster.name_column
    fuels = [cell.text.lower() for cell in labels.cells]
    if unknown := prices.keys() - {EVERY_FUEL, *fuels}:
        labels.fail(
            f"a price is given for {listing(sorted(unknown))}, which is not among {listing(dict.fromkeys(fuels))}."
        )
    own = roster.columns.get("fuel_price")
    cells = [
        cell._replace(value=prices.get(fuel) or prices.get(EVERY_FUEL) or (own.cells[at].value if own else None))
        for at, (cell, fuel) in enumerate(zip((own or labels).cells, fuels))
    ]
    measure = own.measure if own else None
    if own is None and all((number := spelled(text)) and number.measure for text in prices.values()):
        measure = number and number.measure
    roster.columns["fuel_price"] = Column(roster.sheet, "fuel_price", cells, (own or labels).head, measure=measure)
