"""A job from the files and fields of a form, or of a command line."""

import gc
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn

from gridcommit.app.intake.errors import Fault, InputError, pointer_to
from gridcommit.app.intake.limits import Limits
from gridcommit.app.intake.packing import is_packed, plain
from gridcommit.app.intake.submission import Submission, read_document, validate_job
from gridcommit.app.tables.cells.sheet import MAX_CELLS, Sheet, quote
from gridcommit.app.tables.cells.warnings import Warnings
from gridcommit.app.tables.names import ONCE, TABLES
from gridcommit.app.tables.problem.assembly import assemble
from gridcommit.app.tables.problem.parts import PLANTS
from gridcommit.app.tables.problem.settings import overlay, read_fields
from gridcommit.app.tables.sheets import Upload, read_sheets
from gridcommit.schema.cautions import problem_warnings

__all__ = ["Files", "Upload", "read_form", "with_units"]

Files = Mapping[str, Upload | Sequence[Upload]]


def read_form(
    files: Files, fields: Mapping[str, str], limits: Limits, base: Mapping[str, Any] | None = None
) -> Submission:
    """`files` has tables by name, or a `file`. `fields` has `name`, scalar keys, `column` and `fuel_price`.

    Given `base`, a valid problem, no table is required, and each replaces that part of it.
    """
    uploads = _unpacked(_uploads(files, fields), limits)
    given = read_fields({key: text for key, text in fields.items() if key not in ("file", *TABLES) or text})
    if "file" in uploads and uploads["file"][0].is_whole:
        if len(uploads) > 1 or given.fuel_prices or fields.get("column", "").strip():
            _refuse(
                "This file holds the whole problem, so it takes no tables, columns or fuel prices beside it.", "file"
            )
        return _with_settings(read_document(uploads["file"][0].content, limits), given.settings, limits)
    if "file" in uploads and "units" in uploads:
        _refuse("Send either the field file or the field units, not both.", "file")
    most_cells = min(max(MAX_CELLS, 2 * limits.max_unit_periods), 10 * MAX_CELLS)
    shared = Sheet("", "", mapping=given.mapping, most_cells=most_cells)
    with _no_collection():
        sheets = read_sheets(uploads, shared)
        for table, choices in () if base else (("units", PLANTS), ("demand", ("demand",))):
            if sheets.keys().isdisjoint(choices):
                _refuse(
                    f"There is no {table} table. Send a file {table}, or a workbook with such a sheet, filled in.",
                    table,
                )
        if given.fuel_prices and "units" not in sheets:
            _refuse("A fuel price needs a units table with heat rates.", "fuel_price")
        submission = assemble(sheets, given, base or {}, limits, shared.warnings)
        del sheets
    if unused := given.mapping.unused():
        raise InputError(unused)
    return submission


def with_units(files: dict[str, list[Upload]]) -> dict[str, list[Upload]]:
    """Beside a table of demand or more units, a command's first file is a units table."""
    if "file" not in files or files.keys().isdisjoint(("demand", "units")) or files["file"][0].is_whole:
        return files
    units = files["file"] + files.get("units", [])
    return {field: same for field, same in files.items() if field != "file"} | {"units": units}


def _uploads(files: Files, fields: Mapping[str, str]) -> dict[str, list[Upload]]:
    for field in TABLES:
        if fields.get(field) and field != "contingencies":
            _refuse(f"The field {field} holds text, not a file. With curl, write -F {field}=@{field}.csv.", field)
    found = {}
    for field, given in files.items():
        # A browser sends an empty part for a file input that was left alone.
        if uploads := [
            each for each in ([given] if isinstance(given, Upload) else given) if each.filename or each.content
        ]:
            if field not in ("file", *TABLES):
                _refuse(f"There is no file field {quote(field)}. They are file, {', '.join(TABLES)}.", field)
            if field in ONCE and len(uploads) > 1:
                _refuse(f"There are {len(uploads)} files for {field}, which takes one. Join them.", field)
            found[field] = uploads
    return found


def _unpacked(files: dict[str, list[Upload]], limits: Limits) -> dict[str, list[Upload]]:
    """The limit on size holds for all the files together."""
    for uploads in files.values():
        for at, upload in enumerate(uploads):
            if is_packed(upload.content):
                others = sum(len(each.content) for same in files.values() for each in same) - len(upload.content)
                content = plain(upload.content, limits.max_request_bytes, others)
                uploads[at] = Upload(upload.filename.removesuffix(".gz"), content)
    return files


def _refuse(detail: str, field: str) -> NoReturn:
    raise InputError([Fault(detail, pointer_to([field]))])


def _with_settings(given: Submission, settings: dict[str, Any], limits: Limits) -> Submission:
    if not settings:
        return given
    stale, replaced = problem_warnings(given.job.problem), Warnings()
    job = given.job.as_given()
    if "name" in settings:
        job["name"] = settings.pop("name")
    job["problem"] = overlay(given.job.problem.as_given(), settings, replaced)
    changed = validate_job(job, limits)
    kept = [warning for warning in given.warnings if warning not in stale]
    return Submission(changed.job, kept + replaced.ranked() + changed.warnings)


@contextmanager
def _no_collection() -> Iterator[None]:
    """Every cell lives until the job is made, so looking through them for garbage only costs time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
