"""`gridcommit backup` and `restore`: a dump in plain SQL, made by pg_dump and loaded by psql."""

import contextlib
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

import click
from psycopg.conninfo import make_conninfo

from gridcommit.app.launcher.parts import Process
from gridcommit.app.launcher.servers.reaching import Database, reach
from gridcommit.app.settings import Settings
from gridcommit.store.database import parameters
from gridcommit.store.migrate import migrate, revisions
from gridcommit.store.tables import metadata

# In the transaction that loads the dump, so that a job which arrives meanwhile is not overwritten either.
MAKE_ROOM = """
DO $$ DECLARE found_name text; BEGIN
    FOR found_name IN SELECT tablename FROM pg_tables WHERE schemaname = current_schema() LOOP
        IF found_name <> ALL ('{{{tables}}}') THEN
            RAISE 'The database has a table, %, that is not gridcommit''s. Restore into another.', found_name;
        END IF;
    END LOOP;
    IF to_regclass('jobs') IS NOT NULL AND NOT {replace} THEN
        LOCK jobs;
        IF EXISTS (SELECT FROM jobs) THEN
            RAISE 'The database has jobs. Give --replace to delete them, or restore into another.';
        END IF;
    END IF;
    DROP TABLE IF EXISTS {tables} CASCADE;
    FOR found_name IN
        SELECT oid::regprocedure FROM pg_proc
        WHERE pronamespace = current_schema()::regnamespace AND proname = ANY ('{{{functions}}}')
    LOOP
        EXECUTE 'DROP FUNCTION ' || found_name;
    END LOOP;
END $$;
"""
FUNCTIONS = ("name_pieces",)
"""Those that the migrations make."""


def back_up(settings: Settings, file: Path, replace: bool) -> None:
    if file.exists() and not replace:
        raise click.ClickException(f"{file} exists. Give --replace to overwrite it.")
    with reach(settings, to_write=False) as database, _draft_of(file) as draft:
        dump = _client(database, "pg_dump", "--no-owner", "--no-privileges", stdout=draft)
        _finish(dump, "Nothing was saved")


def restore(settings: Settings, file: Path, replace: bool) -> None:
    _check(file)
    tables = ",".join([*metadata.tables, "alembic_version"])
    make_room = MAKE_ROOM.format(tables=tables, functions=",".join(FUNCTIONS), replace=replace)
    with reach(settings, to_write=True) as database, file.open("rb") as dump:
        flags = ["--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1", "--set=VERBOSITY=terse"]
        psql = _client(database, "psql", *flags, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL)
        assert psql.stdin
        # Not --single-transaction, which would commit half a dump if this process were killed.
        with contextlib.suppress(BrokenPipeError):
            psql.stdin.write(f"BEGIN; SET client_min_messages = error; {make_room}".encode())
            # Servers before 17 do not know this setting.
            psql.stdin.writelines(line for line in dump if line != b"SET transaction_timeout = 0;\n")
            psql.stdin.write(b"\nCOMMIT;\n")
        _finish(psql, "Nothing was changed")
        migrate(database.url)


def _check(file: Path) -> None:
    """psql would load a dump that was cut short without complaint."""
    revision, whole = None, False
    with file.open("rb") as dump:
        for line in dump:
            if re.match(rb"COPY \S+\.alembic_version ", line):
                revision = next(dump, b"").strip().decode(errors="replace")
            whole |= line.startswith(b"-- PostgreSQL database dump complete")
    if not (revision and whole):
        raise click.ClickException(f"{file} is not a whole backup of gridcommit. Nothing was changed.")
    if revision not in revisions():
        raise click.ClickException(f"{file} is from a later gridcommit. Upgrade this one. Nothing was changed.")


@contextlib.contextmanager
def _draft_of(file: Path) -> Iterator[BinaryIO]:
    """Only its owner can read it, and it gets its name only once it is whole."""
    descriptor, name = tempfile.mkstemp(prefix=f"{file.name}.", dir=file.parent)
    try:
        with open(descriptor, "wb") as draft:
            yield draft
            os.fsync(descriptor)
        os.replace(name, file)
    finally:
        Path(name).unlink(missing_ok=True)


def _client(database: Database, program: str, *flags: str, **streams: Any) -> Process:
    where = parameters(database.url)
    secret = {"PGPASSWORD": where.pop("password")} if "password" in where else {}  # Anyone can read a command line.
    command = [str(database.programs / program), *flags, "--no-password", f"--dbname={make_conninfo(**where)}"]
    return subprocess.Popen(command, env=os.environ | secret, stderr=subprocess.PIPE, **streams)


def _finish(client: Process, otherwise: str) -> None:
    complaint = client.communicate()[1].decode(errors="replace").strip().removeprefix("ERROR:  ")
    if client.returncode:
        raise click.ClickException(f"{complaint}\n{otherwise}.")
