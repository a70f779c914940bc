"""Writes XLSX in which text stays text. XlsxWriter makes the sheets and their styles; the rows are set in after."""

import io
import re
import shutil
import tempfile
from collections.abc import Iterable, Sequence
from itertools import chain, count, islice
from typing import IO, Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile

import xlsxwriter
from xlsxwriter.utility import xl_rowcol_to_cell

from gridcommit.app.exports.cells import MOST_COLUMNS, MOST_ROWS, Row, Styles, Value, row_xml

__all__ = ["Row", "Value", "Workbook"]


class _Body(NamedTuple):
    rows: IO[bytes]
    last_cell: str


class Workbook:
    """Rows wait on disk, so that memory stays flat however large the sheets are."""

    def __init__(self) -> None:
        self._shell = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._shell, {"in_memory": True})
        self._header = self.style(bold=True, bg_color="#E3E9F0", bottom=1)
        self._bodies: dict[str, _Body] = {}

    def style(self, **properties: object) -> Any:
        return self._book.add_format(properties)

    def add_sheet(
        self,
        name: str,
        header: Sequence[str],
        rows: Iterable[Row],
        *,
        widths: Sequence[float] = (),
        number_format: str = "General",
        labels: int = 1,
    ) -> Any:
        """A table whose header and first `labels` columns stay in view. `number_format` is for the other columns.

        Rows past a sheet's limit run on in "name (2)", and so on. Gives the first sheet.
        """
        if len(header) > MOST_COLUMNS:
            raise ValueError(f"The sheet {name} would have {len(header):,} columns; a sheet holds {MOST_COLUMNS:,}.")
        styles = Styles(self._index(number_format), self._index("yyyy-mm-dd hh:mm"), labels)
        first, left = self._add_header(name, header, widths, labels), iter(rows)
        sheet = first
        for part in count(2):
            body, last = tempfile.TemporaryFile(), 1  # noqa: SIM115  # `close` closes it
            for last, row in enumerate(islice(left, MOST_ROWS - 1), 2):
                body.write(row_xml(last, row, styles))
            last_cell = xl_rowcol_to_cell(last - 1, len(header) - 1)
            self._bodies[f"xl/worksheets/sheet{sheet.index + 1}.xml"] = _Body(body, last_cell)
            if (following := next(left, None)) is None:
                break
            sheet, left = self._add_header(f"{name} ({part})", header, widths, labels), chain([following], left)
        return first

    def close(self) -> bytes:
        self._book.close()
        out = io.BytesIO()
        with ZipFile(self._shell) as shell, ZipFile(out, "w", ZIP_DEFLATED, compresslevel=2) as whole:
            for name in shell.namelist():
                with whole.open(name, "w") as part:
                    if name in self._bodies:
                        _join(shell.read(name), self._bodies[name], part)
                    else:
                        part.write(shell.read(name))
        return out.getvalue()

    def _index(self, number_format: str) -> int:
        return int(self.style(num_format=number_format)._get_xf_index())

    def _add_header(self, name: str, header: Sequence[str], widths: Sequence[float], labels: int) -> Any:
        sheet = self._book.add_worksheet(name)
        sheet.freeze_panes(1, labels)
        for column, title in enumerate(header):
            width = widths[column] if column < len(widths) else min(max(len(title) + 2, 7), 30)
            sheet.set_column(column, column, width)
            if title.startswith("<r>") and title.endswith("</r>"):
                # XlsxWriter takes such a string for its own rich-text markup, and would write it unescaped.
                sheet.write_rich_string(0, column, title[0], title[1], title[2:])
            else:
                sheet.write_string(0, column, title, self._header)
        return sheet


def _join(sheet: bytes, body: _Body, out: IO[bytes]) -> None:
    head, end, tail = sheet.partition(b"</sheetData>")
    out.write(re.sub(rb'<dimension ref="[^"]*"', f'<dimension ref="A1:{body.last_cell}"'.encode(), head, count=1))
    with body.rows as rows:
        rows.seek(0)
        shutil.copyfileobj(rows, out)
    out.write(end + tail)
