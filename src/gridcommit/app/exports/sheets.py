"""The two shapes of sheet in a schedule's workbook."""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

from gridcommit.app.exports.cells import MOST_COLUMNS
from gridcommit.app.exports.labels import period_times
from gridcommit.app.exports.workbook import Row, Workbook
from gridcommit.schema.problem import Problem

NAME_WIDTH = 24
AMOUNT = "#,##0.00"
Series = tuple[Sequence[str | None], list[float] | list[int]]
"""Its labels, and a value for each period."""


class Sheets:
    def __init__(self, problem: Problem) -> None:
        self.book, self._times = Workbook(), period_times(problem)
        self._periods = [f"{time:%Y-%m-%d %H:%M}" for time in self._times or ()] or [*map(str, range(problem.periods))]

    def time(self, period: int) -> datetime | None:
        return self._times[period] if self._times else None

    def across(self, name: str, labels: list[str], series: Sequence[Series], number_format: str = AMOUNT) -> list[Any]:
        """A column for each period. Periods past a sheet's limit run on in "name from 16383", and so on."""
        width, room = 16 if self._times else 9 if number_format == AMOUNT else 4, MOST_COLUMNS - len(labels)
        return [
            self.book.add_sheet(
                f"{name} from {first}" if first else name,
                [*labels, *self._periods[first : first + room]],
                ([*names, values[first : first + room]] for names, values in series),
                widths=[*[NAME_WIDTH] * len(labels), *[width] * room],
                number_format=number_format,
                labels=len(labels),
            )
            for first in range(0, len(self._periods), room)
        ]

    def down(self, name: str, header: list[str], rows: Iterable[Row], labels: int = 1) -> None:
        """A row for each thing."""
        widths = [NAME_WIDTH, *(17 if title == "time" else max(len(title) + 2, 12) for title in header[1:])]
        self.book.add_sheet(name, header, rows, widths=widths, number_format=AMOUNT, labels=labels)
