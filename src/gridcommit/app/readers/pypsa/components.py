"""The rows of a network's tables, each with its own series."""

import math
from collections.abc import Iterator
from typing import Any

from gridcommit.app.intake.errors import shorten
from gridcommit.app.intake.wording import show
from gridcommit.app.readers.mapping.conversion import Conversion
from gridcommit.app.readers.mapping.notes import Origin, listing
from gridcommit.app.readers.mapping.record import LARGEST, Record
from gridcommit.app.readers.mapping.series import Series, is_zero, varies
from gridcommit.app.readers.pypsa.containers.tables import Tables, label

TRUTHS = {"true": 1.0, "false": 0.0}
ROW_VALUES = 20  # what a row weighs against the limit on size


class Component(Record):
    """Its cells may be text, as in a CSV file. An empty one takes PyPSA's default."""

    def text(self, key: str, default: str | None = None) -> str:
        return label(self.require(key, default))

    def as_number(self, key: str, value: Any) -> float:
        if isinstance(value, str):
            try:
                value = TRUTHS[value.lower()] if value.lower() in TRUTHS else float(value)
            except ValueError:
                self.refuse(f"`{key}` must be a number, but is {show(value)}")
        if isinstance(value, float) and abs(value) <= LARGEST:
            return value
        return super().as_number(key, value)

    def as_series(self, key: str, value: Any) -> Series:
        series = super().as_series(key, value)
        return series[0] if isinstance(series, list) and not varies(series) else series

    def with_gaps(self, key: str, gap: Series) -> Series:
        """A series in which an empty cell stands for `gap`."""
        value = self.get(key, gap)
        if isinstance(value, list) and len(value) == self.conversion.periods:
            gaps = gap if isinstance(gap, list) else [gap] * len(value)
            value = [fill if is_blank(cell) else cell for cell, fill in zip(value, gaps)]
        return self.as_series(key, value)

    def lacks_any(self, *keys: str) -> None:
        """Attributes that do nothing while they are 0 or false."""
        for key in keys:
            if not is_zero(self.series(key, 0)):
                self.lacks(f"`{key}`")


def is_blank(cell: Any) -> bool:
    return cell in ("", "nan", "NaN") or (isinstance(cell, float) and math.isnan(cell))


def components(conversion: Conversion, tables: Tables, name: str, kind: str) -> Iterator[Component]:
    """The active rows of the table `name`. Once all are done with, the attributes that none of them used are noted."""
    unused: dict[str, bool] = {}
    for row, values in _rows(conversion, tables, name).items():
        component = Component(conversion, Origin(kind, row), values)
        if not component.number("active", True):
            component.leave_out("`active` is false")
            continue
        yield component
        unread = set(component.unread())
        unused |= {key: unused.get(key, True) and key in unread for key in values}
    if keys := [f"`{key}`" for key, idle in unused.items() if idle]:
        conversion.ignored.add(
            Origin(name.replace("_", " ")), f"ignored {listing(keys, 20)}, which cannot change the optimum"
        )


def _rows(conversion: Conversion, tables: Tables, name: str) -> dict[str, dict[str, Any]]:
    (_, index), *columns = (tables.get(name) or {"": []}).items()
    conversion.spend(len(index) * ROW_VALUES)
    rows: dict[str, dict[str, Any]] = {}
    for row in map(label, index):
        if row in rows:
            Record(conversion, Origin(name), {}).refuse(f"the name '{shorten(row)}' is used twice")
        rows[row] = {}
    for key, cells in columns:
        if len(cells) != len(rows):
            Record(conversion, Origin(name), {}).refuse(
                f"`{shorten(key)}` has {len(cells):,} values for {len(rows):,} names"
            )
        for values, cell in zip(rows.values(), cells):
            if not is_blank(cell):
                values[key] = cell
    for title, table in tables.items():
        if title.startswith(f"{name}-"):
            for row, cells in list(table.items())[1:]:
                if row in rows:
                    rows[row][title.removeprefix(f"{name}-")] = cells
                else:
                    conversion.differences.add(Origin(f"{title} column", row), f"ignored, as `{name}` has no such name")
    return rows
