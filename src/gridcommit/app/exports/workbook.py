"""Writes XLSX in which text stays text."""

import io
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any

import xlsxwriter

Value = str | float | bool | datetime | None
_MOST_COLUMNS = 16_384


class Workbook:
    """Sheets written row by row, so that memory stays flat however large they are."""

    def __init__(self) -> None:
        self._out = io.BytesIO()
        options = {"constant_memory": True, "remove_timezone": True, "default_date_format": "yyyy-mm-dd hh:mm"}
        self._book = xlsxwriter.Workbook(self._out, options)
        self._header = self.style(bold=True, bg_color="#E3E9F0", bottom=1)

    def style(self, **properties: object) -> Any:
        return self._book.add_format(properties)

    def add_sheet(
        self,
        name: str,
        header: Sequence[str],
        rows: Iterable[Sequence[Value]],
        *,
        widths: Sequence[float] = (),
        number_format: str = "General",
        labels: int = 1,
    ) -> Any:
        """A table whose header and first `labels` columns stay in view. `number_format` is for the other columns."""
        sheet = self._book.add_worksheet(name)
        sheet.freeze_panes(1, labels)
        numbers = self.style(num_format=number_format)
        for column, title in enumerate(header[:_MOST_COLUMNS]):
            sheet.set_column(
                column, column, widths[column] if column < len(widths) else min(max(len(title) + 2, 7), 30)
            )
            _write_text(sheet, 0, column, title, self._header)
        for row, values in enumerate(rows, 1):
            for column, value in enumerate(values):
                if isinstance(value, str):
                    _write_text(sheet, row, column, value, None)
                elif isinstance(value, bool | datetime):
                    sheet.write(row, column, value)
                elif value is not None:
                    sheet.write_number(row, column, value, numbers if column >= labels else None)
        return sheet

    def close(self) -> bytes:
        self._book.close()
        return self._out.getvalue()


def _write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes such a string for its own rich-text markup, and would write it unescaped.
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    elif text:
        sheet.write_string(row, column, text, style)
