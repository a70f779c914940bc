"""A table with a row for each plant, whose columns are matched to keys. It reports whatever was never read."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import cached_property
from typing import Any, NoReturn

from gridcommit.app.intake.errors import MOST_FAULTS, Fault, InputError
from gridcommit.app.tables.cells.sheet import Sheet, listing, quote
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.table import HEADER_SEARCH_ROWS, Table, find_table, is_label
from gridcommit.app.tables.columns.vocabulary import meaning
from gridcommit.app.tables.spelling.headers import readings, squash
from gridcommit.app.tables.spelling.measures import FUEL_PRICE, POWER, Quantity, names_a_unit
from gridcommit.app.tables.spelling.numbers import is_empty
from gridcommit.schema.unit import Unit

NAME_KEYS = ("name", "unique_id", "plant", "id")
_LABEL_KEYS = (*NAME_KEYS, "fuel", "technology")


@dataclass
class Plant:
    """A unit or a renewable as the job will hold it, and where its values came from."""

    keys: dict[str, Any]
    row: "Row | None" = None
    origins: dict[str, Column] = field(default_factory=dict)
    """The column that gave each key. A series has a row of it for each period."""


class Roster:
    def __init__(self, table: Table, period_hours: float) -> None:
        self.table, self.sheet, self.period_hours = table, table.sheet, period_hours
        self.columns: dict[str, Column] = {}
        self.ignored: list[Column] = []
        self.min_optional = False
        self.name_column = table.columns[0]
        self.read: dict[str, set[int]] = defaultdict(set)
        self.notes: dict[str, list[str]] = defaultdict(list)
        for column in table.columns:
            self._match(column)
        if "max_mw" not in self.columns and "capacity" in self.columns:
            self.columns["max_mw"] = self.columns.pop("capacity")
        self.names = self._names()

    def __contains__(self, key: str) -> bool:
        return key in self.columns

    def gives(self, key: str) -> bool:
        return key in self.columns and not self.columns[key].is_blank

    def numbered(self, kind: str) -> list[str]:
        """The numbers of the columns of one kind, in order."""
        numbers = [key.partition(" ")[2] for key in self.columns if key.startswith(f"{kind} ")]
        return sorted(numbers, key=lambda number: (len(number), number))

    def has_header(self, *names: str) -> bool:
        return any(squash(column.title) in names for column in self.table.columns)

    def plants(self, read_row: Callable[["Row"], None]) -> list[Plant]:
        """Reads every row, so that one refusal can list the faults of several."""
        rows = [Row(self, index, name) for index, name in enumerate(self.names)]
        faults: dict[Fault, None] = {}
        for row in rows:
            try:
                read_row(row)
            except InputError as error:
                faults |= dict.fromkeys(error.errors)
                if len(faults) >= MOST_FAULTS:
                    break
        if faults:
            raise InputError(list(faults))
        return [row.plant for row in rows]

    def report(self) -> None:
        for note, names in self.notes.items():
            self.sheet.warn(f"{note} ({'every row' if len(names) == len(self.names) > 1 else listing(names, 5)}).")
        for key, column in self.columns.items():
            unread = [at for at, cell in enumerate(column.cells) if at not in self.read[key] and not is_empty(cell)]
            if unread and not self.read[key]:
                self.ignored.append(column)
            elif unread:
                column.warn(f"was not used for {listing((self.names[at] for at in unread), 5)}.")
        ignored = [column for column in self.ignored if not column.is_blank]
        for column in ignored[:100]:
            if not meaning(column.title) and (
                near := get_close_matches(column.title.lower(), Unit.model_fields, 1, 0.8)
            ):
                column.warn(f"was ignored. Did you mean {near[0]}?")
                ignored.remove(column)
        if ignored:
            titles = (column.title or f"column {column.head.column}, which has no header" for column in ignored)
            self.sheet.warn(f"ignored {listing(titles, 60)}.")
        currencies = {c.measure.currency for c in self.columns.values() if c.measure and c.measure.currency}
        if len(currencies) > 1:
            self.sheet.warn(f"costs are in {' and '.join(sorted(currencies))}, and were added without conversion.")

    def _match(self, column: Column) -> None:
        found = meaning(column.title, column.group)
        if found is None or any(word in found.remark.lower() for word in ("yr", "year", "annual")):
            self.ignored.append(column)
            return
        column.measure = found.measure
        if column.group and not found.measure and found.key not in _LABEL_KEYS:
            column.measure = next((header.measure for header in readings(column.group) if header.measure), None)
        if found.key in self.columns and found.key in _LABEL_KEYS:
            self.ignored.append(column)
            return
        if found.key in self.columns:
            other, key = self.columns[found.key], found.key.replace("letter", "the coefficient")
            column.fail(f"this column and {quote(other.title)} both give {key}. Keep one.")
        if found.remark and found.key not in _LABEL_KEYS and column.has_numbers():
            if (
                names_a_unit(found.remark)
                and not found.measure
                and found.key not in ("status", "must_run", "base_unit")
            ):
                column.fail(f"the unit {quote(found.remark)} is not known. Use one such as MW, h, MW/min or $/MWh.")
            column.warn(f"was read without regard to {quote(found.remark)}.")
        self.columns[found.key] = column

    def _names(self) -> list[str]:
        keys = [
            key
            for key in NAME_KEYS
            if key in self.columns and any(c.value is not None for c in self.columns[key].cells)
        ]
        first = self.table.columns[0]
        if not keys and first in self.ignored and all(map(is_label, first.cells)):
            self.ignored.remove(first)
            self.columns["name"], keys = first, ["name"]
            first.warn("gives the names.")
        if not keys:
            self.sheet.warn(f"no name column, so the rows are named U1 to U{len(self.table)}.")
            return [f"U{index + 1}" for index in range(len(self.table))]
        texts = {key: [cell.text for cell in self.columns[key].cells] for key in keys}
        key = next((key for key in keys if len(set(texts[key])) == len(self.table)), keys[0])
        if key != keys[0]:
            self.columns[key].warn(f"gives the names, as {quote(self.columns[keys[0]].title)} has repeats.")
        self.read[key] = set(range(len(self.table)))
        self.name_column = self.columns[key]
        if "" in texts[key]:
            self.name_column.fail("the name is missing.", texts[key].index(""))
        return texts[key]


def find_roster(sheet: Sheet) -> Table:
    """The table of plants, whether they run down the sheet or, as in many papers, across it."""
    corner = [row[:60] for row in sheet.rows[:HEADER_SEARCH_ROWS]]
    if _most_keys(zip(*(row[:3] for row in corner))) > _most_keys(iter(corner)):
        sheet = sheet.transposed()
    return find_table(sheet, lambda title: meaning(title) is not None)


def _most_keys(lines: Iterator[Any]) -> int:
    found = ({meant.key for cell in line if is_label(cell) and (meant := meaning(cell.text))} for line in lines)
    return max((sum(" " not in key for key in keys) for keys in found), default=0)


class Row:
    def __init__(self, roster: Roster, index: int, name: str) -> None:
        self.roster, self.index, self.name = roster, index, name
        self.plant = Plant({"name": name}, self)
        self.factors: dict[str, float | None] = {"period": roster.period_hours, "per_period": 1 / roster.period_hours}

    def has(self, key: str) -> bool:
        return key in self.roster and not is_empty(self.roster.columns[key].cells[self.index])

    def text(self, key: str) -> str | None:
        return self._take(key).cells[self.index].text if self.has(key) else None

    def flag(self, key: str) -> bool | None:
        return self._take(key).flag(self.index) if self.has(key) else None

    def amount(self, key: str, quantity: Quantity) -> float | None:
        if not self.has(key):
            return None
        column = self._take(key)
        if quantity is POWER and column.measure is None and self.roster.table.power:
            column.measure = self.roster.table.power
            column.warn("was read in the unit that the title states.")
        if column.measure and "fuel_price" in quantity.forms.get(column.measure.dimension, ()):
            self.factors["fuel_price"] = self.fuel_price
        return column.amount(self.index, quantity, self.factors)

    @cached_property
    def fuel_price(self) -> float | None:
        return self.amount("fuel_price", FUEL_PRICE)

    def put(self, key: str, value: object, source: str | None = None) -> None:
        """Sets a key of the plant, unless the value is None. `source` is the column to blame for it."""
        if value is not None:
            self.plant.keys[key] = value
            if (source or key) in self.roster:
                self.plant.origins[key] = self.roster.columns[source or key]

    def note_if_empty(self, key: str, outcome: str) -> None:
        if key in self.roster and not self.has(key) and self.roster.gives(key):
            self.note(f"no value in column {quote(self.roster.columns[key].title)}, so {outcome}")

    def note(self, text: str) -> None:
        """A warning, given once for all the rows that it concerns."""
        if self.roster.notes[text][-1:] != [self.name]:
            self.roster.notes[text].append(self.name)

    def fail(self, key: str, reason: str) -> NoReturn:
        self.roster.columns.get(key, self.roster.table.columns[0]).fail(f"{quote(self.name)}: {reason}", self.index)

    def _take(self, key: str) -> Column:
        self.roster.read[key].add(self.index)
        return self.roster.columns[key]
