import os
import re
from pathlib import Path

import pytest

from gridcommit.app.launcher.serve import share_machine
from gridcommit.app.settings import Settings
from tests.harness.commands import run
from tests.harness.databases import empty_database
from tests.harness.service import free_port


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


def test_the_link_that_kubernetes_sets_for_a_service_of_this_name_is_not_the_port(monkeypatch):
    monkeypatch.setenv("GRIDCOMMIT_PORT", "tcp://127.0.0.1:80")
    assert (Settings().port, Settings(port=9000).port) == (8000, 9000)


def test_a_server_that_cannot_start_ends_serve_with_its_own_error(service, tmp_path):
    broker = tmp_path / "valkey-server"
    broker.write_text('#!/bin/sh\n[ "$1" = --version ] && echo Valkey server v=9.0.0 && exit\necho No room; exit 1')
    broker.chmod(0o755)
    flags = f"--data-dir={tmp_path}", f"--port={free_port()}", "--workers=0"
    with empty_database(service) as url:
        serve = run("serve", *flags, broker_program=broker, database_url=url)
    assert serve.returncode == 1
    assert serve.stderr.endswith("Cannot start broker: it exited with status 1. Its log ends:\nNo room\n")


def test_a_solver_that_cannot_start_ends_the_demo_with_its_own_error(tmp_path, monkeypatch):
    (tmp_path / "numba.py").write_text("raise ImportError('numba is broken')")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    demo = run("demo")
    assert demo.returncode == 1
    assert "ImportError: numba is broken" in demo.stderr
    assert "Cannot start worker" in demo.stderr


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
def test_workers_divide_the_cores_unless_told_otherwise(cores, given, workers, threads, monkeypatch):
    monkeypatch.setattr("gridcommit.worker.settings.memory_mb", lambda: 2**16)
    assert share_machine(Settings(**given), cores)[:2] == (workers, threads)


@pytest.mark.parametrize(("gib", "shares"), [(4, (1, 16, 3072)), (16, (2, 8, 6144)), (64, (4, 4, 12_288))])
def test_there_are_no_more_workers_than_can_each_hold_a_year(gib, shares, monkeypatch):
    monkeypatch.setattr("gridcommit.worker.settings.memory_mb", lambda: gib * 1024)
    assert share_machine(Settings(), 16) == shares


@pytest.mark.parametrize(("cores", "threads"), [(1, 1), (2, 2), (64, 2)])
def test_a_worker_on_its_own_takes_two_threads_if_it_has_the_cores(cores, threads, monkeypatch):
    monkeypatch.setattr("gridcommit.worker.settings.cores", lambda: cores)
    assert Settings().solver_threads == threads


def test_the_manual_lists_exactly_the_settings():
    manual = (Path(__file__).parents[2] / "docs/operations.md").read_text()
    first_cells = " ".join(re.findall(r"^\| (`GRIDCOMMIT_.*?) \|", manual, re.MULTILINE))
    assert set(re.findall(r"GRIDCOMMIT_(\w+)", first_cells)) == set(map(str.upper, Settings.model_fields))
