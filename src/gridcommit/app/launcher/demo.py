"""`gridcommit demo`: the 10-unit case through a real service, as any client would send it."""

import contextlib
import os
import signal
import socket
import sys
import tempfile
import time
from collections.abc import Iterator

import click
import httpx

from gridcommit.app.launcher.parts import Process, spawn_role
from gridcommit.schema.kazarlis import kazarlis
from gridcommit.schema.solution import Schedule

OPTIONS = {"gap": 0, "time_limit_seconds": 60}
PROGRAM_SETTINGS = {
    f"GRIDCOMMIT_{name}" for name in ("POSTGRES_PROGRAM", "BROKER_PROGRAM", "SERVERS_DIR", "CONDA_CHANNEL")
}


def run_demo() -> None:
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(128 + signal.SIGTERM))
    click.echo("Starting Postgres, the broker, a worker and the API.")
    with _service() as client:
        job = client.post("/jobs", json=kazarlis(10) | {"options": OPTIONS}).raise_for_status().json()
        click.echo(f"POST /jobs: 202, job {job['id']} is {job['status']}")
        path = f"/jobs/{job['id']}/schedule"
        while (answer := client.get(path, params={"wait": 2})).status_code == 202:
            click.echo(f"GET {path}: 202, {answer.json()['status']}")
        if answer.status_code != 200:
            raise click.ClickException(answer.json()["detail"])
        click.echo(f"GET {path}: 200\n")
        _print(Schedule.model_validate_json(answer.content))


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return int(probe.getsockname()[1])


@contextlib.contextmanager
def _service() -> Iterator[httpx.Client]:
    """Of the user's settings it takes only where programs come from, so it touches none of their data."""
    env = {
        name: value
        for name, value in os.environ.items()
        if name.upper() in PROGRAM_SETTINGS or not name.upper().startswith("GRIDCOMMIT_")
    }
    env |= {"GRIDCOMMIT_LOG_LEVEL": "warning", "GRIDCOMMIT_LOG_FORMAT": "text"}
    port = free_port()
    with (
        tempfile.TemporaryDirectory(prefix="gridcommit-demo-") as data,
        spawn_role(
            "serve", "--port", port, "--data-dir", data, "--workers", 1, env=env, if_orphaned=signal.SIGTERM
        ) as serve,
        httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=30, trust_env=False) as client,
    ):
        try:
            _wait_until_ready(client, serve)
            yield client
        finally:
            serve.terminate()
            serve.wait()


def _wait_until_ready(client: httpx.Client, serve: Process) -> None:
    while serve.poll() is None:
        with contextlib.suppress(httpx.TransportError):
            if client.get("/ready").status_code == 200:
                return
        time.sleep(0.05)
    raise click.ClickException("The service did not start, for the reason above.")


def _print(schedule: Schedule) -> None:
    click.echo("Output in MW; a dot is off.")
    click.echo(f"{'hour':>4} {'demand':>7}" + "".join(f"{unit.name:>7}" for unit in schedule.units))
    for period, demand in enumerate(schedule.periods.demand_mw):
        cells = (f"{unit.output_mw[period]:.0f}" if unit.on[period] else "." for unit in schedule.units)
        click.echo(f"{period:4} {demand:7.0f}" + "".join(f"{cell:>7}" for cell in cells))
    click.echo(f"\nFuel {schedule.costs.fuel:.2f}, starts {schedule.costs.startup:.2f}")
    if schedule.lower_bound is not None:
        click.echo(f"No schedule costs less than {schedule.lower_bound:.2f}")
    click.echo(f"Total cost: {schedule.total_cost:.2f}")
