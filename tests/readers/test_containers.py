"""Zips, folders, netCDF files and workbooks, whole and otherwise."""

import gzip
import io
import subprocess
import sys
import zipfile

import h5py
import pytest

from gridcommit.app.api.rendering import render_template
from gridcommit.app.readers.formats import is_foreign_file
from gridcommit.app.readers.paths import content_of
from tests.readers.reading import SAMPLES, problem, pypsa, refusal, warnings, zipped

FOLDER = {path.name: path.read_bytes() for path in (SAMPLES / "network-1").iterdir()}
NETCDF, WORKBOOK = (content_of(SAMPLES / name) for name in ("network-3.nc", "network-2.xlsx"))


def netcdf_with(change):
    copy = io.BytesIO(NETCDF)
    with h5py.File(copy, "r+") as file:
        change(file)
    return copy.getvalue()


def test_a_zip_may_hold_its_folder_anywhere_and_no_name_reaches_the_disk(tmp_path, monkeypatch):
    (tmp_path / "here").mkdir()
    monkeypatch.chdir(tmp_path / "here")
    nested = zipped({f"../grid/{name}": text for name, text in FOLDER.items()} | {"__MACOSX/._buses.csv": b"\0"})
    assert problem(nested) == problem(gzip.compress(nested)) == problem(content_of(SAMPLES / "network-1"))
    assert list(tmp_path.rglob("*")) == [tmp_path / "here"]


def test_results_stay_packed_and_count_against_no_limit():
    assert "`buses-marginal_price`" in warnings(zipped(FOLDER | {"buses-marginal_price.csv": b"0" * 2**25}))
    assert "`buses-p`" in warnings(netcdf_with(lambda file: file.create_dataset("buses_t_p", (10**6, 10**4), "f8")))


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: zipped(FOLDER | {"stores.csv": b" " * 2**21}), "unpack to 2 MiB; the limit is 1 MiB"),
        (lambda: zipped(FOLDER | {"stores.csv": b"," * 2**19}), "cells; the limit is 131,072"),
        (lambda: zipped(FOLDER | {f"{n}.txt": b"" for n in range(2000)}), "more than 2,000 members"),
        (lambda: zipped(FOLDER, zipfile.ZIP_BZIP2), "other than Deflate"),
        (lambda: zipped(FOLDER)[:-40], "damaged"),
        (lambda: zipped({"notes.txt": "hello"}), "has no buses.csv"),
        (lambda: zipped({"one/buses.csv": "", "two/buses.csv": ""}), "2 folders"),
        (lambda: pypsa(loads="name,bus;town,a,5"), "Row 1 of loads.csv has 3 cells under 2 headings"),
        (lambda: pypsa(loads__p_set=",town,town;0,1,1;1,1,1"), "the column 'town' twice"),
        (lambda: NETCDF[:50_000], "The netCDF file is damaged"),
        (lambda: b"CDF\x01", "classic netCDF"),
        (lambda: netcdf_with(lambda file: file.pop("buses_i")), "no PyPSA network"),
        (lambda: netcdf_with(lambda file: file.create_dataset("scenario", data=[1])), "scenarios"),
        (lambda: netcdf_with(lambda file: file.create_dataset("loads_sign", (10**10,), "f8")), "the limit is 1 MiB"),
    ],
)
def test_a_container_that_is_broken_or_past_the_limits_is_refused(make, said):
    assert said in refusal(make(), max_request_bytes=2**20)


def test_a_netcdf_variable_cannot_draw_on_another_file(tmp_path):
    (other := tmp_path / "other").write_bytes(bytes(40))
    file = netcdf_with(lambda file: file.create_dataset("loads_sign", (5,), "f8", external=[(str(other), 0, 40)]))
    assert "loads_sign is not held in the netCDF file itself" in refusal(file)


def test_a_workbook_is_held_to_the_limit_and_our_own_is_not_taken_for_pypsas():
    assert "the limit is" in refusal(WORKBOOK, max_request_bytes=2**14)
    assert not is_foreign_file(render_template())


def test_no_reader_or_its_library_loads_before_its_file_arrives():
    script = "import sys, gridcommit.app.intake.submission; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert [name for name in loaded if name in ("h5py", "python_calamine") or name.endswith(".case")] == []
