"""Two APIs, three workers, Postgres and the broker, each on a machine of its own and restarted when it dies."""

import contextlib
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any

import psycopg
from psycopg.rows import dict_row

from benchmarks.service.network import machines
from gridcommit.app.launcher import folders
from gridcommit.app.launcher.parts import Part, Process, spawn, spawn_role, stop
from gridcommit.app.launcher.servers import postgres, programs
from tests.harness.servers import found
from tests.harness.service import environment

APIS, WORKERS, SERVERS = ("api1", "api2"), ("worker1", "worker2", "worker3"), ("postgres", "broker")


class OnTheNetwork(postgres.Postgres):
    def _run(self, program: str, folder: Path, *arguments: str) -> Process:
        if program == "postgres":
            (folder / "pg_hba.conf").write_text("local all all trust\nhost all all samenet trust\n")
            arguments += ("--listen_addresses=*",)
        return super()._run(program, folder, *arguments)


class Cluster:
    def __init__(self, data: Path, run: Path) -> None:
        self.machines = machines("client", *SERVERS, *APIS, *WORKERS)
        self.log_file, self._socket_url = data / "parts.log", postgres.url_in(run)
        env = environment(
            GRIDCOMMIT_DATABASE_URL=f"postgresql://gridcommit@{self.machines['postgres'].address}/postgres",
            GRIDCOMMIT_BROKER_URL=f"redis://{self.machines['broker'].address}/0",
            GRIDCOMMIT_SOLVER_THREADS=1,
        )
        log = self.log_file.open("ab")
        self._role = partial(spawn_role, env=env, stderr=log)
        broker = [found()[programs.BROKER].path, "--protected-mode", "no", "--save", ""]
        self.parts = {
            "postgres": OnTheNetwork(found()[programs.POSTGRES], data, run, connections=300).part,
            "broker": Part("broker", partial(spawn, broker, cwd=run, stdout=log)),
            **{name: Part(name, partial(self._role, "api", "--host", self.machines[name].address)) for name in APIS},
            **{name: Part(name, partial(self._role, "worker")) for name in WORKERS},
        }
        for part in self.parts.values():
            part.has_worked = True

    def supervise(self, done: threading.Event) -> None:
        """The parts die with the thread that runs this."""
        try:
            with self.machines["client"].entered():
                migration = self._role("migrate")
            self._keep(SERVERS, until=lambda: migration.poll() is not None or done.is_set())
            self._keep(tuple(self.parts), until=done.is_set)
        finally:
            for names in (APIS + WORKERS, SERVERS):
                stop([self.parts[name] for name in names])

    def sql(self, statement: str) -> list[dict[str, Any]]:
        """By Postgres's own socket, which no fault of the network touches."""
        with psycopg.connect(self._socket_url, row_factory=dict_row) as connection:
            return connection.execute(statement).fetchall()

    def _keep(self, names: tuple[str, ...], until: Callable[[], bool]) -> None:
        while not until():
            for name in names:
                with self.machines[name].entered():
                    self.parts[name].keep_alive()
            time.sleep(0.1)


@contextlib.contextmanager
def cluster() -> Iterator[Cluster]:
    """The block runs on the machine `client`."""
    with tempfile.TemporaryDirectory() as data, folders.hold(Path(data)) as run, ThreadPoolExecutor(1) as thread:
        made, done = Cluster(Path(data), run), threading.Event()
        supervising = thread.submit(made.supervise, done)
        try:
            with made.machines["client"].entered():
                yield made
        finally:
            done.set()
            supervising.result()
