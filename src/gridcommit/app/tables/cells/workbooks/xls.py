"""XLS, the format of Excel 97 to 2003."""

import io
from collections.abc import Iterator
from typing import Any

import xlrd

from gridcommit.app.tables.cells.sheet import Line, Sheet, Value
from gridcommit.app.tables.cells.workbooks.formats import shown, style_of


class Xls:
    def __init__(self, content: bytes) -> None:
        options = {"formatting_info": True, "ragged_rows": True, "on_demand": True}
        self._book = book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), **options)
        # A sheet's own `visibility` would load it.
        self.shown = {name: not hidden for name, hidden in zip(book.sheet_names(), book._sheet_visibility)}
        self._visits = 0
        codes = {number: each.format_str for number, each in book.format_map.items()}
        self._styles = [style_of(each.format_key, codes.get(each.format_key)) for each in book.xf_list]

    def lines(self, blank: Sheet) -> Iterator[Line]:
        sheet = self._book.sheet_by_name(blank.name)
        self._book.unload_sheet(blank.name)
        # Cells that are formatted but empty cost little each, yet a small file can claim millions.
        self._visits += sum(map(sheet.row_len, range(sheet.nrows))) + sheet.nrows
        if self._visits > 10 * blank.most_cells:
            blank.fail_size()
        for at in range(sheet.nrows):
            values = [self._value(cell) for cell in sheet.row(at)] if any(map(str, sheet.row_values(at))) else []
            while values and values[-1] is None:
                values.pop()
            yield at + 1, values

    def _value(self, cell: Any) -> Value:
        match cell.ctype:
            case xlrd.XL_CELL_NUMBER | xlrd.XL_CELL_DATE:
                return shown(float(cell.value), self._styles[cell.xf_index], bool(self._book.datemode))
            case xlrd.XL_CELL_BOOLEAN:
                return "TRUE" if cell.value else "FALSE"
            case xlrd.XL_CELL_ERROR:
                return str(xlrd.error_text_from_code.get(cell.value, "#VALUE!"))
        return cell.value.encode(errors="replace").decode().strip() or None
