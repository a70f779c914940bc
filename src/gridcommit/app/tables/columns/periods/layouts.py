"""Brings a series into one shape, a row for each period and a column for each quantity, however it is laid out."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise, takewhile

from gridcommit.app.tables.cells.sheet import Cell, Sheet, listing, quote
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.body import Row, filled, is_label
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.mapped import mapped
from gridcommit.app.tables.columns.periods.timecolumns import split_columns, time_kind
from gridcommit.app.tables.columns.table import HEADER_SEARCH_ROWS, Table, find_table, stated_power
from gridcommit.app.tables.spelling.headers import free_header, squash
from gridcommit.app.tables.spelling.numbers import spelled
from gridcommit.app.tables.spelling.timestamps import NO_DAY, looks_like_time, period_number, stamp

_DAY_NAME = re.compile(r"(mon|tues?|wed(nes)?|thu(rs?)?|fri|sat(ur)?|sun)(day)?|day\d+")
_LONG_KEY = re.compile(
    r"(region|zone|area|bus|node|unit|plant|generator|resource|site|farm|series)(name|id)?|name|variable"
)


def series_table(sheet: Sheet, is_known: Callable[[str], bool]) -> Table:
    def knows(title: str) -> bool:
        return time_kind(title) is not None or is_known(title)

    start = _across_from(list(sheet.rows))
    table = find_table(sheet, knows) if start is None else _read_across(sheet, start, knows)
    table = _widen(_unroll_days(_stack_blocks(table)))
    table.columns = mapped(table.columns)  # Turning a table gives it new headers.
    seen = set()
    for column in split_columns(table)[1]:
        if column.title and not column.chosen and (column.title, column.group) in seen:
            column.fail(f"two columns have this header. Rename one, or add {column.flag_for('ignore', by_place=True)}.")
        seen.add((column.title, column.group))
    return _oldest_first(table)


def _across_from(rows: list[Row]) -> int | None:
    """The row at which a table starts whose periods run across the sheet."""
    for at, row in enumerate(rows[:HEADER_SEARCH_ROWS]):
        cells = filled(row)
        if at == len(rows) - 1 and sum(spelled(cell.value) is not None for cell in cells) > 1:
            only_titles_above = all(len(filled(above)) == 1 for above in rows[:at])
            return at if only_titles_above and not any(map(is_label, cells[1:])) else None
        lead = _lead(row)
        if lead is not None and at < len(rows) - 1:
            below = rows[at + 1 :]
            kinds = {time_kind(cell.text) for cell in row[:lead] if cell.value is not None}
            by_name = lead and all(is_label(line[0]) and period_number(line[0]) is None for line in below[:3])
            if (
                by_name
                or (len(below) == 1 and not lead and (is_label(cells[0]) or not _trailing(cells)))
                or ("number" not in kinds and _days_down(row, lead, below))
            ):
                return at
        if len(cells) > 1 and not any(map(is_label, cells)):
            return None
    return None


def _lead(row: Row) -> int | None:
    """How many cells come before a run of period labels, if the row has one."""
    for lead in range(min(5, len(row) - 1)):
        labels = filled(row[lead:])
        labels = labels[: len(labels) - _trailing(labels)]
        numbers = [period_number(cell) for cell in labels]
        counts = numbers[:2] in ([0, 1], [1, 2]) and None not in numbers
        named = None not in numbers and all(map(is_label, labels))
        if len(labels) > 1 and row[lead].value is not None:
            rising = counts and all(0 <= (late or 0) - (early or 0) <= 2 for early, late in pairwise(numbers))
            if rising or named or all(looks_like_time(cell.text) for cell in labels[:100]):
                return lead
    return None


def _trailing(labels: Row) -> int:
    """How many headers at the end, such as Total or Remarks, are not periods."""
    ends = takewhile(lambda cell: is_label(cell) and period_number(cell) is None, reversed(labels))
    return sum(1 for _ in ends)


def _days_down(row: Row, lead: int, below: list[Row]) -> bool:
    """Whether each row is a day. Under bare numbers it takes a day's worth, for they may as well be regions."""
    if spelled(row[lead].value) and len(filled(row[lead:])) not in (24, 25, 48, 50, 96):
        return False
    dates = [stamp(cell.text, True) for cell in below[0][:lead] if looks_like_time(cell.text)]
    if any(date and date.has_clock for date in dates):
        return False
    return bool(dates) or not lead or any(time_kind(cell.text) == "day" for cell in row[:lead])


def _read_across(sheet: Sheet, start: int, knows: Callable[[str], bool]) -> Table:
    labels, *rows = sheet.rows[start:]
    lead = _lead(labels) if rows else None
    if lead is not None and (extra := _trailing(filled(labels))):
        sheet.warn(f"ignored {listing(cell.text for cell in filled(labels)[-extra:])}.", Gravity.ASIDE)
        end = labels.index(filled(labels)[-extra])
        sheet = replace(sheet, rows=[row[:end] for row in sheet.rows])
        labels, *rows = sheet.rows[start:]
    if lead is not None and _days_down(labels, lead, rows) and (lead or len(rows) > 1):
        if not lead:
            sheet.fail("several rows stand under the periods. Start each with its region or its date.", rows[1][0])
        rows = [[_day_of(labels[:lead], row[:lead]), *row[lead:]] for row in rows]
        sheet = replace(sheet, rows=[*sheet.rows[:start], [labels[0]._replace(value="period"), *labels[lead:]], *rows])
        lead = 1
    turned = replace(sheet, rows=sheet.rows[start:]).transposed()
    if lead is not None:
        # The header is made here, since a search would not take dates or an empty corner for one.
        heads = [
            line[0]._replace(value=" ".join(cell.text for cell in filled(line[:lead])) or f"row {line[0].row}")
            for line in sheet.rows[start:]
        ]
        heads[0] = heads[0]._replace(value=heads[0].text if time_kind(heads[0].text) else "period")
        if not lead:
            heads[1] = heads[1]._replace(value="values")
        body = [line for line in turned.rows if line[0].column >= labels[lead].column]
        placeholders = [head._replace(value=f"series {at}") for at, head in enumerate(heads)]
        table = find_table(replace(turned, rows=[placeholders, *body]), lambda title: title.startswith("series "))
        titles = {head.row: head.text for head in heads}
        for column in table.columns:
            column.title = column.title if column.chosen else titles[column.head.row]
    else:
        table = find_table(turned, knows)
    table.power = table.power or stated_power([*sheet.rows[:start], labels[: lead or 0]])
    return table


