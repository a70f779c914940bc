"""A column of a table, and the amounts in it."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import compress
from statistics import median
from typing import Any, NoReturn

from gridcommit.app.intake.errors import Fault, InputError
from gridcommit.app.tables.cells.sheet import Cell, Sheet, letters, quote
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.cells.workbooks.formats import UNCALCULATED
from gridcommit.app.tables.spelling.measures import CONSTANTS, HOURS, Dimension, Measure, Quantity
from gridcommit.app.tables.spelling.numbers import Spelled, duration, flag, is_empty, spelled

_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]?|#+")
_MISSING_FACTOR = {
    "capacity": "is a share, but there is no capacity in MW to take it of",
    "energy": "is a share, but there is no capacity in MWh to take it of",
    "fuel_price": "is an amount of fuel, but there is no fuel price",
}


@dataclass(eq=False)
class Column:
    sheet: Sheet
    title: str
    cells: list[Cell]
    head: Cell
    group: str = ""
    """The heading that spans this column and its neighbours."""
    measure: Measure | None = None
    """The unit of its cells, once the header is understood. A cell may state its own."""
    table_mark: str | None = None
    """The decimal mark that the rest of the table shows."""
    chosen: bool = False
    """Whether the user gave it its title, which no guess then overrules."""
    written: str | None = None
    """Its header in the file, if that is not its title."""

    @property
    def header(self) -> str:
        return self.title if self.written is None else self.written

    @property
    def place(self) -> str:
        """How a mapping names it when it has no header, or shares one."""
        across = len(self.cells) > 1 and self.cells[0].row == self.cells[1].row
        return f"row {self.head.row}" if across else f"column {letters(self.head.column)}"

    def flag_for(self, meaning: str, by_place: bool = False) -> str:
        """What to type to give this column a meaning."""
        usable = 0 < len(self.header) <= 80 and self.header.isprintable() and not set(self.header) & set('"$`!')
        name = self.header if usable and not by_place else f"{self.sheet.part}:{self.place}"
        return f'--column "{name}={meaning}"'

    def where(self, index: int | None = None) -> str:
        cell = self.head if index is None else self.cells[index]
        return self.sheet.where(cell) + (f" ({quote(self.header)[1:-1]})" if self.header else "")

    def fail(self, reason: str, index: int | None = None) -> NoReturn:
        raise InputError([Fault(f"{self.where(index)}: {reason}", f"/{self.sheet.part}")])

    def warn(self, text: str, gravity: Gravity = Gravity.GUESS) -> None:
        subject = f"column {quote(self.header)}" if self.header else f"{self.place}, which has no header,"
        self.sheet.warnings.add(text, gravity, self.sheet.where(), subject)

    @cached_property
    def filled(self) -> list[bool]:
        return [cell.value is not None and (type(cell.value) is float or not is_empty(cell)) for cell in self.cells]

    @cached_property
    def is_blank(self) -> bool:
        return not any(self.filled)

    def has_numbers(self) -> bool:
        return not self.is_blank and any(spelled(cell.value) for cell in self.cells)

    def has_errors(self) -> bool:
        return any(_SPREADSHEET_ERROR.fullmatch(cell.text) for cell in self.cells)

    def bare_numbers(self) -> list[float]:
        """The values that are given without a unit of their own, unconverted."""
        return self._bare_numbers

    @cached_property
    def _bare_numbers(self) -> list[float]:
        values = [cell.value for cell in self.cells if cell.value is not None]
        if len(plain := [v for v in values if type(v) is float and math.isfinite(v)]) == len(values):
            return plain
        numbers = ((at, spelled(cell.value)) for at, cell in enumerate(self.cells))
        return [self._value(at, number) for at, number in numbers if number and not number.measure]

    def flag(self, index: int) -> bool | None:
        cell = self.cells[index]
        if is_empty(cell) or cell.text.lower() in ("free", "auto"):
            return None
        if (answer := flag(cell.text)) is None:
            self.fail(f"{quote(cell.text)} is neither yes nor no. Write true or false, on or off, or 1 or 0.", index)
        return answer

    def as_they_are(self, quantity: Quantity) -> list[Any] | None:
        """The cells' values, if they are all numbers that need no conversion, as most in a workbook are."""
        unit, values = self.measure, [cell.value for cell in self.cells]
        if unit and (unit.scale != 1 or quantity.forms.get(unit.dimension) != ()):
            return None
        return values if all(type(v) is float and math.isfinite(v) for v in compress(values, self.filled)) else None

    def amount(self, index: int, quantity: Quantity, factors: Mapping[str, float | None]) -> float | None:
        """A cell in the quantity's own unit; None if it is empty."""
        cell = self.cells[index]
        if is_empty(cell):
            return None
        number = spelled(cell.value) or (duration(cell.text) if quantity is HOURS else None)
        if number is None:
            self._fail_number(index)
        value, unit = self._value(index, number), number.measure
        if unit is None or (self.measure and unit.scale == 1 and unit.dimension == Dimension(money=1)):
            unit = self.measure
        if unit is None:
            return value
        if not quantity.accepts(unit):
            if unit is number.measure:
                self.fail(f"the unit of {quote(cell.text)} is not {quantity.unit}.", index)
            advice = f"Say what it is with {self.flag_for('KEY (UNIT)')}, or drop it with {self.flag_for('ignore')}."
            self.fail(f"the unit of {quote(self.title)} is not {quantity.unit}. {advice}")
        scale = unit.scale
        for name in quantity.forms[unit.dimension]:
            if (factor := CONSTANTS.get(name) or factors.get(name)) is None:
                if value == 0:
                    return 0.0
                self.fail(f"{quote(cell.text)} {_MISSING_FACTOR.get(name, 'cannot be converted')}.", index)
            scale *= factor
        return value if scale == 1 else tidy(value * scale)

    def _fail_number(self, index: int) -> NoReturn:
        text = self.cells[index].text
        if text == UNCALCULATED:
            self.fail("a formula without a stored result. Open the workbook and save it again.", index)
        if _SPREADSHEET_ERROR.fullmatch(text):
            self.fail(f"the cell shows the spreadsheet error {quote(text)}.", index)
        self.fail(f"{quote(text)} is not a number.", index)

    def _value(self, index: int, number: Spelled) -> float:
        value = number.with_comma if number.ambiguous and self._mark == "," else number.likely
        if value is None or not math.isfinite(value):
            self._fail_number(index)
        return value

    @cached_property
    def _mark(self) -> str:
        """The decimal mark for spellings such as 1,100 and 1.100, which could have either."""
        numbers = {at: number for at, cell in enumerate(self.cells) if (number := spelled(cell.value))}
        proven = {number.mark for number in numbers.values() if number.mark}
        if len(proven) == 1:
            return proven.pop()
        index, doubtful = next((at, number) for at, number in numbers.items() if number.ambiguous)
        text = self.cells[index].text
        written, other = (",", ".") if "," in text else (".", ",")
        small, large = sorted((abs(doubtful.likely), abs(doubtful.with_comma or 0)))
        plain = [abs(number.likely) for number in numbers.values() if not number.ambiguous and number.likely]
        # Beside 700 and 950, 1.100 is eleven hundred; and a writer who groups thousands never writes 1100.
        # Nor does one who writes 60 write 9 as 9.000.
        padded = any(self.cells[at].text.endswith("00") for at, number in numbers.items() if number.ambiguous)
        grouped = bool(plain) and max(plain) < 1000 and (padded or median(plain) ** 2 > small * large)
        if not proven and self.table_mark and not (grouped and self.table_mark == written):
            return self.table_mark
        if proven or self.table_mark == ",":
            mark = None
        else:
            mark = self.table_mark or _guess_mark(written, other, self.sheet.separator, plain, grouped)
        if mark is None:
            self.fail(f"{quote(text)} could be {small:g} or {large:g}. Write it without a thousands separator, "
                      "or with other than three decimals.", index)  # fmt: skip
        if (mark, written) != (".", ".") or grouped:
            self.warn(f"has {quote(text)}, which was read as {small if mark == written else large:g}.")
        return mark


def _guess_mark(written: str, other: str, separator: str | None, plain: list[float], grouped: bool) -> str | None:
    if grouped:
        return None if (written, separator) == (".", ",") else other
    if separator == ",":
        return "."
    if plain and written == ".":
        return written
    # Spreadsheets part cells with semicolons where the decimal mark is a comma.
    return written if (written == ",") == (separator == ";") else None


def tidy(value: float) -> float:
    """Without the noise that a conversion leaves in the last digits."""
    return float(f"{value:.13g}")
