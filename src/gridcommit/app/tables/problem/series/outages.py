"""Outages and derates given as windows of time."""

import re
from collections.abc import Mapping
from datetime import datetime, timedelta

from gridcommit.app.tables.cells.sheet import Sheet, listing, quote
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.periods.timeline import Timeline
from gridcommit.app.tables.columns.row import Part, Row
from gridcommit.app.tables.columns.table import find_table
from gridcommit.app.tables.spelling.headers import readings, squash
from gridcommit.app.tables.spelling.measures import POWER
from gridcommit.app.tables.spelling.numbers import is_empty
from gridcommit.app.tables.spelling.timestamps import NO_DAY, period_number, stamp

_HEADERS = {
    "unit": re.compile("(unit|generator|plant)(name|id)?|name|id"),
    "start": re.compile("(outage)?(start|from|begin|first)(time|date|period|hour)?"),
    "end": re.compile("(outage)?(end|to|until|last)(time|date|period|hour)?"),
    "available": re.compile("available(capacity)?|availability|remaining(capacity)?|deratedto"),
}


def outage_in_row(row: Row, timeline: Timeline) -> None:
    if [key for key in filter(row.has, ("outage_start", "outage_end")) if row.text(key)]:
        start, end = map(row.roster.columns.get, ("outage_start", "outage_end"))
        row.note(_apply(row.part, _window(start, end, row.index, timeline), 0, len(timeline)))


def read_outages(sheet: Sheet, units: Mapping[str, Part], renewables: Mapping[str, Part], timeline: Timeline) -> None:
    """A row for each window: unit, start, end and, for a derate, available_mw."""
    table = find_table(sheet, lambda title: _key(title) is not None)
    columns = {key: column for column in reversed(table.columns) if (key := _key(column.title))}
    others = [column for column in table.columns if column not in columns.values()]
    if missing := [key for key in ("unit", "start", "end") if key not in columns]:
        sheet.fail(f'there is no column for {" or ".join(missing)}. Choose one with --column "HEADER={missing[0]}".')
    if doubtful := [column for column in others if column.has_numbers() and "mw" in column.title.lower()]:
        doubtful[0].fail(
            "for a derate, give what is left of the unit in a column available_mw: "
            f"{doubtful[0].flag_for('available_mw')}."
        )
    if others:
        sheet.warn(f"ignored {listing(column.title for column in others)}.", Gravity.ASIDE)
    if available := columns.get("available"):
        available.measure = next((header.measure for header in readings(available.title) if header.measure), None)
    read = []
    for index, cell in enumerate(columns["unit"].cells):
        if (plant := units.get(cell.text) or renewables.get(cell.text)) is None:
            columns["unit"].fail(f"there is no unit {quote(cell.text)}.", index)
        size = plant.row.factors.get("capacity") if plant.row else plant.keys["max_mw"]
        left = (
            available.amount(index, POWER, {"capacity": None if isinstance(size, list) else size}) if available else 0
        )
        key = "available_mw" if cell.text in units else "max_mw"
        window = _window(columns["start"], columns["end"], index, timeline)
        read.append(f"{cell.text}: {_apply(plant, window, left or 0, len(timeline), key)}")
    sheet.warn(f"read as {listing(read)}.")


def _key(title: str) -> str | None:
    names = [squash(header.name) for header in readings(title)]
    return next((key for key, pattern in _HEADERS.items() if any(map(pattern.fullmatch, names))), None)


def _window(start: Column | None, end: Column | None, index: int, timeline: Timeline) -> range:
    """An empty start or end leaves that side open."""
    first, stop = (
        None if column is None or is_empty(column.cells[index]) else _edge(column, index, timeline, column is end)
        for column in (start, end)
    )
    if end and first is not None and stop is not None and stop <= first:
        end.fail("the outage ends before it starts.", index)
    return range(max(first or 0, 0), len(timeline) if stop is None else min(stop, len(timeline)))


def _edge(column: Column, index: int, timeline: Timeline, is_end: bool) -> int:
    """A last period or a last day is part of the outage; at an end time the unit is back."""
    cell = column.cells[index]
    if (number := period_number(cell)) is not None and number < 20_000:
        return number - (timeline.first_number or 0) + is_end
    found = stamp(cell.text, timeline.day_first)
    if found is None or found.time.year == NO_DAY.year:
        column.fail(f"{quote(cell.text)} is neither a period's number nor a date and time.", index)
    if timeline.times is None:
        column.fail("a date needs timestamps in the demand table, or a start_time.", index)
    time = found.time + timedelta(days=is_end and not found.has_clock)
    starts = timeline.times
    if time.tzinfo is None or starts[0].tzinfo is None:
        time, starts = time.replace(tzinfo=None), [each.replace(tzinfo=None) for each in starts]
    # A period that the outage only touches is lost whole.
    at, step = _latest_start(starts, time), timedelta(hours=timeline.hours)
    whole, part = divmod(time - starts[at], step)
    return at + whole + (is_end and bool(part))


def _latest_start(starts: list[datetime], time: datetime) -> int:
    return max((at for at, start in enumerate(starts) if start <= time), default=0)


def _apply(unit: Part, window: range, available: float, periods: int, key: str = "available_mw") -> str:
    if not window:
        return "an outage lies outside the horizon"
    before = unit.keys.get(key, unit.keys["max_mw"])
    series = before if isinstance(before, list) else [before] * periods
    unit.keys[key] = [min(mw, available) if period in window else mw for period, mw in enumerate(series)]
    unit.origins.pop(key, None)
    return f"{f'{available:g} MW' if available else 'out'} in periods {window[0]} to {window[-1]}, counted from 0"
