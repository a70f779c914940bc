"""Gives columns the meanings that the user maps them to."""

from dataclasses import replace

from gridcommit.app.tables.cells.mapping import IGNORE
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.spelling.headers import stated_unit


def mapped(columns: list[Column]) -> list[Column]:
    """A column keeps the unit of its own header, unless its meaning states one in brackets."""
    kept = []
    for column in columns:
        sheet = column.sheet
        meaning = None if column.chosen else sheet.mapping.meaning(sheet.part, column.header, column.place)
        if meaning is None:
            kept.append(column)
        elif meaning.lower() != IGNORE:
            unit = stated_unit(column.title) or stated_unit(column.group)
            title = f"{meaning} ({unit})" if unit and not meaning.endswith((")", "]")) else meaning
            kept.append(replace(column, title=title, group="", written=column.header, chosen=True))
    if not kept:
        columns[0].sheet.fail("every column is mapped to ignore.")
    return kept
