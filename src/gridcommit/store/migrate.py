"""Bring a database up to this version's tables."""

import logging
import time
from pathlib import Path

import sqlalchemy as sa
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory

from gridcommit.store.database import open_engine, reason

log = logging.getLogger(__name__)
MIGRATIONS = Path(__file__).parents[1] / "migrations"
MIGRATION_LOCK = 0x67726964_02


class MigrationError(Exception):
    pass


def migrate(url: str, patience_seconds: float = 60) -> None:
    """Safe to repeat, and to run from several machines at once."""
    engine = open_engine(url)
    try:
        with _connect(engine, patience_seconds) as connection, connection.begin():
            connection.execute(sa.text("SET LOCAL idle_in_transaction_session_timeout = 0"))
            connection.execute(sa.select(sa.func.pg_advisory_xact_lock(MIGRATION_LOCK)))
            config = alembic_config(connection)
            known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
            current = MigrationContext.configure(connection).get_current_revision()
            if current and current not in known:
                raise MigrationError(
                    f"The database is at revision {current}, from a later gridcommit. Upgrade this one."
                )
            command.upgrade(config, "head")
    except sa.exc.DBAPIError as error:
        raise MigrationError(f"The database could not be migrated: {reason(error)}") from error
    finally:
        engine.dispose()
    log.info("database is up to date")


def alembic_config(connection: sa.Connection) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


def _connect(engine: sa.Engine, patience_seconds: float) -> sa.Connection:
    deadline = time.monotonic() + patience_seconds
    while True:
        try:
            return engine.connect()
        except sa.exc.OperationalError as error:
            # A server that is starting is worth waiting for; one that has turned us away is not.
            if time.monotonic() > deadline or any(word in reason(error) for word in ("password", "does not exist")):
                raise
            time.sleep(0.1)
