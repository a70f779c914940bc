"""A row of a roster, and the part of the problem that is read from it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NoReturn

from gridcommit.app.intake.errors import MOST_FAULTS, Fault, InputError
from gridcommit.app.tables.cells.sheet import quote
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.spelling.measures import FUEL_PRICE, POWER, Quantity

if TYPE_CHECKING:
    from gridcommit.app.tables.columns.roster import Roster

_NO_LIMIT = ("inf", "+inf", "infinity", "∞", "unlimited", "no limit")


@dataclass(eq=False)
class Part:
    """A plant, a line or another named thing as the job will hold it, and where its values came from."""

    keys: dict[str, Any]
    row: "Row | None" = None
    origins: dict[str, Column] = field(default_factory=dict)
    """The column that gave each series, with a cell for each period."""
    sources: dict[str, str] = field(default_factory=dict)
    """The key of the roster's column that gave each other value, where it is not the value's own."""

    @property
    def name(self) -> str:
        return str(self.keys["name"])

    def where(self, key: str, period: int | None = None) -> str | None:
        if key in self.origins or self.row is None:
            column = self.origins.get(key) or next(iter(self.origins.values()), None)
            if column is None:
                return None
            return column.where(period if period is not None and period < len(column.cells) else None)
        roster = self.row.roster
        return roster.columns.get(self.sources.get(key, key), roster.name_column).where(self.row.index)


class Row:
    def __init__(self, roster: "Roster", index: int, name: str, given: frozenset[str]) -> None:
        self.roster, self.index, self.name, self.given = roster, index, name, given
        self.has: Callable[[str], bool] = given.__contains__
        self.part = Part({"name": name}, self)
        self.factors: dict[str, float | None] = {"period": roster.period_hours, "per_period": 1 / roster.period_hours}
        self.lenient = False
        """Whether it may go without a minimum and a running cost, as wind does."""

    def peek(self, key: str) -> str:
        """A cell's text, which does not count as used."""
        return self.roster.columns[key].cells[self.index].text if key in self.given else ""

    def text(self, key: str) -> str | None:
        return self._take(key).cells[self.index].text if key in self.given else None

    def reference(self, key: str) -> str | None:
        """Another part's name, which may be a word such as NA that elsewhere means no value."""
        return (self._take(key).cells[self.index].text or None) if key in self.roster.columns else None

    def flag(self, key: str) -> bool | None:
        return self._take(key).flag(self.index) if key in self.given else None

    def amount(self, key: str, quantity: Quantity) -> float | None:
        if key not in self.given:
            return None
        roster = self.roster
        roster.read[key].add(self.index)
        if values := roster.unconverted.get(key):
            return values[self.index]
        column = roster.columns[key]
        if column.measure is None:
            if quantity is POWER and self.roster.table.power:
                column.measure = self.roster.table.power
                column.warn("was read in the unit that the title states.")
        elif "fuel_price" in quantity.forms.get(column.measure.dimension, ()):
            self.factors["fuel_price"] = self.fuel_price
        if key not in roster.unconverted:
            roster.unconverted[key] = column.as_they_are(quantity)
        return column.amount(self.index, quantity, self.factors)

    def limit(self, key: str, quantity: Quantity) -> float | None:
        """An amount, or None where the cell says that there is no limit."""
        if key not in self.given:
            return None
        value = self._take(key).cells[self.index].value
        return None if isinstance(value, str) and value.lower() in _NO_LIMIT else self.amount(key, quantity)

    @cached_property
    def fuel_price(self) -> float | None:
        return self.amount("fuel_price", FUEL_PRICE)

    def put(self, key: str, value: object, source: str | None = None) -> None:
        """Sets a key of the part, unless the value is None. `source` is the column to blame for it."""
        if value is not None:
            self.part.keys[key] = value
            if source:
                self.part.sources[key] = source

    def put_labels(self) -> None:
        self.put("fuel", self.text(source := "fuel" if "fuel" in self.roster.columns else "technology"), source)
        self.put_tags()

    def put_tags(self) -> None:
        if self.roster.tags:
            self.put("tags", {key[4:]: text for key in self.roster.tags if (text := self.text(key))} or None)

    def pass_over(self) -> None:
        """Counts the cells that are still unused as used, for a row that is accounted for otherwise."""
        for key in self.given:
            self.roster.passed[key].add(self.index)

    def note_if_empty(self, key: str, outcome: str) -> None:
        if key not in self.given and not self.lenient and self.roster.gives(key):
            self.note(f"no value in column {quote(self.roster.columns[key].header)}, so {outcome}")

    def note(self, text: str, gravity: Gravity = Gravity.GUESS) -> None:
        """A warning, given once for all the rows that it concerns."""
        self.roster.notes[text, gravity][self.name] = None

    def fail(self, key: str, reason: str) -> NoReturn:
        self.roster.columns.get(key, self.roster.name_column).fail(f"{quote(self.name)}: {reason}", self.index)

    def _take(self, key: str) -> Column:
        self.roster.read[key].add(self.index)
        return self.roster.columns[key]


def read_rows(rows: Iterable[Row], read: Callable[[Row], None]) -> list[Part]:
    """Reads every row, so that one refusal can list the faults of several."""
    parts = []
    faults: dict[Fault, None] = {}
    for row in rows:
        try:
            read(row)
            parts.append(row.part)
        except InputError as error:
            faults |= dict.fromkeys(error.errors)
            if len(faults) >= MOST_FAULTS:
                break
    if faults:
        raise InputError(list(faults))
    return parts
