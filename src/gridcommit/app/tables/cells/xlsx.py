"""Workbooks: the values that their sheets show."""

import io
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import cached_property
from typing import Any

import openpyxl

from gridcommit.app.intake.errors import InputError
from gridcommit.app.tables.cells.sheet import MAX_CELLS, Sheet, Value

MAX_UNPACKED_BYTES = 64 * 2**20
UNCALCULATED = "#UNCALCULATED"
_MAX_PARTS = 2_000
# Formatted but empty cells cost little each, yet a sheet can claim billions of them.
_MAX_VISITS = 10 * MAX_CELLS
_SAVE_AGAIN = "Save it as XLSX, without a password, or as CSV."


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


class Book:
    """A workbook whose sheets are read only when asked for."""

    def __init__(self, blank: Sheet, content: bytes) -> None:
        self.blank, self._content = blank, content
        self._cells = self._visits = 0
        self._check_archive()
        self._written = self._open(data_only=False)
        self.names: list[str] = [sheet.title for sheet in self._written.worksheets]
        self.visible: list[str] = [sheet.title for sheet in self._written.worksheets if sheet.sheet_state == "visible"]

    def sheet(self, name: str) -> Sheet:
        blank = replace(self.blank, name=name)
        try:
            lines, formulas = self._lines(blank)
            if formulas:
                self._fill_results(blank, lines, formulas)
        except (InputError, MemoryError):
            raise
        except Exception:  # openpyxl raises whatever its parsers do.
            blank.fail(f"the sheet is damaged. {_SAVE_AGAIN}")
        return blank.filled(lines.items())

    def _check_archive(self) -> None:
        if not self._content.startswith(b"PK"):
            self.blank.fail(f"this is an old XLS workbook, or one with a password. {_SAVE_AGAIN}")
        try:
            parts = zipfile.ZipFile(io.BytesIO(self._content)).infolist()
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            self.blank.fail(f"the workbook is damaged or cut short. {_SAVE_AGAIN}")
        # zipfile stops at a part's declared size, so a part that understates it cannot unpack further.
        size = sum(part.file_size for part in parts)
        if size > MAX_UNPACKED_BYTES or len(parts) > _MAX_PARTS:
            self.blank.fail(
                f"the workbook unpacks to {size / 2**20:,.0f} MiB in {len(parts):,} parts; the limit is "
                f"{MAX_UNPACKED_BYTES // 2**20} MiB and {_MAX_PARTS:,} parts. Send only the sheets that are needed."
            )
        # Other methods, such as bzip2, unpack a whole chunk before the size is looked at.
        if any(part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for part in parts):
            self.blank.fail(f"this archive is not an XLSX workbook. {_SAVE_AGAIN}")
        self._check_declared_sizes(parts)

    def _check_declared_sizes(self, parts: list[zipfile.ZipInfo]) -> None:
        """Reading in chunks finds an understated part by its checksum; openpyxl would inflate it in one call."""
        archive = zipfile.ZipFile(io.BytesIO(self._content))
        try:
            for part in parts:
                with archive.open(part) as stream:
                    while stream.read(2**20):
                        pass
        except Exception:  # zipfile and zlib have half a dozen errors for a damaged part.
            self.blank.fail(f"the workbook is damaged. {_SAVE_AGAIN}")

    def _open(self, data_only: bool) -> Any:
        try:
            with warnings.catch_warnings(action="ignore", category=UserWarning):
                source = io.BytesIO(self._content)
                return openpyxl.load_workbook(source, read_only=True, data_only=data_only, keep_links=False)
        except Exception:  # openpyxl raises whatever its parsers do.
            self.blank.fail(f"this is not an XLSX workbook, or it is damaged. {_SAVE_AGAIN}")

    @cached_property
    def _calculated(self) -> Any:
        return self._open(data_only=True)

    def _rows(self, book: Any, blank: Sheet) -> Iterator[tuple[int, Any]]:
        sheet = book[blank.name]
        sheet.reset_dimensions()  # Many programs record a wrong size, which would cut the table short.
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            for number, cells in enumerate(sheet.iter_rows(), 1):
                self._visits += len(cells) + 4
                if self._visits > _MAX_VISITS:
                    blank.fail_size()
                if cells:
                    yield number, cells

    def _lines(self, blank: Sheet) -> tuple[dict[int, list[Value]], dict[int, list[int]]]:
        """The values of each row, and the positions of its formulas."""
        lines, formulas = {}, {}
        for number, cells in self._rows(self._written, blank):
            if filled := [at for at, cell in enumerate(cells) if cell.value is not None]:
                lines[number] = [_shown(cell) for cell in cells[: filled[-1] + 1]]
                self._cells += len(lines[number])
                if self._cells > MAX_CELLS:
                    blank.fail_size()
                if found := [at for at in filled if cells[at].data_type == "f"]:
                    formulas[number] = found
        return lines, formulas

    def _fill_results(self, blank: Sheet, lines: dict[int, list[Value]], formulas: dict[int, list[int]]) -> None:
        for number, cells in self._rows(self._calculated, blank):
            for at in formulas.get(number, ()):
                missing = cells[at].value is None and cells[at].data_type == "n"
                lines[number][at] = UNCALCULATED if missing else _shown(cells[at])
        if all(lines[number][at] == 0 for number, found in formulas.items() for at in found):
            blank.warn("every formula has the stored result 0. If a program wrote it, open and save it to calculate.")


def _shown(cell: Any) -> Value:
    value = cell.value
    match value:
        case None:
            return None
        case bool():
            return str(value).upper()
        case int() | float():
            percent = "%" in cell.number_format.replace('"%"', "").replace("\\%", "").replace('" %"', "")
            return f"{value * 100:.15e}%" if percent else float(value)
        case datetime() if value.year <= 1900:  # A time of day from 24:00 on.
            return _clock(value - datetime(1899, 12, 31))
        case datetime():
            return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
        case date():
            return value.isoformat()
        case time():
            return _clock(datetime.combine(date.min, value) - datetime.min)
        case timedelta():
            return _clock(value)
    return str(value).strip() or None


def _clock(span: timedelta) -> str:
    minutes, seconds = divmod(round(span.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
