"""Tells a table's rows of data from its notes and totals."""

import math
import re

from gridcommit.app.tables.cells.sheet import Cell, Sheet, listing
from gridcommit.app.tables.spelling.headers import squash
from gridcommit.app.tables.spelling.numbers import is_empty, spelled
from gridcommit.app.tables.spelling.timestamps import looks_like_time, period_number

Row = list[Cell]
_SUMMARY = re.compile(r"(grand|sub|fleet|system|daily)?(totals?|sum|summe|gesamt)|average|avg|mean")
_EXTREME = re.compile(r"peak|m(ax|in)(imum)?")
_TOTAL_OF = re.compile(r"(sub)?total.*|.*total")


def is_value(cell: Cell) -> bool:
    return type(cell.value) is float or spelled(cell.value) is not None or looks_like_time(cell.text)


def is_label(cell: Cell) -> bool:
    return not is_empty(cell) and not is_value(cell)


def filled(row: Row) -> list[Cell]:
    return [cell for cell in row if cell.value is not None]


def data_rows(sheet: Sheet, body: list[Row], heads: Row) -> list[Row]:
    kept: list[Row] = []
    skipped = []
    header, width = [cell.value for cell in heads], len(filled(heads))
    for at, row in enumerate(body):
        if row[0].value == header[0] and [cell.value for cell in row] == header:
            continue
        if _is_note(row, width, at == len(body) - 1) or _is_summary(row, kept, len(body) - 1 - at):
            skipped.append(f"row {filled(row)[0].row}: {filled(row)[0].text}")
        else:
            kept.append(row)
    if skipped:
        sheet.warn(f"ignored as notes or totals: {listing(skipped)}.")
    return kept


def _is_note(row: Row, width: int, last: bool) -> bool:
    if any(type(cell.value) is float for cell in row):
        return False
    cells = filled(row)
    if any(map(is_value, cells)) or not is_label(cells[0]) or period_number(cells[0]) is not None:
        return False
    if cells[0].text.startswith(("# ", "//", "* ")) or cells[0].text.lower().startswith(("note", "source")):
        return True
    sentence = last and " " in cells[0].text and not any(sign.isdigit() for sign in cells[0].text)
    return len(cells) == 1 and (sentence or (width > 1 and cells[0] is row[0]))


def _is_summary(row: Row, above: list[Row], rows_left: int) -> bool:
    texts = [cell.value for cell in row if type(cell.value) is str]
    if rows_left >= 5 and "total" not in "".join(texts).lower():
        return False
    labels = [squash(text) for text in texts if text[0].isalpha()]
    first = filled(row)[0]
    if above and _SUMMARY.fullmatch(squash(first.text)):
        return rows_left < 5 or "total" in first.text.lower()
    if above and _EXTREME.fullmatch(squash(first.text)):  # Under the hours it is a statistic; under names, a unit.
        return rows_left < 5 and is_value(above[0][row.index(first)])
    if any(_TOTAL_OF.fullmatch(label) for label in labels):
        return len(above) > 1 and any(_sums(row, above))
    # Without a label, only figures that add up give a total away; in a short series that may be chance.
    unlabelled = rows_left == 0 and not labels and len(above) >= (2 if row[0].value is None else 6)
    return unlabelled and bool(sums := _sums(row, above)) and all(sums)


def _sums(row: Row, above: list[Row]) -> list[bool]:
    """For each figure in the row, whether it is the sum of several above it."""
    found = []
    for at, cell in enumerate(row):
        if (total := spelled(cell.value)) and total.likely:
            parts = [number for line in above[-5000:] if (number := spelled(line[at].value)) and number.likely]
            with_point = sum(part.likely for part in parts), total.likely
            with_comma = sum(part.with_comma or 0 for part in parts), total.with_comma or math.inf
            found.append(len(parts) > 1 and any(math.isclose(*pair, rel_tol=1e-4) for pair in (with_point, with_comma)))
    return found
