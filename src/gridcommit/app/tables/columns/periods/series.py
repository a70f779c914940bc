"""A table with a row for each period."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from gridcommit.app.intake.limits import Limits
from gridcommit.app.tables.cells.sheet import Sheet, quote
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.periods.clock import show
from gridcommit.app.tables.columns.periods.layouts import series_table
from gridcommit.app.tables.columns.periods.timecolumns import split_columns
from gridcommit.app.tables.columns.periods.timeline import Timeline, read_timeline
from gridcommit.app.tables.columns.table import Table
from gridcommit.app.tables.spelling.headers import free_header
from gridcommit.app.tables.spelling.measures import POWER, names_a_unit


@dataclass
class Series:
    table: Table
    timeline: Timeline
    columns: list[Column]
    """Those that do not say when."""


def read_series(
    sheet: Sheet, is_known: Callable[[str], bool], limits: Limits | None = None, ends: bool = False
) -> Series:
    """`ends` tells that demand's stamps were found to end their periods, as this table's then likely do."""
    table = series_table(sheet, is_known)
    if limits and len(table) > limits.max_periods:
        sheet.fail(f"it has {len(table):,} periods; the limit is {limits.max_periods:,}.")
    when, columns = split_columns(table)
    rows = [cell.row for cell in table.columns[0].cells]
    if len(table.columns) == 1 and rows[-1] - rows[0] >= len(rows):
        sheet.warn("empty rows among the values were skipped. If they are missing values, fill them in.")
    return Series(table, read_timeline(when, len(table), ends), columns)


def aligned(series: Series, demand: Timeline) -> Series:
    """The part of another series that covers the periods of demand."""
    own, sheet, first = series.timeline, series.table.sheet, 0
    if own.period_minutes and own.period_minutes != demand.hours * 60:
        sheet.fail(f"its periods last {own.period_minutes:g} minutes, but those of demand {demand.hours * 60:g}.")
    if own.times and demand.times:
        times, start = own.times, demand.times[0]
        if times[0].tzinfo is None or start.tzinfo is None:
            times, start = [time.replace(tzinfo=None) for time in times], start.replace(tzinfo=None)
        if start not in times or len(own) - (first := times.index(start)) < len(demand):
            spans = [f"{show(line[0])} to {show(line[-1])}" for line in (own.times, demand.times)]
            sheet.fail(f"it runs from {spans[0]}, which does not cover demand's {spans[1]}.")
        if len(own) > len(demand):
            sheet.warn(f"only the {len(demand)} periods that demand covers were used.", Gravity.ASIDE)
    elif len(own) != len(demand):
        sheet.fail(f"it has {len(own)} periods, but demand has {len(demand)}.")
    columns = [replace(column, cells=column.cells[first : first + len(demand)]) for column in series.columns]
    return Series(series.table, demand, columns)


def settle_unit(series: Series, column: Column, title: str | None = None) -> None:
    """From the column's header, else the header above it, else the table's title."""
    header = free_header(column.title if title is None else title)
    column.measure = column.measure or header.measure or free_header(column.group).measure
    if column.measure is None and names_a_unit(header.remark):
        column.fail(
            f"the unit {quote(header.remark)} is not known. Give MW, kW, GW or MWh: {column.flag_for('NAME (MW)')}."
        )
    if column.measure is None and series.table.power:
        column.measure = series.table.power
        column.warn("was read in the unit that the title states.")


def amounts(
    series: Series, column: Column, capacity: Sequence[float] | None = None, default: float | None = None
) -> list[float]:
    """A column in MW. A share is taken of `capacity`, and an empty cell is refused unless there is a `default`."""
    settle_unit(series, column)
    hours, values = series.timeline.hours, []
    if column.measure and column.measure.dimension.time and hours != 1:
        column.sheet.warn(f"energy in each period of {hours * 60:g} minutes was turned into MW.", Gravity.ASIDE)
    if all(column.filled) and (plain := column.as_they_are(POWER)):
        return plain
    for index, cell in enumerate(column.cells):
        value = column.amount(
            index, POWER, {"per_period": 1 / hours, "capacity": capacity[index] if capacity else None}
        )
        if value is None and default is None:
            column.fail(f"{quote(cell.text)} is not a number." if cell.text else "the value is missing.", index)
        values.append(value if value is not None else default or 0.0)
    return values
