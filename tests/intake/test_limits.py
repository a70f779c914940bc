import gzip
import json

import pytest

from gridcommit.app.intake.errors import InputError
from gridcommit.app.intake.limits import Limits
from gridcommit.app.intake.submission import read_document
from gridcommit.app.tables.form import Upload, read_form
from tests.intake.jobs import faults, grid, read

TEXT = json.dumps(grid()).encode()
PACKED = gzip.compress(TEXT)
TABLES = {"units": b"Name,Pmin,Pmax,SRMC\ncoal,0,250,20\n", "demand": b"Load\n" + b"150\n" * 40}


def copies(key, count):
    return [grid()[key][0] | {"name": f"{key}{n}"} for n in range(count)]


@pytest.mark.parametrize(
    ("keys", "limit", "size", "pointer"),
    [
        ({}, "max_periods", 3, "demand_mw"),
        ({}, "max_buses", 3, "buses"),
        ({}, "max_bus_periods", 9, "buses"),
        ({}, "max_lines", 3, "lines"),
        ({}, "max_line_periods", 9, "lines"),
        ({}, "max_units", 2, "reserves/0/providers"),
        ({}, "max_unit_periods", 6, "reserves/0/providers"),
        ({"links": copies("links", 4)}, "max_lines", 4, "links"),
        ({"bids": copies("bids", 4)}, "max_units", 4, "bids"),
        ({"storage": copies("storage", 4), "reserves": None}, "max_unit_periods", 12, "storage"),
    ],
)
def test_a_grid_may_reach_each_limit_but_not_pass_it(keys, limit, size, pointer):
    assert read(grid(**keys), **{limit: size}).job.problem.periods == 3
    [fault] = faults(grid(**keys), **{limit: size - 1})
    assert fault.pointer == f"/problem/{pointer}" and fault.detail.endswith(f"the limit is {size - 1}.")


@pytest.mark.parametrize(("key", "most"), [("reserves", 20), ("constraints", 30)])
def test_many_short_rules_cannot_stand_for_a_vast_problem(key, most):
    assert read(grid(**{key: copies(key, most)}), max_unit_periods=9).warnings == []
    assert faults(grid(**{key: copies(key, most + 1)}), max_unit_periods=9)[0].pointer == f"/problem/{key}"


def test_a_leap_year_is_accepted_and_no_more():
    def year(hours):
        return grid(buses=[{"name": bus, "demand_mw": [1] * hours} for bus in "abc"])

    assert read(year(8784)).job.problem.periods == 8784
    assert "8,785 periods; the limit is 8,784" in faults(year(8785))[0].detail


@pytest.mark.parametrize("packed", [PACKED, gzip.compress(TEXT[:99]) + gzip.compress(TEXT[99:])])
def test_a_gzip_may_unpack_to_the_limit_but_not_past_it(packed):
    assert read_document(packed, Limits(max_request_bytes=len(TEXT))) == read(grid())
    with pytest.raises(InputError, match="unpacks to more than the limit") as refusal:
        read_document(packed, Limits(max_request_bytes=len(TEXT) - 1))
    assert refusal.value.status == 413


@pytest.mark.parametrize(
    ("packed", "cause"),
    [
        (PACKED[:-20], "cut short"),
        (PACKED[:-8] + bytes(8), "CRC check failed"),
        (PACKED[:10] + b"\xff" * 50, "cannot be unpacked"),
        (gzip.compress(PACKED), "gzipped twice"),
        (gzip.compress(b""), "empty"),
    ],
    ids=range(5),
)
def test_a_damaged_gzip_is_refused_as_such(packed, cause):
    with pytest.raises(InputError, match=cause):
        read_document(packed, Limits())


def test_gzipped_tables_share_the_limit():
    files = {field: Upload(f"{field}.csv.gz", gzip.compress(text)) for field, text in TABLES.items()}
    size = sum(map(len, TABLES.values()))
    assert read_form(files, {}, Limits(max_request_bytes=size)).job.problem.demand_mw == [150] * 40
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read_form(files, {}, Limits(max_request_bytes=size - 1))
