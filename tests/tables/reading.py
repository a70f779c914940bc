"""Tables written in a test, read as a form's files."""

import io
import zipfile
from pathlib import Path

import openpyxl
import pytest

from gridcommit.app.intake.errors import InputError
from gridcommit.app.intake.limits import Limits
from gridcommit.app.tables.form import Upload, read_form

SAMPLES = Path(__file__).parent / "samples"
UNITS = "name,min_mw,max_mw,cost_linear\ncoal,100,2000,20\ngas,20,100,45\n"
DEMAND = "hour,demand\n1,150\n2,300\n3,200\n"


def read(fields=None, base=None, **files):
    if "file" not in files and base is None:
        files = {"units": UNITS, "demand": DEMAND} | files
    uploads = {
        field: [upload(field, each) for each in (given if isinstance(given, list) else [given])]
        for field, given in files.items()
        if given is not None
    }
    return read_form(uploads, fields or {}, Limits(), base)


def upload(field, given):
    return Upload(f"{field}.csv", given.encode()) if isinstance(given, str) else Upload(f"{field}.bin", given)


def problem(fields=None, **files):
    return read(fields, **files).job.problem


def warnings(fields=None, **files):
    return "\n".join(read(fields, **files).warnings)


def refusal(fields=None, **files):
    with pytest.raises(InputError) as caught:
        read(fields, **files)
    return "\n".join(fault.detail for fault in caught.value.errors)


def unit(header, row, fields=None):
    """The keys of a unit of 100 to 400 MW, given these further columns."""
    units = f"name,min_mw,max_mw,{header}\nu,100,400,{row}\n"
    given = problem(fields, units=units).units[0].as_given()
    return {key: value for key, value in given.items() if key not in ("name", "min_mw", "max_mw")}


def rows(text):
    return [line.split(",") for line in text.splitlines()]


def workbook(edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows(content) if isinstance(content, str) else content:
            sheet.append(row)
    if edit:
        edit(book)
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def repacked(book, part, change):
    out = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(book)) as source,
        zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy,
    ):
        for name in source.namelist():
            copy.writestr(name, change(source.read(name)) if name.endswith(part) else source.read(name))
    return out.getvalue()
