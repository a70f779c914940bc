"""The commands that run the service. Each imports what it needs when it runs."""

from __future__ import annotations

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from gridcommit.app.settings import Settings

host_option = click.option("--host", help="The address to listen on.  [default: 127.0.0.1]")
port_option = click.option("--port", type=click.IntRange(1, 65_535), help="The port to listen on.  [default: 8000]")
# For `serve`: load everything, but touch no server until standard input ends.
held_option = click.option("--held", is_flag=True, hidden=True)
data_dir_option = click.option(
    "--data-dir",
    type=click.Path(file_okay=False, path_type=Path),
    help="Where jobs are kept.  [default: ~/.local/share/gridcommit; as root, /var/lib/gridcommit]",
)


@click.command()
@host_option
@port_option
@data_dir_option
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
@held_option
def api(held: bool, **flags: Any) -> None:
    """Run the HTTP API alone. Needs GRIDCOMMIT_DATABASE_URL and GRIDCOMMIT_BROKER_URL."""
    settings = _settings("api", "database_url", "broker_url", **flags)
    from gridcommit.app.api.server import run_api

    run_api(settings, held)


@click.command()
@held_option
def worker(held: bool) -> None:
    """Run one worker alone. Needs GRIDCOMMIT_DATABASE_URL and GRIDCOMMIT_BROKER_URL."""
    settings = _settings("worker", "database_url", "broker_url")
    from gridcommit.worker.main import run_worker

    run_worker(settings, held)


@click.command()
def migrate() -> None:
    """Create or upgrade the tables. Needs GRIDCOMMIT_DATABASE_URL."""
    settings = _settings("migrate", "database_url")
    from gridcommit.store import migrate

    with _errors_as_messages():
        migrate.migrate(settings.database_url.get_secret_value())


@click.command()
def fetch_servers() -> None:
    """Fetch Postgres and the broker from conda-forge now, unless this machine has them, and say where they are."""
    settings = _settings("fetch")
    from gridcommit.app.launcher.servers import programs

    for server, program in programs.find(settings, programs.POSTGRES, programs.BROKER, fall_back=False).items():
        click.echo(f"{server.title}: {program.path} ({program.source})")


@click.command()
@click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
@data_dir_option
@click.option("--replace", is_flag=True, help="Overwrite FILE if it exists.")
def backup(file: Path, data_dir: Path | None, replace: bool) -> None:
    """Save every job to FILE. The service may be running.

    The jobs are those of --data-dir if it is given, else of GRIDCOMMIT_DATABASE_URL, else of the data directory.
    """
    from gridcommit.app.launcher import backups

    with _errors_as_messages():
        backups.back_up(_settings_for_data("backup", data_dir), file, replace)
    click.echo(f"Saved {file}.")


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@data_dir_option
@click.option("--replace", is_flag=True, help="Delete the jobs that are there. Without this, there must be none.")
def restore(file: Path, data_dir: Path | None, replace: bool) -> None:
    """Load a backup, all of it or none. Stop the service first.

    It goes to --data-dir if that is given, else to GRIDCOMMIT_DATABASE_URL, else to the data directory.
    """
    from gridcommit.app.launcher import backups

    with _errors_as_messages():
        backups.restore(_settings_for_data("restore", data_dir), file, replace)
    click.echo(f"Restored {file}.")


COMMANDS = (serve, demo, api, worker, migrate, fetch_servers, backup, restore)


@contextlib.contextmanager
def _errors_as_messages() -> Iterator[None]:
    from gridcommit.store.migrate import MigrationError

    try:
        yield
    except (MigrationError, OSError) as error:
        raise click.ClickException(str(error)) from None


def _settings_for_data(role: str, data_dir: Path | None) -> Settings:
    return _settings(role, data_dir=data_dir, database_url="" if data_dir else None)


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
