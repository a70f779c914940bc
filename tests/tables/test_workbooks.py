import io
import json
import struct
import zipfile
from datetime import time, timedelta
from pathlib import Path

import pytest

from gridcommit.app.tables.cells.workbooks.archive import MAX_UNPACKED_BYTES
from gridcommit.app.tables.template import template_workbook
from gridcommit.schema.kazarlis import kazarlis
from gridcommit.schema.network import Bus, Line, Link
from gridcommit.schema.plants import Bid, Renewable, Store
from gridcommit.schema.problem import Problem
from gridcommit.schema.rules import Constraint, Reserve
from gridcommit.schema.unit import Unit
from tests.tables.problems import EVERYTHING, GRID, NODAL
from tests.tables.reading import DEMAND, UNITS, problem, read, refusal, repacked, warnings, workbook

TRAPS = sorted((Path(__file__).parents[1] / "cases" / "traps").rglob("*.json"))


@pytest.fixture(scope="module")
def bomb():
    return repacked(workbook(units=UNITS, demand=DEMAND), "styles.xml", lambda xml: xml + b" " * MAX_UNPACKED_BYTES)


def test_the_round_trip_cases_use_every_key():
    lists = {"units": Unit, "renewables": Renewable, "storage": Store, "bids": Bid, "reserves": Reserve}
    for key, model in (lists | {"constraints": Constraint, "buses": Bus, "lines": Line, "links": Link}).items():
        parts = [part for given in (EVERYTHING, GRID, NODAL) for part in given.get(key, ())]
        assert {name for part in parts for name in part} == set(model.model_fields)
    assert {*EVERYTHING, *GRID, *NODAL} == set(Problem.model_fields)


@pytest.mark.parametrize(
    "given",
    [EVERYTHING, GRID, NODAL, *(json.loads(path.read_text())["problem"] for path in TRAPS)],
    ids=["thermal", "grid", "nodal", *(p.stem for p in TRAPS)],
)
def test_a_problem_survives_the_template(given):
    before = Problem.model_validate(given)
    assert problem(file=template_workbook(before)).model_dump() == before.model_dump()


def test_the_blank_template_is_the_ten_unit_case_without_a_warning():
    found = read(file=template_workbook())
    assert found.job.problem.as_given() == Problem.model_validate(kazarlis()["problem"]).as_given()
    assert found.warnings == []


def test_sheets_are_matched_by_their_usual_names_and_the_rest_are_told():
    book = workbook(Cover="Plan", Generators=UNITS, Load=DEMAND, Settings="Reserve fraction,10%\nName,Monday")
    found = read(file=book)
    assert (found.job.name, found.job.problem.reserve_fraction) == ("Monday", 0.1)
    assert 'ignored the sheets "Cover"' in found.warnings[0]


def test_a_cell_is_read_as_it_shows():
    def edit(book):
        book["units"]["C2"].number_format = "0%"

    header = ["name", "Pmax", "Min stable (%)", "SRMC", "Min up", "Min down", "Must run"]
    book = workbook(edit, units=[header, [101, 400, 0.25, 20, time(1, 30), timedelta(hours=36), True]], demand=DEMAND)
    (unit,) = problem(file=book).units
    assert (unit.name, unit.min_mw, unit.min_up_hours, unit.min_down_hours, unit.must_run) == (
        "101",
        100,
        1.5,
        36,
        True,
    )


def test_a_formula_gives_its_stored_result_and_is_refused_without_one():
    book = workbook(units=UNITS.replace("45", "=40+5"), demand=DEMAND)
    assert 'sheet "units", row 3, column D (cost_linear): a formula without a stored result' in refusal(file=book)
    calculated = repacked(
        book, "sheet1.xml", lambda xml: xml.replace(b"<v />", b"<v>45</v>").replace(b"<v></v>", b"<v>45</v>")
    )
    assert problem(file=calculated).units[1].cost_linear == 45


def test_a_wrongly_recorded_sheet_size_does_not_cut_the_table():
    book = repacked(workbook(units=UNITS, demand=DEMAND), "sheet2.xml", lambda xml: xml.replace(b"A1:B4", b"A1:B2"))
    assert problem(file=book).demand_mw == [150, 300, 200]


def test_a_stray_far_cell_costs_nothing():
    book = workbook(lambda book: book["demand"].cell(100_000, 16_000, "checked by me"), units=UNITS, demand=DEMAND)
    assert problem(file=book).demand_mw == [150, 300, 200]


def test_a_workbook_that_unpacks_past_the_limit_is_refused(bomb):
    assert "the limit is 64 MiB" in refusal(file=bomb)


def test_a_workbook_that_understates_its_size_is_refused(bomb):
    size = zipfile.ZipFile(io.BytesIO(bomb)).getinfo("xl/styles.xml").file_size
    assert "damaged" in refusal(file=bomb.replace(struct.pack("<I", size), struct.pack("<I", 1000)))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\xd0\xcf\x11\xe0" + bytes(100), "has a password"),
        (workbook(units=UNITS, demand=DEMAND)[:-200], "cut short"),
        (repacked(workbook(units=UNITS, demand=DEMAND), "sheet1.xml", lambda xml: xml[:-40]), "damaged"),
        (workbook(units=UNITS), "There is no demand table"),
        (workbook(A=UNITS, B=DEMAND), 'there is no sheet "units" among "A", "B"'),
        (workbook(units=UNITS, demand=DEMAND, settings="reserve_fration,0.1"), "Did you mean reserve_fraction"),
        (workbook(units=UNITS, demand=DEMAND, settings="reserve_fraction,10"), 'sheet "settings", row 1, column B'),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_workbook_that_cannot_be_used_is_refused(content, cause):
    assert cause in refusal(file=content)


def test_fields_win_over_a_json_file():
    job = json.dumps({"name": "old", "problem": EVERYTHING, "options": {"seed": 4}}).encode("utf-16")
    fields = {"name": "new", "reserve_fraction": "5%", "surplus_penalty": ""}
    found = read(fields, file=job).job
    assert (found.name, found.options.seed, found.problem.surplus_penalty) == ("new", 4, 10)
    assert (found.problem.reserve_fraction, found.problem.reserve_mw) == (0.05, None)
    assert "reserve_fraction replaces the file's reserve_mw" in warnings(fields, file=job)


@pytest.mark.parametrize(
    ("fields", "files", "cause"),
    [
        ({"reserve_fractoin": "0.1"}, {}, "Did you mean reserve_fraction"),
        ({"reserve_fraction": "a tenth"}, {}, "is not a number"),
        ({"reserve_fraction": "0.1", "reserve_mw": "5"}, {}, "not both"),
        ({"period_minutes": "0"}, {}, "period_minutes"),
        ({"start_time": "soon"}, {}, "ISO 8601"),
        ({}, {"demand": None}, "There is no demand table"),
        ({}, {"load": DEMAND}, 'no file field "load"'),
        ({}, {"file": "{}", "demand": DEMAND}, "takes no tables"),
    ],
)
def test_a_form_that_is_wrongly_filled_is_refused(fields, files, cause):
    assert cause in refusal(fields, **files)
