"""A workbook of any format, whose sheets are read only when asked for."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Protocol

from gridcommit.app.intake.errors import InputError
from gridcommit.app.tables.cells.sheet import Line, Sheet
from gridcommit.app.tables.cells.workbooks.archive import SAVE_AGAIN, open_archive
from gridcommit.app.tables.cells.workbooks.ods import Ods
from gridcommit.app.tables.cells.workbooks.xls import Xls
from gridcommit.app.tables.cells.workbooks.xlsx import Xlsx

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


class Format(Protocol):
    shown: dict[str, bool]
    """Whether each sheet is visible."""

    def lines(self, blank: Sheet) -> Iterable[Line]: ...


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND))


class Book:
    def __init__(self, blank: Sheet, content: bytes) -> None:
        self.blank, self._cells = blank, 0
        with _damage(blank, "this is not an XLSX, XLS or ODS workbook, or it is damaged or has a password."):
            self._format = _open(blank, content)
        self.names = list(self._format.shown)
        self.visible = [name for name, shown in self._format.shown.items() if shown]
        self._sheets: dict[str, Sheet] = {}

    def sheet(self, name: str) -> Sheet:
        if name not in self._sheets:
            blank = replace(self.blank, name=name)
            with _damage(blank, "the sheet is damaged."):
                lines = list(self._counted(blank))
            self._sheets[name] = blank.filled(lines)
        return self._sheets[name]

    def _counted(self, blank: Sheet) -> Iterator[Line]:
        for line in self._format.lines(blank):
            self._cells += len(line[1])
            if self._cells > blank.most_cells:
                blank.fail_size()
            yield line


def _open(blank: Sheet, content: bytes) -> Format:
    if content.startswith(_COMPOUND):
        return Xls(content)
    archive = open_archive(blank, content)
    return Ods(blank, archive) if "content.xml" in archive.namelist() else Xlsx(archive)


@contextmanager
def _damage(blank: Sheet, reason: str) -> Iterator[None]:
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception:  # A damaged part raises whatever zlib, expat, xlrd or a conversion does.
        blank.fail(f"{reason} {SAVE_AGAIN}")
