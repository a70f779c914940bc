"""Scratch databases on a running service's Postgres."""

import contextlib
from uuid import uuid4

from psycopg import pq, sql
from psycopg.conninfo import make_conninfo

from tests.harness.waiting import eventually


@contextlib.contextmanager
def empty_database(service):
    name = f"test_{uuid4().hex}"
    service.sql(f"CREATE DATABASE {name}")
    yield service.database_url(name)
    service.sql(f"DROP DATABASE {name} WITH (FORCE)")


@contextlib.contextmanager
def user_with_password(service, password):
    """A user whom the server asks for a password, as it asks no other."""
    name, rules = f"test_{uuid4().hex}", service.data / "postgres/pg_hba.conf"
    service.sql(sql.SQL("CREATE USER {} SUPERUSER PASSWORD {}").format(sql.Identifier(name), password))
    rules.write_text(f"local all {name} scram-sha-256\n{rules.read_text()}")
    service.sql("SELECT pg_reload_conf()")
    eventually(lambda: _asks_for_password(service.database_url(), name))
    yield name
    service.sql(f"DROP USER {name}")


def _asks_for_password(url, user):
    connection = pq.PGconn.connect(make_conninfo(url, user=user).encode())
    return connection.needs_password
