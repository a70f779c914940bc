import os
import re
import subprocess
from pathlib import Path

import pytest

from gridcommit.app.launcher.serve import share_machine
from gridcommit.app.settings import Settings
from tests.harness.service import COMMAND, environment
from tests.harness.waiting import PATIENCE


def run(*arguments, cwd=None, **settings):
    env = environment(**{f"GRIDCOMMIT_{name.upper()}": value for name, value in settings.items()})
    return subprocess.run(
        [*COMMAND, *arguments], env=env, cwd=cwd, capture_output=True, text=True, timeout=3 * PATIENCE
    )


def test_the_demo_solves_the_ten_unit_case_whatever_the_folder_and_the_settings(tmp_path, compiled_kernels):
    (tmp_path / "solver.py").write_text("raise SystemExit('imported from the current folder')")
    demo = run("demo", cwd=tmp_path, api_keys="ada:key", data_dir=tmp_path / "real")
    assert demo.returncode == 0, demo.stderr
    assert 563_937 <= float(re.search(r"^Total cost: ([\d.]+)$", demo.stdout, re.MULTILINE)[1]) <= 563_977
    assert os.listdir(tmp_path) == ["solver.py"]


@pytest.mark.parametrize(
    ("command", "settings", "message"),
    [
        ("worker", {}, "Set GRIDCOMMIT_DATABASE_URL and GRIDCOMMIT_BROKER_URL"),
        ("migrate", {"database_url": "mysql://me:secret@db/x"}, "GRIDCOMMIT_DATABASE_URL: must start with postgresql"),
        ("api", {"api_keys": "secret"}, "GRIDCOMMIT_API_KEYS: entry 1 must be owner:key"),
        ("api", {"api_keys": " , "}, "GRIDCOMMIT_API_KEYS: entry 1 must be owner:key"),
        ("api", {"api_keys": "a:secret,b:secret"}, "entry 2 has a key that another owner has"),
    ],
)
def test_a_bad_setting_is_named_and_no_secret_shown(command, settings, message):
    refused = run(command, **settings)
    assert (refused.returncode, message in refused.stderr, "secret" in refused.stderr) == (1, True, False)


@pytest.mark.parametrize(
    ("cores", "given", "workers", "threads"),
    [
        (2, {}, 1, 2),
        (16, {}, 4, 4),
        (2, {"workers": 2}, 2, 1),
        (2, {"workers": 5}, 5, 1),
        (8, {"solver_threads": 2}, 4, 2),
        (2, {"workers": 2, "solver_threads": 3}, 2, 3),
    ],
)
def test_workers_divide_the_cores_unless_told_otherwise(cores, given, workers, threads):
    assert share_machine(Settings(**given), cores)[:2] == (workers, threads)


def test_the_manual_lists_exactly_the_settings():
    manual = (Path(__file__).parents[2] / "docs/operations.md").read_text()
    assert set(re.findall(r"^\| `GRIDCOMMIT_(\w+)`", manual, re.MULTILINE)) == set(
        map(str.upper, Settings.model_fields)
    )
