"""The commands that run the service. Each imports what it needs when it runs."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from gridcommit.app.settings import Settings

host_option = click.option("--host", help="The address to listen on.  [default: 127.0.0.1]")
port_option = click.option("--port", type=click.IntRange(1, 65_535), help="The port to listen on.  [default: 8000]")


@click.command()
@host_option
@port_option
@click.option(
    "--data-dir",
    type=click.Path(file_okay=False, path_type=Path),
    help="Where jobs are kept.  [default: ~/.local/share/gridcommit; as root, /var/lib/gridcommit]",
)
@click.option("--workers", type=click.IntRange(0, 1024), help="Jobs solved at once.  [default: one for every 4 cores]")
def serve(**flags: Any) -> None:
    """Run the whole service on this machine.

    Starts Postgres, the broker, the workers and the API, and restarts any that dies. With GRIDCOMMIT_DATABASE_URL
    and GRIDCOMMIT_BROKER_URL set, it uses those servers instead of its own.
    """
    from gridcommit.app.launcher.serve import run_service

    run_service(_settings("serve", **flags))


@click.command()
def demo() -> None:
    """Solve the 10-unit case through a temporary service, and print the schedule."""
    from gridcommit.app.launcher.demo import run_demo

    run_demo()


@click.command()
@host_option
@port_option
def api(**flags: Any) -> None:
    """Run the HTTP API alone. Needs GRIDCOMMIT_DATABASE_URL and GRIDCOMMIT_BROKER_URL."""
    settings = _settings("api", "database_url", "broker_url", **flags)
    from gridcommit.app.api.server import run_api

    run_api(settings)


@click.command()
def worker() -> None:
    """Run one worker alone. Needs GRIDCOMMIT_DATABASE_URL and GRIDCOMMIT_BROKER_URL."""
    settings = _settings("worker", "database_url", "broker_url")
    from gridcommit.worker.main import run_worker

    run_worker(settings)


@click.command()
def migrate() -> None:
    """Create or upgrade the tables. Needs GRIDCOMMIT_DATABASE_URL."""
    settings = _settings("migrate", "database_url")
    from gridcommit.store import migrate

    try:
        migrate.migrate(settings.database_url.get_secret_value())
    except migrate.MigrationError as error:
        raise click.ClickException(str(error)) from None


def _settings(role: str, *needed: str, **flags: Any) -> Settings:
    """Flags win over the environment."""
    from pydantic import ValidationError

    from gridcommit.app.logs import set_up_logs
    from gridcommit.app.settings import Settings

    try:
        settings = Settings(**{name: value for name, value in flags.items() if value is not None})
    except ValidationError as error:
        faults = [(str(fault["loc"][0]), fault["msg"].removeprefix("Value error, ")) for fault in error.errors()]
        raise click.ClickException("\n".join(f"GRIDCOMMIT_{name.upper()}: {why}" for name, why in faults)) from None
    if missing := [f"GRIDCOMMIT_{name.upper()}" for name in needed if not getattr(settings, name)]:
        raise click.ClickException(f"Set {' and '.join(missing)}, or use `gridcommit serve`, which runs everything.")
    set_up_logs(role, settings)
    return settings
