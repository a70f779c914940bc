"""No Docker engine is needed: the files are checked, and each service's own command is run against local servers."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

from gridcommit.app.settings import Settings
from gridcommit.worker.settings import WorkerSettings
from tests.harness.databases import empty_database, user_with_password
from tests.harness.jobs import SMALL_COST, small
from tests.harness.service import Client, environment, free_port
from tests.harness.waiting import PATIENCE, eventually

ROOT, BIN = Path(__file__).parents[2], Path(sys.executable).parent
SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def filled(text):
    """As Compose fills it in when nothing is set."""
    return re.sub(r"\$\{\w+:-(.*?)}", r"\1", text)


def defaults(name):
    return {key: filled(value) for key, value in SERVICES[name]["environment"].items()}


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
    published = {name: list(map(filled, service["ports"])) for name, service in SERVICES.items() if "ports" in service}
    assert published == {"api": ["127.0.0.1:8000:8000"]}


def test_each_setting_reaches_the_part_that_reads_it():
    def variables(names):
        return {f"GRIDCOMMIT_{name.upper()}" for name in names}

    def passed(name):
        return {key for key, value in SERVICES[name]["environment"].items() if value.startswith(f"${{{key}:-")}

    everywhere = variables(["database_url", "broker_url", "log_level", "log_format"])
    for_workers = variables(WorkerSettings.model_fields)
    for_compose = variables(["host", "port", "workers"])
    for_serve = variables(["data_dir", "postgres_program", "broker_program", "servers_dir", "conda_channel"])
    assert passed("migrate") == everywhere
    assert passed("worker") == everywhere | for_workers
    assert passed("api") == everywhere | (variables(Settings.model_fields) - for_workers - for_compose - for_serve)


@pytest.mark.skipif(not shutil.which("docker-compose"), reason="needs docker-compose, but no engine")
def test_compose_itself_takes_the_settings_and_any_password_from_dot_env(tmp_path):
    password = "p@ss/w:rd#?%41 x"
    shutil.copy(ROOT / "docker-compose.yml", tmp_path)
    (tmp_path / ".env").write_text(f"POSTGRES_PASSWORD='{password}'\nGRIDCOMMIT_PORT=9000\nGRIDCOMMIT_WORKERS=3\n")
    config = subprocess.check_output(["docker-compose", "config"], cwd=tmp_path, env=environment())
    services = yaml.safe_load(config)["services"]
    postgres = services["postgres"]["environment"]
    assert postgres["POSTGRES_PASSWORD"] == password
    for name in ("migrate", "api", "worker"):
        env = services[name]["environment"]
        assert env["PGPASSWORD"] == password
        assert env["GRIDCOMMIT_DATABASE_URL"] == "postgresql://{POSTGRES_USER}@postgres:5432/{POSTGRES_DB}".format(
            **postgres
        )
        assert env["GRIDCOMMIT_BROKER_URL"] == "redis://redis:6379/0"
    assert (services["api"]["ports"][0]["published"], services["worker"]["deploy"]["replicas"]) == ("9000", 3)


def test_each_services_own_command_and_environment_solve_a_job(service, tmp_path):
    port = free_port()
    (tmp_path / "numpy.py").write_text("raise SystemExit('imported from the current folder')")
    broker_port = free_port()
    valkey = [service.part("broker").exe(), "--bind", "127.0.0.1", "--port", str(broker_port), "--save", ""]
    with user_with_password(service, "p@ss/word") as user, empty_database(service) as url:
        local = {
            "GRIDCOMMIT_DATABASE_URL": url.replace("gridcommit@", f"{user}@"),
            "PGPASSWORD": "p@ss/word",
            "GRIDCOMMIT_BROKER_URL": f"redis://127.0.0.1:{broker_port}/0",
            # Other programs' variables, which must change nothing.
            **dict.fromkeys(("CELERY_BROKER_URL", "CELERY_BROKER_READ_URL", "CELERY_BROKER_WRITE_URL"), "nowhere://"),
            **dict.fromkeys(("CELERY_RESULT_BACKEND", "CELERY_LOADER", "CELERY_CONFIG_MODULE"), "no_such_module"),
        }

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
