"""Scratch databases on a running service's Postgres."""

import contextlib
from uuid import uuid4


@contextlib.contextmanager
def empty_database(service):
    name = f"test_{uuid4().hex}"
    service.sql(f"CREATE DATABASE {name}")
    yield service.database_url(name)
    service.sql(f"DROP DATABASE {name} WITH (FORCE)")
