"""Which table each file, and each sheet of a workbook, holds."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from gridcommit.app.intake.errors import shorten
from gridcommit.app.readers.formats import is_foreign_file
from gridcommit.app.tables.cells.delimited import read_delimited
from gridcommit.app.tables.cells.sheet import Sheet, listing
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.cells.workbooks.book import Book, is_workbook
from gridcommit.app.tables.columns.body import is_value
from gridcommit.app.tables.columns.periods.timecolumns import time_kind
from gridcommit.app.tables.problem.lists.layouts import LAYOUTS
from gridcommit.app.tables.spelling.headers import squash

_SHEET_NAMES = {
    "units": "(thermal|generating)?(units?|gens?|generators?|plants?|fleet)(data)?|thermal|kraftwerke",
    "demand": "(hourly|system)?(demands?|loads?)(data|forecast|profile)?|last",
    "renewables": "renewables?(data|forecast)?|vre|wind(and)?solar",
    "storage": "storages?(units|data)?|stores|batteries|speicher",
    "bids": "bids?",
    "reserves": "reserveproducts",
    "providers": "(reserve)?providers",
    "constraints": "constraints?",
    "weights": "(constraint)?weights",
    "buses": "(bus(es|ses)?|nodes?)(data)?",
    "lines": "(ac)?(lines?|branch(es)?)(data)?",
    "links": "links?|(hv)?dc(branch(es)?|lines?|links?)|hvdc",
    "contingencies": "contingenc(y|ies)",
    "profiles": "(renewable)?profiles?",
    "availability": "availability|available(mw)?|derates?",
    "status": "(fixed)?status",
    "outages": "outages?|maintenance",
    "series": "series",
    "reserve": "(spinning)?reserves?(mw)?",
    "settings": "settings?|parameters|problem",
    "help": "readme|help|notes|instructions",
}
_FULL_FILES = 3


@dataclass(frozen=True)
class Upload:
    filename: str
    content: bytes

    @property
    def is_json(self) -> bool:
        """By its name, or by its first sign in any encoding: a table never starts with a brace."""
        start = self.content[:4096].translate(None, b"\0\xef\xbb\xbf\xff\xfe \t\r\n")
        return start.startswith((b"{", b"[{")) or (self.filename.lower().endswith(".json") and start[:2] != b"PK")

    @property
    def is_whole(self) -> bool:
        """Whether it is a problem in JSON or another tool's model, and so no table."""
        return self.is_json or is_foreign_file(self.content)


def read_sheets(files: Mapping[str, Sequence[Upload]], shared: Sheet) -> dict[str, list[Sheet]]:
    """The sheets of each table. A file of its own wins over a sheet of the workbook that holds the units."""
    sheets: dict[str, list[Sheet]] = defaultdict(list)
    taken, cells = files.keys() - {"units"}, 0
    for field, uploads in files.items():
        for upload in uploads:
            table = "units" if field == "file" else field
            blank = replace(shared, part=table, file=shorten(upload.filename, 100) or field)
            if not upload.content:
                blank.fail("there is nothing in it.")
            if upload.is_json:
                blank.fail("this is JSON, where a table was expected. Send a JSON job alone, in the field file.")
            if is_workbook(upload.content):
                found = _workbook_sheets(Book(blank, upload.content), field, taken)
            else:
                found = [read_delimited(blank, upload.content)]
            for sheet in found:
                sheets[sheet.part].append(sheet)
                cells += sum(map(len, sheet.rows))
            if cells > _FULL_FILES * shared.most_cells:
                blank.fail(f"the files together have more than {_FULL_FILES * shared.most_cells:,} cells, the limit.")
    for table in ("demand", "settings"):
        if len(sheets.get(table, ())) > 1:
            sheets[table][1].fail(f"{sheets[table][0].where()} is the {table} table too. Put them in one.")
    return dict(sheets)


def _workbook_sheets(book: Book, field: str, taken: Collection[str]) -> list[Sheet]:
    """The sheet for `field`. The workbook with the units also gives every other table that is not `taken`."""
    named: dict[str, str] = {}
    for name in book.names:
        found = _table_of(book, name)
        if found in named and found != "help":
            book.blank.fail(f"the sheets {listing([named[found], name])} could each be {found}. Rename one.")
        if found:
            named[found] = name
    table, whole = book.blank.part, field in ("file", "units")
    unnamed = [name for name in book.names if name not in named.values()]
    if table not in named:
        candidates = [name for name in unnamed if name in book.visible and book.sheet(name).rows]
        if len(candidates) == 1:
            named[table] = candidates[0]
        elif field != "file" or not named.keys() - {"help"} or candidates:
            book.blank.fail(f'there is no sheet "{table}" among {listing(book.names)}.')
    if not whole:
        return [book.sheet(named[table])]
    if unused := [n for n in unnamed if n not in named.values() and (n not in book.visible or book.sheet(n).rows)]:
        book.blank.warn(f"ignored the sheets {listing(unused)}.", Gravity.GUESS)
    sheets = (replace(book.sheet(name), part=key) for key, name in named.items() if key not in (*taken, "help"))
    # The template has every sheet, and those that were left with only their headers say nothing.
    return [sheet for sheet in sheets if _has_content(sheet)]


def _table_of(book: Book, name: str) -> str | None:
    table = next((key for key, pattern in _SHEET_NAMES.items() if re.fullmatch(pattern, squash(name))), None)
    if table == "reserve":  # Its rows may be periods, or products.
        for row in book.sheet(name).rows[:5]:
            keys = {found.key for cell in row[:60] if (found := LAYOUTS["reserves"].vocabulary.meaning(cell.text))}
            timed = any(time_kind(cell.text) not in (None, "count") for cell in row[:60])
            if keys & {"name", "plant"} and len(keys) > 1 and not timed:
                return "reserves"
    return table


def _has_content(sheet: Sheet) -> bool:
    if len(sheet.rows) != 1:
        return bool(sheet.rows)
    return sheet.part in ("settings", "contingencies") or (sheet.part != "series" and any(map(is_value, sheet.rows[0])))
