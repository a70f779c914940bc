"""No Docker engine is needed: the files are checked, and each service's own command is run against local servers."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from gridcommit.app.launcher.demo import free_port
from gridcommit.app.settings import Settings
from tests.harness.databases import empty_database
from tests.harness.jobs import SMALL_COST, small
from tests.harness.service import Client, environment
from tests.harness.waiting import PATIENCE, eventually

ROOT, BIN = Path(__file__).parents[2], Path(sys.executable).parent
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def defaults(name):
    """A service's environment, as Compose fills it in when nothing is set."""
    return {key: re.sub(r"\$\{\w+:-(.*?)}", r"\1", value) for key, value in SERVICES[name]["environment"].items()}


@pytest.mark.parametrize(
    "command",
    [["check-jsonschema", "--builtin-schema", "vendor.compose-spec", "docker-compose.yml"], ["hadolint", "Dockerfile"]],
    ids=lambda command: command[-1],
)
def test_the_files_are_well_formed(command):
    run = subprocess.run([BIN / command[0], *command[1:]], cwd=ROOT, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout


def test_the_image_copies_only_what_the_build_context_has():
    copies = re.findall(r"^COPY (.*) \S+$", (ROOT / "Dockerfile").read_text(), re.MULTILINE)
    copied = {path for copy in copies for path in copy.split()}
    assert copied == set(re.findall(r"^!(.*)", (ROOT / ".dockerignore").read_text(), re.MULTILINE))
    assert all((ROOT / path).exists() for path in copied)


def test_only_the_api_is_published_and_only_on_loopback():
    assert {name: s["ports"] for name, s in SERVICES.items() if "ports" in s} == {"api": ["127.0.0.1:8000:8000"]}


def test_every_variable_is_a_setting_and_the_urls_lead_to_the_services():
    settings = {f"GRIDCOMMIT_{name.upper()}" for name in Settings.model_fields}
    postgres = "postgresql://{POSTGRES_USER}:{POSTGRES_PASSWORD}@postgres:5432/{POSTGRES_DB}".format(
        **defaults("postgres")
    )
    for name in ("migrate", "api", "worker"):
        assert set(defaults(name)) <= settings
        assert defaults(name)["GRIDCOMMIT_DATABASE_URL"] == postgres
        assert defaults(name)["GRIDCOMMIT_BROKER_URL"].startswith("redis://redis:6379")


def test_each_services_own_command_and_environment_solve_a_job(service, tmp_path):
    port = free_port()
    (tmp_path / "numpy.py").write_text("raise SystemExit('imported from the current folder')")
    broker_port = free_port()
    valkey = [service.part("broker").exe(), "--bind", "127.0.0.1", "--port", str(broker_port), "--save", ""]
    with empty_database(service) as url:
        local = {"GRIDCOMMIT_DATABASE_URL": url, "GRIDCOMMIT_BROKER_URL": f"redis://127.0.0.1:{broker_port}/0"}

        def start(name):
            # Outside a container, every address would mean the real network.
            command = [word.replace("0.0.0.0", "127.0.0.1") for word in SERVICES[name]["command"]]
            env = environment(**defaults(name) | local, GRIDCOMMIT_PORT=port)
            return subprocess.Popen([BIN / "gridcommit", *command], env=env, cwd=tmp_path)

        assert start("migrate").wait(PATIENCE) == 0
        processes = [start("api"), start("worker"), subprocess.Popen(valkey, cwd=tmp_path)]
        try:
            client = Client(f"http://127.0.0.1:{port}")
            eventually(lambda: client.get("/ready").is_success)
            _, _, *check = SERVICES["api"]["healthcheck"]["test"]
            subprocess.run([sys.executable, *(word.replace("8000", str(port)) for word in check)], check=True)
            job_id = client.submit(small(), headers={"Host": "api:8000"})
            assert client.schedule(job_id)["total_cost"] == pytest.approx(SMALL_COST)
        finally:
            for process in processes:
                process.terminate()
                process.wait(PATIENCE)
        assert processes[1].returncode == 0
