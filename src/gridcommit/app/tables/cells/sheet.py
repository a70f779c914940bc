"""A grid of cells that remembers where each came from, whatever kind of file held it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import repeat
from typing import NamedTuple, NoReturn

from gridcommit.app.intake.errors import Fault, InputError
from gridcommit.app.tables.cells.mapping import ColumnMap
from gridcommit.app.tables.cells.warnings import Gravity, Warnings

MAX_CELLS = 2_000_000
Value = str | float | None
Line = tuple[int, list[Value]]
"""A row's number, and its values from column A on."""


class Cell(NamedTuple):
    value: Value
    row: int
    column: int

    @property
    def text(self) -> str:
        if isinstance(self.value, float):
            return f"{self.value:.15g}"
        return self.value or ""


@dataclass(frozen=True)
class Sheet:
    part: str
    """The table that it holds, such as units; until that is known, the form field that held the file."""
    file: str
    warnings: Warnings = field(default_factory=Warnings)
    mapping: ColumnMap = field(default_factory=ColumnMap)
    """Like the warnings, shared by all the sheets of one form."""
    most_cells: int = MAX_CELLS
    name: str | None = None
    rows: Sequence[list[Cell]] = ()
    """Equally long, without the empty rows and columns."""
    separator: str | None = None
    """What parted the cells of a text file."""

    def filled(self, lines: Iterable[tuple[int, Sequence[Value]]]) -> "Sheet":
        """This sheet with the values of some numbered lines."""
        kept = [(number, line) for number, line in lines if line.count(None) < len(line)]
        full = max((len(line) for _, line in kept if None not in line), default=0)
        further = {at for _, line in kept for at, value in enumerate(line[full:], full + 1) if value is not None}
        used = [*range(1, full + 1), *sorted(further)]
        if len(kept) * len(used) > self.most_cells:
            self.fail_size()
        rows = []
        for number, line in kept:
            whole = len(line) == len(used) == used[-1]
            values = line if whole else [line[column - 1] if column <= len(line) else None for column in used]
            # A named tuple's own constructor is written in Python, and takes twice as long.
            rows.append(list(map(tuple.__new__, repeat(Cell), zip(values, repeat(number), used))))
        return replace(self, rows=rows)

    def transposed(self) -> "Sheet":
        rows = [list(cells) for cells in zip(*self.rows) if any(cell.value is not None for cell in cells)]
        return replace(self, rows=rows)

    def where(self, cell: Cell | None = None) -> str:
        parts = [self.file] if self.name is None else [self.file, f"sheet {quote(self.name)}"]
        if cell is not None:
            parts += [f"row {cell.row}", f"column {letters(cell.column)}"]
        return ", ".join(parts)

    def warn(self, text: str, gravity: Gravity = Gravity.GUESS) -> None:
        self.warnings.add(text, gravity, self.where())

    def fail(self, reason: str, cell: Cell | None = None) -> NoReturn:
        raise InputError([Fault(f"{self.where(cell)}: {reason}", f"/{self.part}")])

    def fail_size(self) -> NoReturn:
        self.fail(f"more than {self.most_cells:,} cells, which is the limit for a file.")


def letters(column: int) -> str:
    """A column's name in a spreadsheet: 1 is A, and 27 is AA."""
    rest, last = divmod(column - 1, 26)
    return (letters(rest) if rest > 0 else "") + chr(ord("A") + last)


def quote(text: str) -> str:
    """Someone's text inside a message, which never echoes much of it."""
    text = " ".join(text.replace("\0", "").split())
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def listing(texts: Iterable[str], most: int = 8) -> str:
    """As in `"a", "b" and 3 more`."""
    given = list(texts)
    return ", ".join(map(quote, given[:most])) + (f" and {len(given) - most} more" if len(given) > most else "")
