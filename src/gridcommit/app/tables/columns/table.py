"""Finds the table in a sheet: its header among the titles, and its rows among the notes and totals."""

import re
from collections.abc import Callable, Container, Sequence
from dataclasses import dataclass, replace

from gridcommit.app.tables.cells.sheet import Sheet, listing, quote
from gridcommit.app.tables.columns.body import Row, data_rows, filled, is_label, is_value
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.mapped import mapped
from gridcommit.app.tables.spelling.measures import Measure, known, measure
from gridcommit.app.tables.spelling.numbers import flag, is_empty, spelled
from gridcommit.app.tables.spelling.timestamps import looks_like_time, period_number

HEADER_SEARCH_ROWS = 40
_MOST_COLUMNS = 16_384
_STATED_POWER = re.compile(r"(?:\bin |[(\[]|\bunits?\W+)([kMG]Wh?)\b(?!/)", re.IGNORECASE)


@dataclass
class Table:
    sheet: Sheet
    columns: list[Column]
    power: Measure | None = None
    """The unit that a title gives for the whole table, as in "All values in GW"."""

    def __len__(self) -> int:
        return len(self.columns[0].cells)

    def only(self, rows: Sequence[int]) -> "Table":
        columns = [replace(column, cells=[column.cells[at] for at in rows], measure=None) for column in self.columns]
        return replace(self, columns=columns)


def find_table(sheet: Sheet, is_known: Callable[[str], bool], keys: Container[str] = ()) -> Table:
    """`is_known` tells the headers that this kind of table may have. Under a first row of `keys`, all is data."""
    rows = list(sheet.rows)
    if not rows:
        sheet.fail("there is nothing in it.")
    if len(rows[0]) > _MOST_COLUMNS:
        sheet.fail(f"the table has {len(rows[0]):,} columns; the limit is {_MOST_COLUMNS:,}.")
    above: list[Row]
    if all(cell.text in keys or cell.text.startswith("tag:") for cell in rows[0]):
        heads, above, body = rows[0], [], rows[1:]
        titles, groups = [cell.text for cell in heads], [""] * len(heads)
    else:
        at = _header_index(rows, lambda title: bool(sheet.mapping.peek(sheet.part, title)) or is_known(title))
        if at is None:
            heads, above, body = [cell._replace(value=None) for cell in rows[0]], [], rows
        else:
            heads, above, body = rows[at], rows[:at], rows[at + 1 :]
        titles, groups = _titles(heads, above, body) if at is not None else ([""] * len(heads),) * 2
        _check_preamble(sheet, above, heads)
        body = data_rows(sheet, body, heads)
    if not body:
        sheet.fail(f"there are no rows below the header ({listing(filter(None, titles))}).")
    texts = {cell.value for row in body for cell in row if type(cell.value) is str}
    marks = {number.mark for text in texts if (number := spelled(text)) and number.mark}
    mark = marks.pop() if len(marks) == 1 else None
    columns = [
        Column(sheet, title, list(cells), head, group, table_mark=mark)
        for title, head, group, cells in zip(titles, heads, groups, zip(*body))
        if title or any(cell.value is not None for cell in cells)
    ]
    columns = mapped(columns)
    _check_overflow(sheet, columns)
    return Table(sheet, columns, stated_power(above))


def _titles(heads: Row, above: list[Row], body: list[Row]) -> tuple[list[str], list[str]]:
    """Each column's title and group. The further rows that belong to the header are taken off `above` and `body`."""
    titles, groups = [cell.text for cell in heads], [""] * len(heads)
    if above and _is_group_row(above[-1], heads):
        titles, groups = _nest([cell.text for cell in above.pop()], titles)
    elif len(body) > 1 and _is_second_header(body[0], body[1]):
        titles, groups = _nest(titles, [cell.text for cell in body.pop(0)])
    if body and _is_units_row(body[0]):
        units = ["" if is_empty(cell) else cell.text.strip("()[]") for cell in body.pop(0)]
        titles = [f"{title} ({unit})" if unit else title for title, unit in zip(titles, units)]
    return titles, groups


