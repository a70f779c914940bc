"""Every format goes in wherever a problem does."""

import json

import pytest
from click.testing import CliRunner

import gridcommit
from gridcommit.app.cli.main import main
from tests.readers.reading import SAMPLES, alder, egret, matpower, problem, pypsa, ucjl

FILES = {
    "netcdf": (SAMPLES / "network-3.nc").read_bytes(),
    "workbook": (SAMPLES / "network-2.xlsx").read_bytes(),
    "zip": pypsa(),
    "matpower": matpower(),
    "egret": json.dumps(egret()).encode(),
    "ucjl": json.dumps(ucjl()).encode(),
}


@pytest.mark.parametrize("kind", FILES)
def test_the_api_tells_the_format_from_a_body_or_a_forms_file_whatever_its_name(service, kind):
    expected = problem(FILES[kind]).as_given()
    assert service.client.post("/problems", content=FILES[kind]).json()["problem"] == expected
    assert service.client.post("/problems", files={"file": ("model.txt", FILES[kind])}).json()["problem"] == expected


def test_the_api_refuses_in_the_files_names(service):
    answer = service.client.post("/jobs", content=pypsa(generators=alder(p_min_pu=2)))
    assert (answer.status_code, answer.json()["detail"]) == (422, "Generator Alder: `p_min_pu` is above `p_max_pu`.")


def test_the_command_and_python_take_a_folder_by_its_path_with_settings_on_top():
    folder = SAMPLES / "network-1"
    done = CliRunner().invoke(main, ["solve", str(folder), "--dry-run", "--shortfall-penalty", "900"])
    written = json.loads(done.stdout)
    assert written.get("problem", written) == dict(gridcommit.read(folder)) | {"shortfall_penalty": 900}
