"""The service's database, for a command that needs it for a moment."""

import contextlib
import os
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import click

from gridcommit.app.launcher import folders
from gridcommit.app.launcher.parts import stop
from gridcommit.app.launcher.servers import postgres, programs
from gridcommit.app.settings import Settings
from gridcommit.store.database import accepts_connections

START_SECONDS = 600  # After a crash, Postgres first replays its log.


class Database(NamedTuple):
    url: str
    programs: Path


@contextlib.contextmanager
def reach(settings: Settings, to_write: bool) -> Iterator[Database]:
    """The setting's database, or else the data directory's. Only a reader may share that with a running `serve`."""
    given, data = settings.database_url.get_secret_value(), folders.data_dir(settings.data_dir)
    if not (given or to_write or (data / "postgres").exists()):
        raise click.ClickException(f"There is no database in {data}. Give --data-dir, or set GRIDCOMMIT_DATABASE_URL.")
    program = programs.find(settings, programs.POSTGRES)[programs.POSTGRES]
    clients = program.path.resolve().parent
    if given:
        yield Database(given, clients)
        return
    postgres.forget_other_servers(os.environ)
    if not to_write and folders.in_use(data):
        yield Database(postgres.url_in((data / "run").resolve()), clients)
        return
    with folders.hold(data) as run:
        server = postgres.Postgres(program, data, run, connections=20)
        try:
            deadline = time.monotonic() + START_SECONDS
            while not accepts_connections(server.url) and time.monotonic() < deadline:
                server.part.keep_alive()
                time.sleep(0.05)
            yield Database(server.url, clients)
        finally:
            stop([server.part])
