"""`gridcommit serve`: start each part in order, keep them all alive, and stop them in reverse."""

import contextlib
import http.client
import logging
import os
import signal
import socket
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import click

from gridcommit.app.launcher import folders
from gridcommit.app.launcher.parts import Part, spawn_role, stop
from gridcommit.app.launcher.servers import postgres, programs
from gridcommit.app.launcher.servers.broker import Broker
from gridcommit.app.settings import Settings
from gridcommit.worker import allowance

log = logging.getLogger(__name__)
CORES_PER_WORKER = 4


def share_machine(settings: Settings, cores: int) -> tuple[int, int, int]:
    """Workers, and the solver threads and MiB of each. By default the workers divide the machine between them."""
    given = settings.model_fields_set
    threads = settings.solver_threads if "solver_threads" in given else None
    workers = max(1, cores // (threads or CORES_PER_WORKER)) if settings.workers is None else settings.workers
    sharing = max(1, workers)
    memory = settings.solver_memory_mb if "solver_memory_mb" in given else settings.solver_memory_mb // sharing
    return workers, threads or max(1, cores // sharing), memory


def run_service(settings: Settings) -> None:
    with contextlib.ExitStack() as cleanup, contextlib.suppress(Stopped):
        Launcher(settings, cleanup).run()


class Stopped(Exception):
    """A signal asked the service to stop."""


class Launcher:
    def __init__(self, settings: Settings, cleanup: contextlib.ExitStack) -> None:
        self.settings, self.cleanup = settings, cleanup
        self.parts: list[Part] = []
        self.data: Path | None = None
        self.stopping = self.may_stop_at_once = False
        self.workers, threads, memory = share_machine(settings, allowance.cores())
        self.env = os.environ | {"GRIDCOMMIT_SOLVER_THREADS": str(threads), "GRIDCOMMIT_SOLVER_MEMORY_MB": str(memory)}
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # As under nohup.
                signal.signal(number, self._ask_to_stop)

    def run(self) -> None:
        settings = self.settings
        if not (settings.database_url and settings.broker_url):
            self._start_servers()
        else:
            _check_port(settings.host, settings.port)
        self._migrate()
        api = partial(spawn_role, "api", "--host", settings.host, "--port", settings.port, env=self.env)
        without_keys = {name: value for name, value in self.env.items() if name != "GRIDCOMMIT_API_KEYS"}
        worker = partial(spawn_role, "worker", env=without_keys)
        self._add([Part("api", api), *(Part("worker", worker) for _ in range(self.workers))])
        host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(settings.host, settings.host)
        self._supervise(until=partial(_answers, host, settings.port, "/ready" if self.workers else "/health"))
        for part in self.parts:
            part.has_worked = True
        url = f"http://{f'[{host}]' if ':' in host else host}:{settings.port}"
        log.info(f"ready at {url}", extra={"workers": self.workers, "data_dir": self.data})
        self._supervise(until=lambda: False)

    def _start_servers(self) -> None:
        settings = self.settings
        self.data = folders.data_dir(settings.data_dir)
        run = self.cleanup.enter_context(folders.hold(self.data))
        _check_port(settings.host, settings.port)
        wanted = {programs.POSTGRES: settings.database_url, programs.BROKER: settings.broker_url}
        with self._stopping_at_once():
            found = programs.find(settings, *(server for server, url in wanted.items() if not url))
        for server, program in found.items():
            log.info(f"using {program.path}", extra={"server": server.title, "source": program.source})
        parts = []
        if not settings.database_url:
            database = postgres.Postgres(found[programs.POSTGRES], self.data, run, connections=40 + 4 * self.workers)
            postgres.forget_other_servers(self.env)
            self.env["GRIDCOMMIT_DATABASE_URL"] = database.url
            parts.append(database.part)
        if not settings.broker_url:
            broker = Broker(found[programs.BROKER], run)
            self.env["GRIDCOMMIT_BROKER_URL"] = broker.url
            parts.append(broker.part)
        self._add(parts)

    def _ask_to_stop(self, *_: object) -> None:
        self.stopping = True
        if self.may_stop_at_once:
            raise Stopped

    @contextlib.contextmanager
    def _stopping_at_once(self) -> Iterator[None]:
        """For a long step, such as a download, that leaves no part to stop."""
        self.may_stop_at_once = True
        yield
        self.may_stop_at_once = False

    def _migrate(self) -> None:
        while True:
            with spawn_role("migrate", env=self.env) as migration:
                try:
                    self._supervise(until=lambda: migration.poll() is not None)
                finally:
                    migration.kill()
            if migration.returncode == 0:
                return
            if migration.returncode > 0:
                hint = f" Postgres's own log is {self.data}/postgres.log." if not self.settings.database_url else ""
                raise click.ClickException(f"The database could not be prepared.{hint}")

    def _add(self, parts: list[Part]) -> None:
        self.parts += parts
        self.cleanup.callback(stop, parts)

    def _supervise(self, until: Callable[[], bool]) -> None:
        while not self.stopping:
            started = [part for part in self.parts if part.keep_alive()]
            if started and self.data:
                folders.note_parts(self.data, [part.process.pid for part in self.parts if part.process])
            if until():
                return
            time.sleep(0.05)
        log.info("stopping")
        raise Stopped


def _check_port(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except OSError as error:
        why = os.strerror(error.errno) if error.errno and error.errno > 0 else "no such address"
        raise click.ClickException(
            f"Cannot listen on {host}, port {port}: {why}. Give another --port or --host."
        ) from None


def _answers(host: str, port: int, path: str) -> bool:
    with contextlib.closing(http.client.HTTPConnection(host, port, timeout=1)) as connection:
        try:
            connection.request("GET", path, headers={"Host": "localhost"})
            return connection.getresponse().status == 200
        except (OSError, http.client.HTTPException):
            return False
