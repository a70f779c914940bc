"""A job from the files and fields of a form, or of a command line."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NoReturn

from gridcommit.app.intake.errors import Fault, InputError, pointer_to, shorten
from gridcommit.app.intake.limits import Limits
from gridcommit.app.intake.packing import is_packed, plain
from gridcommit.app.intake.submission import Submission, read_document, validate_job
from gridcommit.app.readers.formats import is_foreign_file
from gridcommit.app.tables.cells.delimited import read_delimited
from gridcommit.app.tables.cells.sheet import Sheet, listing, quote
from gridcommit.app.tables.cells.xlsx import Book, is_workbook
from gridcommit.app.tables.columns.table import is_value
from gridcommit.app.tables.problem.assembly import assemble
from gridcommit.app.tables.problem.settings import overlay, read_fields
from gridcommit.app.tables.spelling.headers import squash
from gridcommit.schema.cautions import problem_warnings

TABLE_FIELDS = ("units", "demand", "renewables")
_SHEET_NAMES = {
    "units": "(thermal|generating)?(units?|gens?|generators?|plants?|fleet)(data)?|thermal|kraftwerke",
    "demand": "(hourly|system)?(demands?|loads?)(data|forecast|profile)?|last",
    "renewables": "renewables?(data|forecast)?|vre|wind(and)?solar",
    "profiles": "(renewable)?profiles?",
    "availability": "availability|available(mw)?|derates?",
    "status": "(fixed)?status",
    "outages": "outages?|maintenance",
    "reserve": "(spinning)?reserves?(mw)?",
    "settings": "settings?|parameters|problem",
    "help": "readme|help|notes|instructions",
}
_MOST_WARNINGS = 100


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


def read_form(files: Mapping[str, Upload], fields: Mapping[str, str], limits: Limits) -> Submission:
    """`files` has `units`, `demand` and perhaps `renewables`, or one `file`. `fields` has `name` and scalar keys."""
    # A browser sends an empty part for a file input that was left alone.
    files = {field: upload for field, upload in files.items() if upload.filename or upload.content}
    files = _unpacked(files, limits)
    for field in TABLE_FIELDS:
        if fields.get(field):
            _refuse(f"The field {field} holds text, not a file. With curl, write -F {field}=@{field}.csv.", field)
    for field in files.keys() - {"file", *TABLE_FIELDS}:
        _refuse(f"There is no file field {quote(field)}. Send units, demand and renewables, or one file.", field)
    settings = read_fields({key: text for key, text in fields.items() if key not in ("file", *TABLE_FIELDS) or text})
    if "file" in files and files["file"].is_whole:
        if len(files) > 1:
            _refuse("This file holds the whole problem, so it takes no tables beside it.", "file")
        return _with_settings(read_document(files["file"].content, limits), settings, limits)
    if "file" in files and "units" in files:
        _refuse("Send either the field file or the field units, not both.", "file")
    submission = assemble(_sheets(files), settings, limits)
    if (more := len(submission.warnings) - _MOST_WARNINGS) > 0:
        submission.warnings[_MOST_WARNINGS:] = [f"There are {more} more warnings."]
    return submission


def _refuse(detail: str, field: str) -> NoReturn:
    raise InputError([Fault(detail, pointer_to([field]))])


def _unpacked(files: Mapping[str, Upload], limits: Limits) -> dict[str, Upload]:
    """The limit on size holds for all the files together."""
    unpacked = dict(files)
    for field, upload in files.items():
        if is_packed(upload.content):
            others = sum(len(each.content) for each in unpacked.values()) - len(upload.content)
            content = plain(upload.content, limits.max_request_bytes, others)
            unpacked[field] = Upload(upload.filename.removesuffix(".gz"), content)
    return unpacked


def _with_settings(given: Submission, settings: dict[str, Any], limits: Limits) -> Submission:
    if not settings:
        return given
    stale = problem_warnings(given.job.problem)
    warnings = [warning for warning in given.warnings if warning not in stale]
    job = given.job.as_given()
    if "name" in settings:
        job["name"] = settings.pop("name")
    job["problem"] = overlay(given.job.problem.as_given(), settings, warnings)
    changed = validate_job(job, limits)
    return Submission(changed.job, warnings + changed.warnings)


def _sheets(files: Mapping[str, Upload]) -> dict[str, Sheet]:
    """Each table by its part in the problem. A file of its own wins over a workbook's sheet."""
    sheets: dict[str, Sheet] = {}
    warnings: list[str] = []
    for field in ("renewables", "demand", "units", "file"):
        if field not in files:
            continue
        blank, content = Sheet(field, shorten(files[field].filename, 100) or field, warnings), files[field].content
        part = "units" if field == "file" else field
        if not content:
            blank.fail("there is nothing in it.")
        if files[field].is_json:
            blank.fail("this is JSON, where a table was expected. Send a JSON job alone, in the field file.")
        if is_workbook(content):
            sheets |= _workbook_sheets(Book(blank, content), part, set(sheets))
        else:
            sheets[part] = read_delimited(blank, content)
    for part in ("units", "demand"):
        if part not in sheets:
            _refuse(f"There is no {part} table. Send a file {part}, or a workbook with a sheet of that name.", part)
    return sheets


def _workbook_sheets(book: Book, part: str, taken: set[str]) -> dict[str, Sheet]:
    """The sheet for `part`. The workbook with the units also gives every other part that is not yet `taken`."""
    named: dict[str, str] = {}
    for name in book.names:
        found = next((key for key, pattern in _SHEET_NAMES.items() if re.fullmatch(pattern, squash(name))), None)
        if found in named and found != "help":
            book.blank.fail(f"the sheets {listing([named[found], name])} could each be {found}. Rename one.")
        if found:
            named[found] = name
    if part not in named:
        unnamed = [name for name in book.visible if name not in named.values() and book.sheet(name).rows]
        if len(unnamed) != 1:
            book.blank.fail(f'there is no sheet "{part}" among {listing(book.names)}.')
        named[part] = unnamed[0]
    parts = [part] if part != "units" else [key for key in named if key not in (*taken, "help")]
    sheets = {key: book.sheet(named[key]) for key in parts}
    unused = [name for name in book.names if name not in named.values()]
    if part == "units" and (unused := [name for name in unused if name not in book.visible or book.sheet(name).rows]):
        book.blank.warn(f"ignored the sheets {listing(unused)}.")
    # The template has every sheet, and those that were left with only their headers say nothing.
    return {key: sheet for key, sheet in sheets.items() if key in ("units", "demand") or _has_content(sheet, key)}


def _has_content(sheet: Sheet, part: str) -> bool:
    return len(sheet.rows) > 1 or any(map(is_value, sheet.rows[0])) or part == "settings" if sheet.rows else False
