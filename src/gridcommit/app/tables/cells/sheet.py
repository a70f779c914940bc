"""A grid of cells that remembers where each came from, whatever kind of file held it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, NoReturn

from openpyxl.utils import get_column_letter

from gridcommit.app.intake.errors import Fault, InputError

MAX_CELLS = 2_000_000
Value = str | float | None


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
    field: str
    """The form field that held the file."""
    file: str
    warnings: list[str]
    """Shared by all the sheets of one form."""
    name: str | None = None
    rows: Sequence[list[Cell]] = ()
    """Equally long, without the empty rows and columns."""
    separator: str | None = None
    """What parted the cells of a text file."""

    def filled(self, lines: Iterable[tuple[int, Sequence[Value]]]) -> "Sheet":
        """This sheet with the values of some numbered lines."""
        kept = [(number, line) for number, line in lines if any(value is not None for value in line)]
        used = sorted({column for _, line in kept for column, value in enumerate(line) if value is not None})
        if len(kept) * len(used) > MAX_CELLS:
            self.fail_size()
        rows = [[Cell(line[at] if at < len(line) else None, number, at + 1) for at in used] for number, line in kept]
        return replace(self, rows=rows)

    def transposed(self) -> "Sheet":
        rows = [list(cells) for cells in zip(*self.rows) if any(cell.value is not None for cell in cells)]
        return replace(self, rows=rows)

    def where(self, cell: Cell | None = None) -> str:
        parts = [self.file] if self.name is None else [self.file, f"sheet {quote(self.name)}"]
        if cell is not None:
            letter = get_column_letter(cell.column) if cell.column <= 16_384 else cell.column
            parts += [f"row {cell.row}", f"column {letter}"]
        return ", ".join(parts)

    def warn(self, text: str) -> None:
        self.warnings.append(f"{self.where()}: {text}")

    def fail(self, reason: str, cell: Cell | None = None) -> NoReturn:
        raise InputError([Fault(f"{self.where(cell)}: {reason}", f"/{self.field}")])

    def fail_size(self) -> NoReturn:
        self.fail(f"more than {MAX_CELLS:,} cells, which is the limit for a file.")


def quote(text: str) -> str:
    """Someone's text inside a message, which never echoes much of it."""
    text = " ".join(text.replace("\0", "").split())
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def listing(texts: Iterable[str], most: int = 8) -> str:
    """As in `"a", "b" and 3 more`."""
    given = list(texts)
    return ", ".join(map(quote, given[:most])) + (f" and {len(given) - most} more" if len(given) > most else "")
