"""Where the servers come from. The channel is a folder, so nothing is downloaded."""

import io
import json
import os
import tarfile

import click
import pytest

from gridcommit.app.launcher.servers.programs import BROKER, POSTGRES, find
from gridcommit.app.settings import Settings
from tests.harness.service import free_port


def script(version):
    return f"#!/bin/sh\necho Valkey server v={version} sha=0\n"


def program(path, version):
    path.parent.mkdir(exist_ok=True)
    path.write_text(script(version))
    path.chmod(0o755)
    return path


@pytest.fixture
def settings(tmp_path, monkeypatch):
    """A machine with no broker, and a channel with two major versions of one."""
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    folder, packages = tmp_path / "channel/noarch", {}
    folder.mkdir(parents=True)
    for version in ("9.1.0", "10.0.0"):
        index = {"name": "valkey-server", "version": version, "build": "0", "build_number": 0, "subdir": "noarch"}
        files = {"info/index.json": json.dumps(index), "info/files": "bin/valkey-server"}
        packages[name := f"valkey-server-{version}-0.tar.bz2"] = index
        with tarfile.open(folder / name, "w:bz2") as package:
            for path, text in (files | {"bin/valkey-server": script(version)}).items():
                entry = tarfile.TarInfo(path)
                entry.size, entry.mode = len(text), 0o755
                package.addfile(entry, io.BytesIO(text.encode()))
    (folder / "repodata.json").write_text(json.dumps({"packages": packages}))
    return Settings(servers_dir=tmp_path / "servers", conda_channel=folder.parent.as_uri())


def test_a_setting_comes_first_and_then_the_system(settings, tmp_path):
    on_system = program(tmp_path / "bin/redis-server", "7.0.15")
    assert find(settings, BROKER)[BROKER] == (on_system, "system")
    settings.broker_program = program(tmp_path / "mine", "8.0.0")
    assert find(settings, BROKER)[BROKER] == (settings.broker_program, "setting")
    assert not settings.servers_dir.exists()


def test_a_setting_that_names_the_wrong_program_is_refused(settings, tmp_path):
    settings.postgres_program = program(tmp_path / "postgres", "15.4")
    with pytest.raises(click.ClickException, match=r"GRIDCOMMIT_POSTGRES_PROGRAM: .* does not run as Postgres 18"):
        find(settings, POSTGRES)


def test_the_pinned_version_is_fetched_once_if_the_systems_is_too_old(settings, tmp_path):
    program(tmp_path / "bin/redis-server", "6.2.0")
    fetched = find(settings, BROKER, fall_back=False)[BROKER]
    assert (fetched.source, fetched.path.read_text()) == ("conda-forge", script("9.1.0"))
    assert os.access(fetched.path, os.X_OK)
    (tmp_path / "channel").rename(tmp_path / "gone")
    assert find(settings, BROKER, fall_back=False)[BROKER] == fetched


def test_without_the_channel_pypi_serves_but_fetching_fails_and_shows_no_password(settings):
    settings = Settings(servers_dir=settings.servers_dir, conda_channel=f"http://me:secret@127.0.0.1:{free_port()}/c")
    assert find(settings, BROKER)[BROKER].source == "PyPI"
    with pytest.raises(click.ClickException, match="could not be fetched") as refusal:
        find(settings, BROKER, fall_back=False)
    assert "secret" not in refusal.value.message
