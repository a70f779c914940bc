"""The workbook that `export_to_excel` writes."""

import io

from python_calamine import CalamineWorkbook

from gridcommit.app.readers.pypsa.containers.archive import Archive
from gridcommit.app.readers.pypsa.containers.tables import Tables, check_size, from_rows, is_needed

XML_BULK = 2  # a workbook may unpack to this many times the limit, for its markup
# A sheet's name has at most 31 characters.
LONG_NAMES = {
    "storage_units-soc_set": "storage_units-state_of_charge_set",
    "storage_units-eff_dispatch": "storage_units-efficiency_dispatch",
}


def read_tables(content: bytes, most_bytes: int) -> Tables:
    archive = Archive(content)
    archive.unpack(archive.members, XML_BULK * most_bytes)
    book, cells = CalamineWorkbook.from_filelike(io.BytesIO(content)), 0
    tables: Tables = {}
    for title in book.sheet_names:
        name = LONG_NAMES.get(title, title)
        tables[name] = {}
        if is_needed(name):
            sheet = book.get_sheet_by_name(title)
            cells += (sheet.total_height + 1) * (sheet.total_width + 1)
            check_size(8 * cells, most_bytes)
            tables[name] = from_rows(name, sheet.to_python(skip_empty_area=False))
    return tables
