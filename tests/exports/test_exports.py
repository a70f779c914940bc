import csv
import io
from datetime import datetime

import openpyxl
import pytest

from gridcommit.app.exports.csv import schedule_csv
from gridcommit.app.exports.xlsx import schedule_xlsx
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Periods, Schedule

FORMULAS = ["=1+1", "+1", "-1+1", "@SUM(1)", "\t=1", " =1"]


def solved(name="coal", **keys):
    """Two half-hours: the unit is off, then makes 100 MW; wind makes the rest."""
    labels = {"name": name, "fuel": name, "tags": {"owner": name}}
    problem = {
        **{"demand_mw": [30, 120], "period_minutes": 30, **keys},
        "units": [{**labels, "min_mw": 50, "max_mw": 110, "cost_linear": 20, "hot_start_cost": 7}],
        "renewables": [{"name": "wind", "max_mw": [30, 20]}],
    }
    periods = {key: [0, 0] for key in Periods.model_fields} | {"demand_mw": [30, 120], "energy_price": [0, 20]}
    schedule = {
        **{"total_cost": 1007, "lower_bound": None, "gap": None, "stop_reason": "gap", "periods": periods},
        "costs": {"fuel": 1000, "startup": 7, "shutdown": 0, "renewables": 0, "penalties": 0},
        "units": [{**labels, "cost": 1007, "on": [False, True], "output_mw": [0, 100], "reserve_mw": [0, 10]}],
        "renewables": [{"name": "wind", "output_mw": [30, 20]}],
        "final_state": [{"name": name, "initial_hours": 0.5, "initial_mw": 100}],
    }
    return Problem.model_validate(problem), Schedule.model_validate(schedule)


def csv_rows(*args, **keys):
    return list(csv.reader(io.StringIO(schedule_csv(*solved(*args, **keys)).decode("utf-8-sig"))))


def book(name="coal", **keys):
    return openpyxl.load_workbook(io.BytesIO(schedule_xlsx(*solved(name, **keys), name)))


def test_the_csv_has_a_row_for_each_plant_and_period():
    assert csv_rows(start_time="2027-01-12T23:30:00+01:00") == [
        ["unit", "period", "time", "on", "output_mw", "reserve_mw", "kind", "fuel", "tag:owner"],
        ["coal", "0", "2027-01-12T23:30:00+01:00", "0", "0.0", "0.0", "thermal", "coal", "coal"],
        ["coal", "1", "2027-01-13T00:00:00+01:00", "1", "100.0", "10.0", "thermal", "coal", "coal"],
        ["wind", "0", "2027-01-12T23:30:00+01:00", "1", "30.0", "0.0", "renewable", "", ""],
        ["wind", "1", "2027-01-13T00:00:00+01:00", "1", "20.0", "0.0", "renewable", "", ""],
    ]


@pytest.mark.parametrize("name", FORMULAS)
def test_the_csv_disarms_a_name_that_a_spreadsheet_would_run(name):
    row = csv_rows(name)[1]
    assert (row[0], row[-2], row[-1]) == (f"'{name}",) * 3


def test_the_csv_has_a_byte_order_mark_only_where_excel_needs_one():
    assert schedule_csv(*solved()).startswith(b"unit")
    assert schedule_csv(*solved("Lünen")).startswith(b"\xef\xbb\xbf")


def test_the_workbook_holds_the_schedule():
    sheets = {sheet.title: list(sheet.values) for sheet in book(start_time="2027-01-12T06:00:00+01:00")}
    summary = dict(sheets["summary"])
    assert (summary["total_cost"], summary["cost: startup"], summary["demand_mwh"]) == (1007, 7, 75)
    assert sheets["commitment"] == [("unit", "2027-01-12 06:00", "2027-01-12 06:30"), ("coal", 0, 1)]
    assert sheets["dispatch"][1:] == [("coal", 0, 100), ("wind", 30, 20)]
    assert sheets["reserve"][1:] == [("coal", 0, 10)]
    assert sheets["prices"][2][:5] == (1, datetime(2027, 1, 12, 6, 30), 20, 0, 120)
    assert sheets["units"][1] == ("coal", "coal", 50, 0.5, 1, 1007, "coal")
    assert sheets["final_state"][1] == ("coal", 0.5, 100)


@pytest.mark.parametrize(
    "name", [*FORMULAS, "{=1+1}", "<script>", "<r><t>x</t></r>", "<r>&</r>", "http://a.example", "007"]
)
def test_a_name_stays_text_in_the_workbook(name):
    sheets = book(name)
    assert sheets["dispatch"]["A2"].value == sheets["summary"]["B2"].value == name
    assert not any(cell.data_type == "f" or cell.hyperlink for sheet in sheets for row in sheet for cell in row)
