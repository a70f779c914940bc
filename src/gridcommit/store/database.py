"""Connections to Postgres."""

from typing import Any

import psycopg
import sqlalchemy as sa
from sqlalchemy.ext.asyncio import AsyncEngine, create_async_engine

# What an outage looks like. A missing table is one too: the migration has yet to run.
OUTAGES = (sa.exc.OperationalError, sa.exc.InterfaceError, sa.exc.InternalError, sa.exc.TimeoutError)
CONNECTION = {
    "connect_timeout": 3,
    # Without these, a connection to a host that has vanished hangs for hours.
    "keepalives_idle": 5,
    "keepalives_interval": 2,
    "keepalives_count": 3,
    "tcp_user_timeout": 15_000,
}
# The timeout makes a frozen process let go of its locks.
SESSION = "SET idle_in_transaction_session_timeout = '10s'; SET timezone = 'UTC'"


def open_engine(url: str) -> sa.Engine:
    engine = sa.create_engine(_with_driver(url), connect_args=CONNECTION, hide_parameters=True, pool_pre_ping=True)
    sa.event.listen(engine, "connect", _set_up_session)
    return engine


def open_async_engine(url: str, connections: int, **options: Any) -> AsyncEngine:
    engine = create_async_engine(
        _with_driver(url),
        connect_args=CONNECTION,
        hide_parameters=True,
        pool_size=connections,
        max_overflow=0,
        **options,
    )
    sa.event.listen(engine.sync_engine, "connect", _set_up_session)
    return engine


def libpq_url(url: str) -> str:
    return "postgresql://" + url.partition("://")[2]


def is_outage(error: BaseException) -> bool:
    cause = getattr(error, "orig", None)
    return isinstance(error, OUTAGES) or isinstance(cause, psycopg.errors.UndefinedTable)


def reason(error: BaseException) -> str:
    """One line for a log, without the statement."""
    return str(getattr(error, "orig", error)).strip().partition("\n")[0] or type(error).__name__


def _with_driver(url: str) -> sa.URL:
    return sa.make_url(url).set(drivername="postgresql+psycopg")


def _set_up_session(connection: Any, _: object) -> None:
    connection.cursor().execute(SESSION)
    connection.commit()
