"""A real `gridcommit serve`, with handles on its processes, its database and its log."""

import contextlib
import json
import os
import socket
import subprocess
import sys

import httpx
import psutil
import psycopg
from psycopg.rows import dict_row

from gridcommit.worker.machine import die_with_parent
from tests.harness.waiting import PATIENCE, eventually

COMMAND = [sys.executable, "-P", "-m", "gridcommit"]


def environment(**settings):
    """This process's environment, with none of the developer's own settings."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("GRIDCOMMIT_")}
    return inherited | {name: str(value) for name, value in settings.items()}


def free_port():
    """On Linux it stays bound, but not listening: a server can take it, and nothing else is handed it by chance."""
    holder = socket.socket()
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    holder.bind(("127.0.0.1", 0))
    port = holder.getsockname()[1]
    holder.detach() if sys.platform == "linux" else holder.close()
    return port


def alive(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


class Client(httpx.Client):
    def __init__(self, url, key=None):
        headers = {"Authorization": f"Bearer {key}"} if key else {}
        super().__init__(base_url=url, headers=headers, timeout=PATIENCE, trust_env=False)

    def submit(self, body, **request):
        answer = self.post("/jobs", json=body, **request)
        assert answer.status_code == 202, answer.text
        return answer.json()["id"]

    def job(self, job_id):
        return self.get(f"/jobs/{job_id}").json()

    def once(self, job_id, condition):
        """The job, as soon as it meets the condition."""
        return eventually(lambda: "id" in (job := self.job(job_id)) and condition(job) and job)

    def with_cost(self, job_id, attempt=1):
        return self.once(job_id, lambda job: job["attempts"] == attempt and job["progress"]["cost"] is not None)

    def ended(self, job_id):
        return self.once(job_id, lambda job: job["finished_at"])

    def schedule(self, job_id):
        self.ended(job_id)
        return self.get(f"/jobs/{job_id}/schedule").raise_for_status().json()

    def metric(self, name):
        lines = self.get("/metrics").raise_for_status().text.splitlines()
        return float(next(line for line in lines if line.startswith(name + " ")).split()[-1])


class Service:
    def __init__(self, folder, env=None, workers=1):
        self.data, self.log_file = folder / "data", folder / "serve.log"
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.command = [*COMMAND, "serve", f"--port={self.port}", f"--data-dir={self.data}", f"--workers={workers}"]
        self.env, self.workers = environment(**{"GRIDCOMMIT_SOLVER_THREADS": 1} | (env or {})), workers
        self.client = Client(self.url)
        self.process = None

    def start(self):
        with self.log_file.open("ab") as log:
            self.process = subprocess.Popen(
                self.command, env=self.env, stdout=log, stderr=log, preexec_fn=lambda: die_with_parent(15)
            )
        self.wait_until_ready()
        return self

    def wait_until_ready(self):
        def ready():
            assert self.process.poll() is None, self.log_file.read_text()
            if not self.workers:
                return self.client.get("/metrics").is_success
            return self.client.get("/ready").is_success and self.client.metric("gridcommit_workers") >= self.workers

        eventually(ready, 250)

    def stop(self):
        if self.process:
            self.process.terminate()
            self.process.wait(PATIENCE)

    def processes(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def parts(self, kind):
        """The living processes of one kind: api, worker, solver, broker or postgres."""
        found = []
        for process in self.processes():
            with contextlib.suppress(psutil.Error):
                words, own_part = process.cmdline(), process.ppid() == self.process.pid
                kinds = {
                    "solver": "gridcommit.worker.solving" in words,
                    "broker": process.name() in ("valkey-server", "redis-server"),
                    "postgres": own_part and process.name() == "postgres",
                }
                if alive(process) and kinds.get(kind, own_part and kind in words):
                    found.append(process)
        return found

    def part(self, kind):
        return eventually(lambda: self.parts(kind))[0]

    def worker_of(self, job_id):
        return psutil.Process(int(self.sql("SELECT worker FROM jobs WHERE id = %s", job_id)[0]["worker"].split(":")[1]))

    def database_url(self, name="postgres"):
        return f"postgresql://gridcommit@/{name}?host={(self.data / 'run').resolve()}/postgres"

    @property
    def broker_url(self):
        return f"redis+socket://{(self.data / 'run').resolve()}/broker/socket"

    def sql(self, statement, *parameters):
        with psycopg.connect(self.database_url(), autocommit=True, row_factory=dict_row) as connection:
            cursor = connection.execute(statement, parameters or None)
            return cursor.fetchall() if cursor.description else None

    def logs(self):
        return [json.loads(line) for line in self.log_file.read_text().splitlines() if line.startswith("{")]
