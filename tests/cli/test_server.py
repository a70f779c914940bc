import json
import signal
import socket
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import httpx
import pytest

TABLES = "units.csv --demand demand.csv --reserve-fraction 0.1"


@pytest.fixture
def gateway(service):
    """A proxy that wants a key, and loses the answer to the first submission after the service has taken it."""
    lost = []

    class Gateway(BaseHTTPRequestHandler):
        def do_GET(self):
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            headers = {key: self.headers[key] for key in ("Content-Type", "Idempotency-Key") if key in self.headers}
            answer = httpx.Response(401)
            if self.headers["Authorization"] == "Bearer secret":
                answer = service.client.request(self.command, self.path, content=body, headers=headers)
                if self.command == "POST" and not lost:
                    lost.append(answer.json()["id"])
                    return
            self.send_response(answer.status_code)
            self.end_headers()
            self.wfile.write(answer.content)

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Gateway) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", lost
        server.shutdown()


def test_a_server_gives_the_same_schedule_files_and_warnings(run, service):
    here = run(f"solve {TABLES} --out here.csv")
    there = run(f"solve {TABLES} --out there.csv --seed 7 --server {service.url}")
    assert there.exit_code == 0
    assert Path("there.csv").read_text() == Path("here.csv").read_text()
    job, *warnings = there.stderr.splitlines()
    assert warnings == here.stderr.splitlines()
    assert service.client.job(job.split()[1])["options"]["seed"] == 7


@pytest.mark.parametrize(
    ("flags", "code", "said"),
    [("--reserve-mw 200", 3, "reserve_penalty"), ("--runs 0", 2, "runs must be at least 1")],
)
def test_a_servers_refusal_has_the_same_exit_code(run, service, flags, code, said):
    result = run(f"solve units.csv --demand demand.csv {flags} --server {service.url}")
    assert (result.exit_code, said in result.stderr) == (code, True)


def test_a_lost_answer_is_retried_without_a_second_job(run, gateway):
    url, lost = gateway
    result = run(f"solve {TABLES} --server {url}", env={"GRIDCOMMIT_API_KEY": "secret"})
    assert (result.exit_code, result.stderr.splitlines()[0]) == (0, f"Job {lost[0]}")


def test_a_missing_key_is_explained(run, gateway):
    result = run(f"solve {TABLES} --server {gateway[0]}")
    assert (result.exit_code, "GRIDCOMMIT_API_KEY" in result.stderr) == (5, True)


def test_a_server_that_is_not_there_is_reported(run):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        result = run(f"solve {TABLES} --server 127.0.0.1:{deaf.getsockname()[1]}")
    assert (result.exit_code, "No answer to POST" in result.stderr) == (5, True)


def test_ctrl_c_cancels_the_job_and_keeps_its_best_schedule(service, endless):
    process = endless(f"--server={service.url}")
    job_id = process.stderr.readline().split()[1]
    service.client.with_cost(job_id)
    process.send_signal(signal.SIGINT)
    assert process.wait() == 130
    assert service.client.job(job_id)["status"] == "cancelled"
    assert json.loads(Path("best.json").read_text())["stop_reason"] == "cancelled"