def stated_power(titles: list[Row]) -> Measure | None:
    stated = _STATED_POWER.search(" ".join(cell.text for row in titles for cell in filled(row)))
    return known(stated[1]) if stated and stated[1].lower() != "mw" else None


def _header_index(rows: list[Row], is_known: Callable[[str], bool]) -> int | None:
    """The row with the most known names, and the most words that stand over values."""
    top = rows[: HEADER_SEARCH_ROWS + 1]
    valued = [at for at, row in enumerate(top) if any(map(is_value, row))]
    if _numbered_over_index(top):
        return 0
    ranks = []
    for at, row in enumerate(top[:HEADER_SEARCH_ROWS]):
        labels = [column for column, cell in enumerate(row[:200]) if is_label(cell)]
        if not labels or (at and _is_units_row(row) and len(filled(top[at - 1])) >= len(filled(row))):
            continue
        below = next((later for later in valued if later > at), len(top) - 1)
        if len(filled(row)) == 1 and len(filled(top[below])) > 2:
            continue
        score = sum(2 * is_known(row[column].text) + is_value(top[below][column]) for column in labels)
        if score or at not in valued:
            ranks.append((score, -below, at))
    return max(ranks)[2] if ranks else None


def _numbered_over_index(rows: list[Row]) -> bool:
    """Whether the first row names buses by number, as pandas writes it, beside an empty corner."""
    if len(rows) < 2 or len(rows[0]) < 2:
        return False
    corner, *heads = rows[0]
    numbers = [period_number(cell) for cell in heads]
    if corner.value is not None or None in numbers or len(set(numbers)) < len(numbers):
        return False
    index = [row[0] for row in rows[1:4]]
    counts = [period_number(cell) for cell in index] in ([0, 1, 2][: len(index)], [1, 2, 3][: len(index)])
    return counts or all(looks_like_time(cell.text) for cell in index)


def _is_units_row(row: Row) -> bool:
    cells = filled(row)
    units = sum(measure(cell.text) is not None or not cell.text.strip("-–()[]") for cell in cells)
    return not any(map(is_value, cells)) and units > len(cells) / 2 - (len(cells) > 2)


def _is_group_row(row: Row, heads: Row) -> bool:
    """Whether the row above the header belongs to it, as against being a title."""
    cells = filled(row)
    adjacent = abs(row[0].row - heads[0].row) + abs(row[0].column - heads[0].column) == 1
    spans = len(cells) > 1 or row[0].value is None
    return adjacent and spans and not any(map(is_value, cells)) and not cells[0].text.startswith("#")


def _is_second_header(row: Row, first: Row) -> bool:
    over_values = sum(is_label(cell) and flag(cell.text) is None and is_value(below) for cell, below in zip(row, first))
    return over_values > 1 and not any(map(is_value, row)) and not _is_units_row(row)


def _nest(upper: list[str], lower: list[str]) -> tuple[list[str], list[str]]:
    """Titles and groups from two header rows. A merged cell holds its text at its top left."""
    titles, groups, group = [], [], ""
    for top, bottom in zip(upper, lower):
        group = (top or group) if bottom else ""
        titles.append(bottom or top)
        groups.append("" if group == bottom else group)
    return titles, groups


def _check_preamble(sheet: Sheet, above: list[Row], heads: Row) -> None:
    """What stands above the header is passed over, so it must not be data."""
    for row in above:
        numbers = [cell for cell in row if spelled(cell.value)]
        if numbers and len(numbers) > len(filled(heads)) / 2:
            label = next(cell for cell in heads if is_label(cell))
            sheet.fail(f"{quote(label.text)} reads as a header, but row {row[0].row} above it holds numbers.", label)
        if numbers:
            sheet.warn(f"row {row[0].row} ({listing(cell.text for cell in filled(row))}) is above the table: ignored.")


def _check_overflow(sheet: Sheet, columns: list[Column]) -> None:
    """A number past the header's end means that a separator inside a value has shifted the row."""
    if sheet.separator and not columns[-1].title and any(column.title for column in columns):
        for index, cell in enumerate(columns[-1].cells):
            if spelled(cell.value):
                reason = "this row has more cells than the header. Put values that contain the separator in quotes."
                columns[-1].fail(reason, index)
