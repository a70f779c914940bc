"""The periods of a series, from timestamps, dates with hours, times of day or period numbers."""

import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby, pairwise

from gridcommit.app.tables.cells.sheet import quote
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.periods.clock import DAY, HOUR, check_even, minutes, show, usual_step
from gridcommit.app.tables.columns.periods.stamps import read_stamps
from gridcommit.app.tables.columns.periods.timecolumns import TimeColumns, marks_ends, marks_starts
from gridcommit.app.tables.spelling.headers import words
from gridcommit.app.tables.spelling.timestamps import (
    NO_DAY,
    Stamp,
    period_number,
)

_PERIODS_IN_A_DAY = (24, 48, 96, 288)
# Australia's market operator stamps every interval with its end, under these headers.
_END_STAMPED = ("SETTLEMENTDATE", "INTERVAL_DATETIME", "TRADING_INTERVAL", "Settlement Date")


@dataclass
class Timeline:
    count: int
    period_minutes: float | None = None
    times: list[datetime] | None = None
    """When each period starts, by the table's own clock."""
    first_number: int | None = None
    """What the table calls its first period, if it numbers them straight through."""
    day_first: bool = True
    ends: bool = False
    """Whether its stamps were taken to end their periods, though no header says so."""

    def __len__(self) -> int:
        return self.count

    @property
    def hours(self) -> float:
        return (self.period_minutes or 60) / 60


def read_timeline(found: TimeColumns, count: int, ends: bool = False) -> Timeline:
    timeline = Timeline(count)
    dated = found.stamp or found.day
    if not dated and not found.clock and (elapsed := _elapsed(found)):
        timeline.period_minutes = elapsed
        return timeline
    numbers = _numbers(found.number) if found.number else None
    if dated is None and found.clock is None:
        if found.number and numbers:
            _check_count(found.number, numbers)
            timeline.first_number = numbers[0] if numbers[-1] - numbers[0] == count - 1 else None
        return timeline
    stamps, timeline.day_first = read_stamps(found, count)
    column = found.clock or dated
    assert column is not None
    times, step = [time for time, _, _ in stamps], None
    numbered = not any(has_clock for _, has_clock, _ in stamps) and (numbers or len(set(times)) < count)
    if numbered:
        column = found.number or column
        times, step = _within_days(times, numbers, column, found.minute)
    if count > 1 and (step := step or usual_step(times)) is None:
        column.fail(f"{show(times[1])} is repeated." if times[0] == times[1] else "the times run backwards.", 1)
    if step and not numbered and _ends_periods(column, stamps, step, ends):
        times, timeline.ends = [time - step for time in times], not marks_ends(column)
        advice = f" If not, add {column.flag_for('start time')}." * timeline.ends
        column.warn(f"gives the end of each period, so the first starts one period before its first time.{advice}")
    if step:
        check_even(times, step, column, bool(numbered))
        timeline.period_minutes = minutes(step)
    if dated:
        timeline.times = times
    if numbers and numbers == list(range(numbers[0], numbers[0] + count)):
        timeline.first_number = numbers[0]
    return timeline


def _ends_periods(column: Column, stamps: list[Stamp], step: timedelta, expected: bool) -> bool:
    if marks_ends(column) or marks_starts(column):
        return marks_ends(column)
    first, last = (each.time - each.time.replace(hour=0, minute=0, second=0) for each in (stamps[0], stamps[-1]))
    if column.title in _END_STAMPED:
        return True
    if not first or step >= DAY:
        return False
    # Whole days that run from one period past midnight to midnight can only be stamped at their ends.
    if expected or stamps[-1].ends_day or (first == step and not last):
        return True
    if first == step and stamps[0].time.year != NO_DAY.year:
        advice = f"If it gives their ends, add {column.flag_for('end time')}."
        column.warn(f"begins one period after midnight, and was read as the starts of periods. {advice}")
    return False


def _elapsed(found: TimeColumns) -> float | None:
    """The minutes between rows that are labelled by minutes gone, or by hours with fractions."""
    column = found.number or found.minute
    values = column.bare_numbers() if column else []
    if column is None or len(values) != len(column.cells) or len(values) < 2 or max(map(abs, values)) > 1e6:
        return None
    in_minutes = column is found.minute or bool({"min", "minutes"} & set(words(column.title)))
    if not in_minutes and all(value.is_integer() for value in values):
        return None
    times = [NO_DAY + 7 * DAY + timedelta(minutes=round(abs(value) * (1 if in_minutes else 60))) for value in values]
    if (step := usual_step(times)) is None:
        column.fail("the times do not rise.", 1)
    check_even(times, step, column)
    return minutes(step)


def _numbers(column: Column) -> list[int]:
    numbers = [period_number(cell) for cell in column.cells]
    if None in numbers:
        index = numbers.index(None)
        column.fail(f"{quote(column.cells[index].text)} is not a period's number or time.", index)
    return [number for number in numbers if number is not None]


def _check_count(column: Column, numbers: list[int]) -> None:
    """Numbers rise by one, or start again after a whole day."""
    low, high = min(numbers), max(numbers)
    for index, (early, late) in enumerate(pairwise(numbers), 1):
        if late == early + 1 or (early == high and late == low <= 1 and high - low + 1 in _PERIODS_IN_A_DAY):
            continue
        if late in numbers[:index]:
            column.fail(f"period {late} is repeated.", index)
        if late < early or early + 1 in numbers[index:]:
            column.fail(f"period {late} follows {early}: the rows are out of order.", index)
        column.fail(f"there is a gap: period {early + 1} is missing between {early} and {late}.", index)


def _within_days(
    days: list[datetime], numbers: list[int] | None, column: Column, minute: Column | None
) -> tuple[list[datetime], timedelta | None]:
    """Times from dates and the numbers of their periods, and the step if the numbering tells it."""
    if numbers is None:
        numbers = [number for _, rows in groupby(days) for number, _ in enumerate(rows, 1)]
        if max(numbers) not in _PERIODS_IN_A_DAY:
            index = numbers.index(2) if 2 in numbers else len(days) - 1
            column.fail(f"{days[index]:%Y-%m-%d} is repeated, and no column gives the hour.", index)
    if len(set(days)) > 1 and all(late == early + 1 for early, late in pairwise(numbers)):
        starts = dict(zip(days[::-1], numbers[::-1]))
        numbers = [number - starts[day] + 1 for day, number in zip(days, numbers)]
    base = 0 if min(numbers) == 0 else 1
    span = max(numbers) - base + 1
    per_day = next((usual for usual in _PERIODS_IN_A_DAY if span <= usual * 25 // 24), None)
    if per_day is None or (span > 25 and "hour" in column.title.lower() and "half" not in column.title.lower()):
        column.fail(f"a day has no period {max(numbers)}.", numbers.index(max(numbers)))
    if minute is not None:
        return [day + (n - base) * HOUR + m * HOUR / 60 for day, n, m in zip(days, numbers, _numbers(minute))], None
    if span == 1 and len(days) > 1:
        return days, None
    if span < 23 and "settlement" in words(column.title):  # Britain's are half hours, which a short table cannot show.
        per_day = 48
    step = DAY / per_day
    if abs(span - per_day) > per_day // 24 and not re.search(r"hour|^h[er]?$", column.title.lower()):
        column.warn(f"counts {span} periods in a day, taken to last {minutes(step):g} minutes each.")
    return [day + (number - base) * step for day, number in zip(days, numbers)], step
