"""Stores, reserves, constraints and the network in CSV and in the workbook, and horizons too long for a sheet."""

import csv
import io
from datetime import datetime

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

from gridcommit.app.exports import workbook
from gridcommit.app.exports.csv import schedule_csv
from gridcommit.app.exports.xlsx import schedule_xlsx
from tests.exports.written import small_grid, wind_alone

MARKS = ["=1+1", "<b>x</b>", 'a,"b"\n', "<r>&", " @"]


def records(solved):
    """Each row's cells that are not empty."""
    rows = csv.DictReader(io.StringIO(schedule_csv(*solved).decode("utf-8-sig")))
    return [{key: cell for key, cell in row.items() if cell} for row in rows]


def sheets_of(content):
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_the_csv_has_every_part_of_a_grid():
    rows = {(row.pop("kind"), row.pop("unit"), row.pop("period")): row for row in records(small_grid())}
    ends = {"bus": "north", "to_bus": "south"}
    assert len(rows) == 10 * 2 + 1
    assert rows["storage", "battery", "0"] == {
        **{"bus": "south", "output_mw": "-20.0", "charge_mw": "20.0", "discharge_mw": "0.0"},
        **{"spill_mw": "0.0", "level_mwh": "10.0"},
    }
    assert rows["bid", "smelter", "0"] == {"bus": "south", "served_mw": "10.0"}
    assert rows["reserve", "fast", "1"] == {"requirement_mw": "15.0", "shortfall_mw": "0.0", "price": "3.0"}
    assert rows["holding", "coal", "1"] == {"product": "fast", "held_mw": "15.0"}
    assert rows["constraint", "cap", "0"] == {"value": "115.0", "max": "115.0", "price": "-7.0"}
    assert rows["bus", "south", "1"] == {"price": "900.0", "shortfall_mw": "8.0"}
    binds = {"price": "880.0", "overload_mw": "4.0", "contingency": "west"}
    assert rows["line", "east", "1"] == ends | binds | {"flow_mw": "70.0", "limit_mw": "100.0"}
    assert rows["line", "west", "1"] == ends | {"flow_mw": "70.0"}
    assert rows["link", "cable", "0"] == ends | {"flow_mw": "10.0", "limit_mw": "10.0"}


def test_the_workbook_has_every_part_of_a_grid():
    sheets = {name: rows[1:] for name, rows in sheets_of(schedule_xlsx(*small_grid(), None)).items()}
    summary = dict(sheets["summary"])
    assert (summary["shortfall_mwh"], summary["overload_mwh"], summary["cost: bids"]) == (4, 2, -250)
    assert sheets["dispatch"] == [["coal", 80, 150], ["battery", -20, 20]]
    assert sheets["storage"][-1] == ["battery", "level_mwh", 10, 0]
    assert sheets["bids"] == [["smelter", 10, 0]]
    assert sheets["reserves"][-2:] == [["fast", "price", "", 3, 3], ["fast", "held_mw", "coal", 15, 15]]
    assert sheets["constraints"] == [["cap", 0, "", 115, "", 115, -7]]
    assert sheets["buses"][1] == ["south", 50, 0, 460, 20, 900, 4, 0]
    assert sheets["bus_prices"] == [["north", 20, 20], ["south", 20, 900]]
    assert sheets["bus_imbalance"] == [["south", "shortfall_mw", 0, 8]]
    assert sheets["flows"][1:] == [["west", "line", 35, 70], ["cable", "link", 10, 10]]
    rent = 880 * 136 / 2
    assert sheets["lines"][0] == ["east", "north", "south", 70, 0.7, 0.5, "west", rent, 2]
    assert sheets["binding"] == [["east", 1, "", 70, 136, "west", 880, 4, rent]]


@pytest.mark.parametrize("mark", MARKS)
def test_every_name_of_a_grid_stays_text(mark):
    def marked(cell, plain):
        return cell == plain or cell == mark + plain

    guard = "'" * mark.lstrip().startswith(("=", "@"))
    for row, plain in zip(records(small_grid(mark)), records(small_grid()), strict=True):
        names = {
            key: guard + mark + plain[key]
            for key in ("unit", "bus", "to_bus", "product", "contingency")
            if key in plain
        }
        assert row == plain | names

    books = [openpyxl.load_workbook(io.BytesIO(schedule_xlsx(*small_grid(each), None))) for each in (mark, "")]
    cells, plain = ([cell for sheet in book for row in sheet for cell in row] for book in books)
    assert all(marked(cell.value, other.value) for cell, other in zip(cells, plain, strict=True))
    assert [cell.data_type for cell in cells] == [cell.data_type for cell in plain]


def test_text_that_xml_cannot_hold_and_early_dates_come_back():
    row = ["bell\x07\r", "_x0041_", " padded ", True, datetime(2027, 1, 12, 6, 30), 1e-12]
    book = workbook.Workbook()
    book.add_sheet("odd", list("abcdefg"), [[*row, datetime(1900, 1, 2, 12)]])
    assert sheets_of(book.close())["odd"][1] == [*row, datetime(1900, 1, 2, 12)]


def test_a_year_comes_whole_with_its_totals_by_day_and_month():
    year = wind_alone(start_time="2028-01-01T00:00")
    sheets = sheets_of(schedule_xlsx(*year, None))
    assert sheets["dispatch"][1] == ["wind", *year[0].demand_mw]
    assert sheets["by_day"][-1] == ["wind", "output_mwh", *[2676] * 366]
    assert (sheets["by_month"][0][3], sheets["by_month"][-1][3]) == ("2028-02", 29 * 2676)
    assert records(year)[-1]["time"] == "2028-12-31T23:00:00"


def test_periods_past_a_sheets_last_column_run_on_in_another():
    problem, schedule = wind_alone(16_400, period_minutes=1)
    sheets = sheets_of(schedule_xlsx(problem, schedule, None))
    assert len(sheets["dispatch"][0]) == 16_384
    assert sheets["dispatch"][1][1:] + sheets["dispatch from 16383"][1][1:] == problem.demand_mw


@pytest.mark.parametrize(("rows", "lengths"), [(0, [0]), (3, [3]), (7, [3, 3, 1])])
def test_rows_past_a_sheets_last_run_on_in_another(monkeypatch, rows, lengths):
    monkeypatch.setattr(workbook, "MOST_ROWS", 4)
    book = workbook.Workbook()
    book.add_sheet("long", ["n"], ([n] for n in range(rows)))
    sheets = sheets_of(book.close())
    assert [len(sheet) - 1 for sheet in sheets.values()] == lengths
    assert [n for sheet in sheets.values() for (n,) in sheet[1:]] == list(range(rows))