def _day_of(heads: Row, cells: Row) -> Cell:
    parts = {time_kind(head.text): cell.text for head, cell in zip(heads, cells)}
    if {"year", "month", "day"} <= parts.keys():
        return cells[0]._replace(value=f"{parts['year']}-{parts['month']}-{parts['day']}")
    return next((c for c in cells if looks_like_time(c.text)), cells[0]._replace(value=f"day {cells[0].row}"))


def _stack_blocks(table: Table) -> Table:
    """Papers print Hour, Demand, Hour, Demand side by side to save space."""
    titles = [column.title for column in table.columns]
    width = titles.index(titles[0], 1) if titles[0] in titles[1:] else 0
    if width < 2 or not time_kind(titles[0]) or titles != titles[:width] * (len(titles) // width):
        return table
    blocks = [table.columns[at : at + width] for at in range(0, len(titles), width)]
    rows = [row for block in blocks for row in zip(*(column.cells for column in block)) if filled(list(row))]
    return replace(table, columns=[replace(column, cells=list(cells)) for column, cells in zip(blocks[0], zip(*rows))])


def _unroll_days(table: Table) -> Table:
    """A column for each day is one long series, never regions to add up."""
    periods, *days = table.columns
    dates = [stamp(day.title, True) for day in days]
    dated = all(date and date.time.year != NO_DAY.year for date in dates)
    if not days or not (dated or all(_DAY_NAME.fullmatch(squash(day.title)) for day in days)):
        return table
    if len(days) > 1:
        table.sheet.warn(f"{listing(day.title for day in days)} were read as days that follow each other.")
    # The spare hour of a day on which the clocks change is empty on the others.
    spare = {len(table) - 1, len(table) - 2} if len(table) == 25 else set()
    kept = [(day, at) for day in days for at, cell in enumerate(day.cells) if cell.value is not None or at not in spare]
    columns = [
        replace(periods, cells=[periods.cells[at] for _, at in kept]),
        replace(days[0], title="values", cells=[day.cells[at] for day, at in kept]),
    ]
    if dated:
        columns.append(replace(days[0], title="date", cells=[day.head._replace(value=day.title) for day, _ in kept]))
    return replace(table, columns=columns)


def _widen(table: Table) -> Table:
    """Rows of time, name and value become a column for each name."""
    if not any(_LONG_KEY.fullmatch(squash(column.title)) for column in table.columns):
        return table
    _, rest = split_columns(table)
    key = next((column for column in rest if _LONG_KEY.fullmatch(squash(column.title))), None)
    values = [column for column in rest if column is not key and column.has_numbers()]
    if key is None or not values or len(rest) == len(table.columns):
        return table
    if key.has_numbers() and len({cell.text for cell in key.cells}) > len(table) / 2:
        return table
    rows: dict[str, list[int]] = defaultdict(list)
    for index, cell in enumerate(key.cells):
        rows[cell.text].append(index)
    first, *others = rows
    if not others and len(values) > 1 and table.sheet.part == "demand":  # One region's name adds nothing to a header.
        return replace(table, columns=[column for column in table.columns if column is not key])
    when = [column for column in table.columns if column not in rest]
    times = {name: [[column.cells[at].text for column in when] for at in rows[name]] for name in rows}
    for name in others:
        if times[name] != times[first]:
            odd = next((at for at, a, b in zip(rows[name], times[name], times[first]) if a != b), rows[name][-1])
            key.fail(f"{quote(name)} does not have the same periods as {quote(first)}.", odd)
    columns = [replace(column, cells=[column.cells[at] for at in rows[first]]) for column in when]
    for column in values:
        for name, indices in rows.items():
            plain = squash(free_header(column.title).name) in ("", "value", "values")
            title = f"{name} {column.title if not plain or free_header(column.title).measure else ''}".strip()
            columns.append(replace(column, title=title, cells=[column.cells[at] for at in indices]))
    if unused := [column.title for column in rest if column is not key and not column.has_numbers()]:
        table.sheet.warn(f"ignored {listing(unused)}.", Gravity.ASIDE)
    return replace(table, columns=columns)


def _oldest_first(table: Table) -> Table:
    column: Column | None = split_columns(table)[0].stamp
    if column is None or len(table) < 3:
        return table
    for day_first in (True, False):
        times = [found.time.replace(tzinfo=None) for cell in column.cells if (found := stamp(cell.text, day_first))]
        if len(times) == len(table) and all(late < early for early, late in pairwise(times)):
            table.sheet.warn("the rows run from newest to oldest, and were turned round.", Gravity.ASIDE)
            return replace(table, columns=[replace(each, cells=each.cells[::-1]) for each in table.columns])
    return table
