"""A table with a row for each plant, whose columns are matched to keys."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from difflib import get_close_matches
from functools import cached_property
from typing import Any

from gridcommit.app.tables.cells.sheet import Sheet, listing, quote
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.body import is_label
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.row import Row
from gridcommit.app.tables.columns.table import HEADER_SEARCH_ROWS, Table, find_table
from gridcommit.app.tables.columns.vocabulary import UNITS, Vocabulary
from gridcommit.app.tables.spelling.headers import readings, squash
from gridcommit.app.tables.spelling.measures import known, names_a_unit
from gridcommit.schema.unit import Unit

NAME_KEYS = ("name", "unique_id", "plant", "id")
_LABEL_KEYS = (*NAME_KEYS, "fuel", "technology", "bus")


class Roster:
    def __init__(
        self,
        table: Table,
        period_hours: float,
        vocabulary: Vocabulary = UNITS,
        keys: Collection[str] = (),
        foreign: Collection[Column] = (),
    ) -> None:
        """`keys` are the contract's own for this table. The `foreign` columns are not what their headers suggest."""
        self.table, self.sheet, self.period_hours = table, table.sheet, period_hours
        self.vocabulary, self.keys = vocabulary, keys or Unit.model_fields
        self.columns: dict[str, Column] = {}
        self.ignored: list[Column] = []
        self.dialect: str | None = None
        """The tool whose conventions the table follows."""
        self.name_column = table.columns[0]
        self.read: dict[str, set[int]] = defaultdict(set)
        self.unconverted: dict[str, list[float] | None] = {}
        self.passed: dict[str, set[int]] = defaultdict(set)
        self.notes: dict[tuple[str, Gravity], dict[str, None]] = defaultdict(dict)
        for column in sorted(table.columns, key=lambda column: not column.chosen):
            if column in foreign:
                self.ignored.append(column)
            else:
                self._match(column)
        self.tags = [key for key in self.columns if key.startswith("tag ")]

    def __contains__(self, key: str) -> bool:
        return key in self.columns

    def gives(self, key: str) -> bool:
        return key in self.columns and not self.columns[key].is_blank

    def numbered(self, kind: str) -> list[str]:
        """The numbers of the columns of one kind, in order."""
        numbers = [key.partition(" ")[2] for key in self.columns if key.startswith(f"{kind} ")]
        return sorted(numbers, key=lambda number: (len(number), number))

    @cached_property
    def has_numbered(self) -> bool:
        return any(key.startswith(("point_", "tier_")) and self.gives(key) for key in self.columns)

    def headed(self, *names: str) -> Column | None:
        """The column whose whole header is one of these, in lower case and without punctuation."""
        return next((column for column in self.table.columns if squash(column.title) in names), None)

    def assign(self, key: str, column: Column, unit: str | None = None) -> None:
        """Gives a column another key, unless the user has chosen it or a column for that key."""
        if column.chosen or (key in self.columns and self.columns[key].chosen):
            return
        self.drop(column)
        self.ignored.remove(column)
        if key in self.columns:
            self.ignored.append(self.columns[key])
        self.columns[key], column.measure = column, known(unit) if unit else column.measure

    def drop(self, column: Column) -> None:
        for key in [key for key, each in self.columns.items() if each is column]:
            del self.columns[key]
        self.ignored += [column] * (column not in self.ignored)

    def find_bus(self) -> None:
        """In a zonal model, a plant's zone is its bus."""
        if "bus" not in self.columns and (zone := self.headed("zone", "region", "area")):
            self.assign("bus", zone)
            zone.warn("gives the buses.")

    def rows(self) -> list[Row]:
        """To be called once the columns are settled."""
        keys, shapes = list(self.columns), {}
        filled = list(zip(*(column.filled for column in self.columns.values()))) or [()] * len(self.table)
        for shape in set(filled):
            shapes[shape] = frozenset(key for key, has in zip(keys, shape) if has)
        return [Row(self, index, name, shapes[shape]) for index, (name, shape) in enumerate(zip(self.names, filled))]

    def _match(self, column: Column) -> None:
        found = self.vocabulary.meaning(column.title, column.group)
        if found is None and column.chosen:
            near = get_close_matches(column.title.lower(), self.keys, 3, 0.5) or list(self.keys)[:8]
            column.fail(f"it is mapped to {quote(column.title)}, which is no key of this table. Try {listing(near)}.")
        if (
            found is None
            or found.key == "build_limit"
            or any(word in found.remark.lower() for word in ("yr", "year", "annual"))
        ):
            self.ignored.append(column)
            return
        column.measure = found.measure
        if column.group and not found.measure and found.key not in _LABEL_KEYS:
            column.measure = next((header.measure for header in readings(column.group) if header.measure), None)
        if other := self.columns.get(found.key):
            if found.key in _LABEL_KEYS or other.chosen > column.chosen:
                self.ignored.append(column)
                return
            key = found.key.replace("letter", "the coefficient")
            flag = column.flag_for("ignore", by_place=column.header == other.header)
            column.fail(f"this column and {quote(other.header)} both give {key}. Keep one: {flag}.")
        if found.remark and found.key not in _LABEL_KEYS and column.has_numbers():
            if (
                names_a_unit(found.remark)
                and not found.measure
                and found.key not in ("status", "must_run", "base_unit", "kind")
            ):
                column.fail(
                    f"the unit {quote(found.remark)} is not known. Give one such as MW, h, MW/min or $/MWh: "
                    f"{column.flag_for(f'{found.key} (UNIT)')}."
                )
            column.warn(f"was read without regard to {quote(found.remark)}.")
        self.columns[found.key] = column

    @cached_property
    def names(self) -> list[str]:
        keys = [
            key
            for key in NAME_KEYS
            if key in self.columns and any(c.value is not None for c in self.columns[key].cells)
        ]
        keys.sort(key=lambda key: not self.columns[key].chosen)
        first = self.table.columns[0]
        if not keys and first in self.ignored and all(map(is_label, first.cells)):
            self.ignored.remove(first)
            self.columns["name"], keys = first, ["name"]
            first.warn("gives the names.")
        if not keys:
            letter = self.sheet.part[0].upper() if self.sheet.part != "links" else "DC"
            self.sheet.warn(f"no name column, so the rows are named {letter}1 to {letter}{len(self.table)}.")
            return [f"{letter}{index + 1}" for index in range(len(self.table))]
        texts = {key: [cell.text for cell in self.columns[key].cells] for key in keys}
        key = next((key for key in keys if len(set(texts[key])) == len(self.table)), keys[0])
        if key != keys[0]:
            self.columns[key].warn(f"gives the names, as {quote(self.columns[keys[0]].title)} has repeats.")
        self.read[key] = set(range(len(self.table)))
        self.name_column = self.columns[key]
        if "" in texts[key]:
            self.name_column.fail("the name is missing.", texts[key].index(""))
        return texts[key]


def find_roster(sheet: Sheet, vocabulary: Vocabulary = UNITS, keys: Collection[str] = ()) -> Table:
    """The table of plants, whether they run down the sheet or, as in many papers, across it."""
    corner = [row[:60] for row in sheet.rows[:HEADER_SEARCH_ROWS]]
    plain = corner and all(cell.text in keys for cell in corner[0][:2])
    if not plain and _most_keys(zip(*(row[:3] for row in corner)), vocabulary) > _most_keys(iter(corner), vocabulary):
        sheet = sheet.transposed()
    return find_table(sheet, lambda title: vocabulary.meaning(title) is not None, keys)


def _most_keys(lines: Iterator[Any], vocabulary: Vocabulary) -> int:
    found = ({m.key for cell in line if is_label(cell) and (m := vocabulary.meaning(cell.text))} for line in lines)
    return max((sum(" " not in key for key in keys) for keys in found), default=0)
