"""Connections to Postgres."""

from typing import Any

import psycopg
import sqlalchemy as sa
from psycopg.conninfo import conninfo_to_dict, make_conninfo
from sqlalchemy.ext.asyncio import AsyncEngine, create_async_engine

# What an outage looks like. A missing table is one too: the migration has yet to run.
OUTAGES = (sa.exc.OperationalError, sa.exc.InterfaceError, sa.exc.InternalError, sa.exc.TimeoutError)
# A URL's own parameters come before these.
CONNECTION: dict[str, Any] = {
    "connect_timeout": 3,
    "client_encoding": "utf8",
    # Without these, a connection to a host that has vanished hangs for hours.
    "keepalives_idle": 5,
    "keepalives_interval": 2,
    "keepalives_count": 3,
    "tcp_user_timeout": 15_000,
}
# What the code relies on, whatever the defaults of the server, the database or the role.
SESSION = {
    "default_transaction_isolation": "read committed",  # A guarded statement must see what it waited for.
    "idle_in_transaction_session_timeout": "10s",  # A frozen process lets go of its locks.
    "timezone": "UTC",
    "datestyle": "ISO",
    "intervalstyle": "postgres",
    "extra_float_digits": "1",
}
# With nothing in it, so that only libpq reads the real URL.
DIALECT = "postgresql+psycopg://"


def parameters(url: str) -> dict[str, Any]:
    return CONNECTION | conninfo_to_dict(url)


def open_engine(url: str) -> sa.Engine:
    engine = sa.create_engine(DIALECT, connect_args=parameters(url), hide_parameters=True, pool_pre_ping=True)
    sa.event.listen(engine, "connect", _set_up_session, insert=True)
    return engine


def open_async_engine(url: str, connections: int, **options: Any) -> AsyncEngine:
    engine = create_async_engine(
        DIALECT,
        connect_args=parameters(url),
        hide_parameters=True,
        pool_size=connections,
        max_overflow=0,
        **options,
    )
    sa.event.listen(engine.sync_engine, "connect", _set_up_session, insert=True)
    return engine


def accepts_connections(url: str) -> bool:
    """False while the server is away, starting or stopping. True even if it would turn this user away."""
    return psycopg.pq.PGconn.ping(make_conninfo(**parameters(url)).encode()) == psycopg.pq.Ping.OK


def is_outage(error: BaseException) -> bool:
    cause = getattr(error, "orig", None)
    return isinstance(error, OUTAGES) or isinstance(cause, psycopg.errors.UndefinedTable)


def reason(error: BaseException) -> str:
    """One line for a log, without the statement."""
    return str(getattr(error, "orig", error)).strip().partition("\n")[0] or type(error).__name__


def _set_up_session(connection: Any, _: object) -> None:
    connection.cursor().execute("; ".join(f"SET {name} = '{value}'" for name, value in SESSION.items()))
    connection.commit()
