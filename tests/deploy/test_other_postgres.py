"""A Postgres that someone else has set up."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from psycopg.conninfo import conninfo_to_dict

from gridcommit.store.database import open_engine
from gridcommit.store.migrate import MigrationError, migrate
from tests.harness.databases import empty_database
from tests.harness.waiting import eventually


@pytest.mark.parametrize("level", ["repeatable read", "serializable"])
def test_a_guarded_update_sees_what_it_waited_for_whatever_the_default_isolation(service, level):
    def claim():
        with engine.begin() as connection:
            return connection.exec_driver_sql("UPDATE prize SET taken = true WHERE NOT taken").rowcount

    with empty_database(service) as url, ThreadPoolExecutor(1) as rival:
        name = conninfo_to_dict(url)["dbname"]
        service.sql(f"ALTER DATABASE {name} SET default_transaction_isolation = '{level}'")
        engine = open_engine(url)
        with engine.begin() as connection:
            connection.exec_driver_sql("CREATE TABLE prize AS SELECT false AS taken")
        with engine.begin() as connection:
            connection.exec_driver_sql("UPDATE prize SET taken = true")
            second = rival.submit(claim)
            waiting = "SELECT 1 FROM pg_stat_activity WHERE datname = %s AND wait_event_type = 'Lock'"
            eventually(lambda: service.sql(waiting, name))
        assert second.result() == 0
        engine.dispose()


def test_migrate_does_not_wait_for_a_server_that_refuses_in_whatever_words(service):
    with empty_database(service) as url:
        service.sql(f"ALTER DATABASE {conninfo_to_dict(url)['dbname']} ALLOW_CONNECTIONS false")
        with pytest.raises(MigrationError, match="not currently accepting connections"):
            migrate(url, patience_seconds=10**6)


def test_migrate_waits_for_a_server_that_is_not_there_yet(service, tmp_path, monkeypatch):
    """The socket's folder has a word of a refusal in its name, and appears only once `migrate` has paused."""
    late, sleep = tmp_path.parent / "password", time.sleep
    with empty_database(service) as url:
        sockets = conninfo_to_dict(url)["host"]
        monkeypatch.setattr(
            time, "sleep", lambda seconds: sleep(seconds) if late.exists() else late.symlink_to(sockets)
        )
        migrate(url.replace(sockets, str(late)))
        assert late.exists()
