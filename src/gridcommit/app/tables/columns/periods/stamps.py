"""A date and time for each row, from the columns that give them."""

import re
from datetime import timedelta

from gridcommit.app.tables.cells.sheet import quote
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.periods.clock import DAY, unevenness
from gridcommit.app.tables.columns.periods.timecolumns import TimeColumns
from gridcommit.app.tables.spelling.timestamps import (
    NO_DAY,
    Stamp,
    numeric_stamp,
    order_is_open,
    stamp,
    usually_day_first,
)


def read_stamps(found: TimeColumns, count: int) -> tuple[list[Stamp], bool]:
    """Also whether the dates put the day first."""
    day_first = True
    if found.stamp:
        days, day_first = _parse_dates(found.stamp)
    else:
        days = _join_dates(found) if found.day else [Stamp(NO_DAY + DAY, False)] * count
    # A date is often saved with the time 00:00, which says nothing where it is repeated or a column has the time.
    if all(day.time.time() == NO_DAY.time() for day in days) and (found.clock or len(set(days)) < len(days)):
        days = [Stamp(day.time, False) for day in days]
    if found.clock is None or any(day.has_clock for day in days):
        return days, day_first
    stamps: list[Stamp] = []
    passed = timedelta(0)
    for index, (day, cell) in enumerate(zip(days, found.clock.cells)):
        clock = stamp(cell.text, True)
        if clock is None or clock.time.year != NO_DAY.year:
            found.clock.fail(f"{quote(cell.text)} is not a time of day.", index)
        time = day.time + (clock.time.replace(tzinfo=None) - NO_DAY) + passed
        # Without dates a new day shows as a long step back; with them, 00:00 may close the day that it stands beside.
        if stamps and stamps[-1].time - time > DAY / 2 and (day.time.year == NO_DAY.year or time == day.time):
            passed += DAY * (day.time.year == NO_DAY.year)
            time += DAY
        stamps.append(Stamp(time, True, clock.ends_day))
    return stamps, day_first


def _join_dates(found: TimeColumns) -> list[Stamp]:
    assert found.year and found.month and found.day
    stamps = []
    for index, (year, month, day) in enumerate(zip(found.year.cells, found.month.cells, found.day.cells)):
        parts = [re.sub(r"[.,]0+$", "", cell.text) for cell in (year, month, day)]
        date = stamp("-".join(parts) if parts[1].isdecimal() else " ".join(parts[::-1]), True)
        if date is None or date.has_clock or date.time.tzinfo:
            found.day.fail(f"{quote('-'.join(parts))} is not a date.", index)
        stamps.append(date)
    return stamps


def _parse_dates(column: Column) -> tuple[list[Stamp], bool]:
    """Of day first and month first, the order that spaces the rows evenly."""
    text = column.cells[0].text
    usual = usually_day_first(text)
    readings = {order: _parse(column, order) for order in ((usual, not usual) if order_is_open(text) else (True,))}
    ranks = {order: unevenness([time for time, _, _ in stamps]) for order, stamps in readings.items()}
    best = min(ranks, key=lambda order: ranks[order])
    if len(ranks) > 1 and ranks[True] == ranks[False] and readings[True] != readings[False]:
        first = readings[best][0].time
        column.warn(f"has dates such as {quote(text)}, read as {first.day} {first:%B %Y}. Write year-month-day if not.")
    return readings[best], best


def _parse(column: Column, day_first: bool) -> list[Stamp]:
    stamps: list[Stamp] = []
    for index, cell in enumerate(column.cells):
        found = stamp(cell.text, day_first)
        if found is None and re.fullmatch(r"\d+([.,]\d+)?", cell.text):
            found = numeric_stamp(float(cell.text.replace(",", ".")))
        if cell.value is None and stamps and not stamps[-1].has_clock:  # A date that is written once for its day.
            found = stamps[-1]
        if found is None or found.time.year == NO_DAY.year:
            column.fail(f"{quote(cell.text)} is not a date and time." if cell.text else "the time is missing.", index)
        if stamps and (found.time.tzinfo is None) != (stamps[0].time.tzinfo is None):
            column.fail("some times have a UTC offset and some have none.", index)
        stamps.append(found)
    return stamps
