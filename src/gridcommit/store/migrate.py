"""Bring a database up to this version's tables."""

import logging
import time
from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory

from gridcommit.store.database import accepts_connections, open_engine, reason

log = logging.getLogger(__name__)
MIGRATIONS = Path(__file__).parents[1] / "migrations"
MIGRATION_LOCK = 0x67726964_02


class MigrationError(Exception):
    pass


def migrate(url: str, patience_seconds: float = 60) -> None:
    """Safe to repeat, and to run from several machines at once."""
    engine = open_engine(url)
    try:
        with _connect(engine, url, patience_seconds) as connection, connection.begin():
            connection.execute(
                sa.text("SET LOCAL idle_in_transaction_session_timeout = 0; SET LOCAL statement_timeout = 0")
            )
            connection.execute(sa.select(sa.func.pg_advisory_xact_lock(MIGRATION_LOCK)))
            current = MigrationContext.configure(connection).get_current_revision()
            if current and current not in revisions():
                raise MigrationError(
                    f"The database is at revision {current}, from a later gridcommit. Upgrade this one."
                )
            command.upgrade(alembic_config(connection), "head")
    except sa.exc.DBAPIError as error:
        raise MigrationError(f"The database could not be migrated: {reason(error)}") from error
    finally:
        engine.dispose()
    log.info("database is up to date")


def alembic_config(connection: sa.Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


def revisions() -> set[str]:
    return {script.revision for script in ScriptDirectory(str(MIGRATIONS)).walk_revisions()}


def _connect(engine: sa.Engine, url: str, patience_seconds: float) -> sa.Connection:
    deadline = time.monotonic() + patience_seconds
    while True:
        was_up = accepts_connections(url)
        try:
            return engine.connect()
        except sa.exc.OperationalError:
            # A server that is starting is worth waiting for; one that is up, and has turned us away, is not.
            if time.monotonic() > deadline or (was_up and accepts_connections(url)):
                raise
            time.sleep(0.1)
