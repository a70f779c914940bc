import contextlib
import subprocess
from urllib.parse import quote
from uuid import uuid4

import kombu
import psycopg
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from psycopg.conninfo import conninfo_to_dict
from pydantic import ValidationError

from gridcommit.store.database import open_engine
from gridcommit.worker.broker import Broker
from gridcommit.worker.settings import WorkerSettings
from gridcommit.worker.urls import broker_url, database_url
from tests.harness.databases import user_with_password
from tests.harness.servers import server_program
from tests.harness.service import free_port
from tests.harness.waiting import eventually

AWKWARD = "p@ss/w:rd#?;+ &é[1]"


@contextlib.contextmanager
def broker_server(folder, *flags):
    log = folder / "broker.log"
    with (
        log.open("w") as output,
        subprocess.Popen(
            [server_program("broker"), "--bind", "127.0.0.1", "--save", "", *map(str, flags)], cwd=folder, stdout=output
        ) as server,
    ):
        try:
            eventually(lambda: "Ready to accept" in log.read_text() or server.poll() is not None)
            yield server
        finally:
            server.kill()


def answers(url):
    return Broker(broker_url(url)).backlog() is not None


@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(st.text("@/:#?;+ &=%[]\\'\"aé4", min_size=1))
def test_an_escaped_password_is_the_same_to_libpq_and_to_celery(password):
    assert conninfo_to_dict(database_url(f"postgres://me:{quote(password)}@db/x"))["password"] == password
    assert kombu.Connection(broker_url(f"redis://:{quote(password)}@cache/1")).password == password


@pytest.mark.parametrize("written", [AWKWARD, quote(AWKWARD, "")])
def test_postgres_takes_an_awkward_password_and_the_urls_own_parameters(service, written):
    with user_with_password(service, AWKWARD) as user:
        url = service.database_url().replace("gridcommit@", f"{user}:{written}@")
        url = database_url(f"{url}&connect_timeout=7&application_name=a%20b")
        engine = open_engine(url)
        with engine.connect() as through_sqlalchemy, psycopg.connect(url) as direct:
            for connection in (through_sqlalchemy.connection.driver_connection, direct):
                used = connection.info.get_parameters()
                assert (used["user"], used["connect_timeout"], used["application_name"]) == (user, "7", "a b")
        engine.dispose()


def test_the_broker_takes_an_awkward_password_and_the_urls_own_parameters(tmp_path):
    port = free_port()
    with broker_server(tmp_path, "--port", port, "--requirepass", AWKWARD):
        assert not answers(f"redis://:wrong@127.0.0.1:{port}/0")
        address, escaped = f"127.0.0.1:{port}", quote(AWKWARD, "")
        for url in (f":{AWKWARD}@{address}/3?", f":{escaped}@{address}?db=3&", f"{address}/3?password={escaped}&"):
            broker = Broker(broker_url(f"redis://{url}connect_timeout=7"))
            assert broker.backlog() is not None
            broker.wake(uuid4())
            eventually(broker.backlog)
            with broker.celery.connection_for_write() as connection:
                used = connection.default_channel.client.connection_pool.connection_kwargs
            assert (used["db"], used["socket_connect_timeout"]) == (3, 7)


def test_rediss_checks_the_servers_certificate_and_its_name(tmp_path):
    port, certificate, key = free_port(), tmp_path / "cert.pem", tmp_path / "key.pem"
    request = "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=localhost -addext subjectAltName=DNS:localhost"
    subprocess.run(["openssl", *request.split(), "-keyout", key, "-out", certificate], check=True, capture_output=True)
    tls = "--tls-port", port, "--tls-cert-file", certificate, "--tls-key-file", key, "--tls-auth-clients", "no"
    with broker_server(tmp_path, "--port", 0, *tls) as server:
        if server.poll() is not None:
            pytest.skip("this broker was built without TLS")
        assert answers(f"rediss://localhost:{port}/0?ssl_ca_certs={certificate}")
        assert not answers(f"rediss://localhost:{port}/0")
        assert not answers(f"rediss://127.0.0.1:{port}/0?ssl_ca_certs={certificate}")
        assert answers(f"rediss://127.0.0.1:{port}/0?ssl_cert_reqs=none")


@pytest.mark.parametrize(
    ("name", "url", "message"),
    [
        ("database_url", "postgresql://me:secret/db", "is not of the form"),
        ("database_url", "postgresql://me:secret@db:99999/x", "is not of the form"),
        ("database_url", "postgresql://me:secret%ff@db/x", "is not of the form"),
        ("database_url", "postgresql://me:secret@[::1/x", "is not of the form"),
        ("database_url", "postgresql://me:a?secret=1@db/x", "is not of the form"),
        ("database_url", "postgresql://db/x?secret=1", "a parameter that libpq does not take"),
        ("database_url", "postgresql://db/x?connect_timeout=secret", "a parameter that libpq does not take"),
        ("broker_url", "secret", "must start with redis://"),
        ("broker_url", "redis://:secret@cache/first", "its database by a number"),
        ("broker_url", "redis://cache/0?secret=1", "takes only the parameters"),
        ("broker_url", "rediss://cache/0?ssl_cert_reqs=secret", "required or none"),
    ],
)
def test_a_malformed_url_is_refused_and_not_shown(name, url, message):
    with pytest.raises(ValidationError, match=message) as refusal:
        WorkerSettings(**{name: url})
    assert "secret" not in str(refusal.value)
