import csv
import io
import json
from uuid import uuid4

import openpyxl
import pytest

from tests.harness.jobs import SMALL_COST, small

UNITS = (
    "name,min_mw,max_mw,cost_linear,cost_constant,hot_start_cost,initial_hours\n"
    "coal,100,250,20,500,0,8\n"
    "gas,20,100,45,0,300,-4\n"
)
TABLES = {"units": ("units.csv", UNITS), "demand": ("demand.csv", "demand_mw\n150\n300\n200\n")}


def test_tables_and_fields_make_a_job_and_a_repeat_is_known_despite_its_new_boundary(client):
    fields = {"name": "Süd", "reserve_fraction": "0.1", "seed": "1", "runs": "2"}
    request = {"files": TABLES, "data": fields, "params": {"seed": 5}, "headers": {"Idempotency-Key": str(uuid4())}}
    job = client.post("/jobs", **request).json()
    assert (job["name"], job["options"]["seed"], job["options"]["runs"]) == ("Süd", 5, 2)
    assert client.schedule(job["id"])["total_cost"] == pytest.approx(SMALL_COST)
    assert client.post("/jobs", **request).json()["id"] == job["id"]


def test_a_form_may_hold_json_and_a_file_input_left_empty(client):
    files = {"file": ("job.json", json.dumps(small())), "renewables": ("", b"")}
    assert client.post("/problems", files=files).json()["problem"] == small()["problem"]


def test_tables_and_column_rules_may_be_repeated(client):
    winds = [("renewables", (f"{name}.csv", f"{name}\n5\n6\n7\n")) for name in ("a", "b")]
    answer = client.post("/problems", files=[*TABLES.items(), *winds], data={"column": ["a=east", "b=west"]})
    assert [plant["name"] for plant in answer.json()["problem"]["renewables"]] == ["east", "west"]


def test_the_template_can_be_posted_as_it_is(client):
    answer = client.post("/problems", files={"file": ("template.xlsx", client.get("/template.xlsx").content)})
    assert answer.json()["problem"]["units"]


def test_a_form_that_breaks_off_is_refused_and_not_read_in_part(client):
    whole = client.build_request("POST", "/jobs", files=TABLES | {"renewables": ("r.csv", "wind\n1\n2\n3\n")})
    answer = client.post("/jobs", content=whole.read()[:-42], headers={"Content-Type": whole.headers["Content-Type"]})
    assert (answer.status_code, "cut short" in answer.json()["detail"]) == (422, True)


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        ({"files": [*TABLES.items(), ("demand", TABLES["demand"])]}, "2 files for demand"),
        ({"files": TABLES, "data": {"name": ["a", "b"]}}, "'name' twice"),
        ({"files": {"units": TABLES["units"]}}, "demand"),
        ({"files": TABLES, "data": {"gap": "wide"}}, "gap must be a number"),
        ({"files": {f"f{n}": ("f.csv", "x") for n in range(150)}}, "Too many files"),
        ({"content": b"x", "headers": {"Content-Type": "multipart/form-data"}}, "boundary"),
        ({"content": b"garbage", "headers": {"Content-Type": "multipart/form-data; boundary=x"}}, "cannot be read"),
    ],
)
def test_a_bad_form_is_refused_with_its_cause(client, request_, words):
    answer = client.post("/jobs", **request_)
    assert answer.status_code == 422
    assert words in answer.json()["detail"]


def test_a_schedule_downloads_in_each_format(client):
    job_id = client.ended(client.submit(small()))["id"]
    files = {kind: client.get(f"/jobs/{job_id}/schedule", params={"format": kind}) for kind in ("csv", "xlsx", "html")}
    assert sum("gas" in row for row in csv.reader(io.StringIO(files["csv"].text))) == 3
    assert len(openpyxl.load_workbook(io.BytesIO(files["xlsx"].content)).sheetnames) >= 4
    assert files["html"].headers["Content-Type"].startswith("text/html")
    assert all(file.headers["Content-Disposition"].endswith(f'.{kind}"') for kind, file in files.items())


def test_a_killed_side_process_costs_no_request(client, service):
    assert client.post("/problems", files=TABLES).is_success
    for process in service.part("api").children():
        process.kill()
    assert client.post("/problems", files=TABLES).is_success
