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
from gridcommit.app.launcher.servers import broker, postgres, programs
from gridcommit.app.settings import Settings
from gridcommit.worker import allowance

log = logging.getLogger(__name__)
CORES_PER_WORKER = 4
MB_PER_WORKER = 5120  # A year of hours can take 4 GB.


def share_machine(settings: Settings, cores: int) -> tuple[int, int, int]:
    """Workers, and the solver threads and MiB of each. By default the workers divide the machine between them."""
    given = settings.model_fields_set
    threads = settings.solver_threads if "solver_threads" in given else None
    memory = settings.solver_memory_mb if "solver_memory_mb" in given else None
    room = min(cores // (threads or CORES_PER_WORKER), cores if memory else settings.solver_memory_mb // MB_PER_WORKER)
    workers = max(1, room) if settings.workers is None else settings.workers
    sharing = max(1, workers)
    return workers, threads or max(1, cores // sharing), memory or settings.solver_memory_mb // sharing


def run_service(settings: Settings) -> None:
    with contextlib.ExitStack() as cleanup, contextlib.suppress(Stopped):
        Launcher(settings, cleanup).run()


class Stopped(Exception):
    """A signal asked the service to stop."""


class Launcher:
    def __init__(self, settings: Settings, cleanup: contextlib.ExitStack) -> None:
        self.settings, self.cleanup = settings, cleanup
        self.servers: list[Part] = []
        self.roles: list[Part] = []
        self.data: Path | None = None
        self.stopping = self.may_stop_at_once = False
        self.workers, threads, memory = share_machine(settings, allowance.cores())
        self.env = os.environ | {"GRIDCOMMIT_SOLVER_THREADS": str(threads), "GRIDCOMMIT_SOLVER_MEMORY_MB": str(memory)}
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # As under nohup.
                signal.signal(number, self._ask_to_stop)

    def run(self) -> None:
        settings, run = self.settings, None
        if not (settings.database_url and settings.broker_url):
            self.data = folders.data_dir(settings.data_dir)
            run = self.cleanup.enter_context(folders.hold(self.data))
            self._point_at_own_servers(run)
        _check_port(settings.host, settings.port)
        self.cleanup.callback(stop, self.servers)
        self.cleanup.callback(stop, self.roles)
        with self._roles_held():
            if run:
                self._start_servers(run)
            self._migrate()
        host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(settings.host, settings.host)
        self._supervise(until=partial(_answers, host, settings.port, "/ready" if self.workers else "/health"))
        for part in self.servers + self.roles:
            part.has_worked = True
        url = f"http://{f'[{host}]' if ':' in host else host}:{settings.port}"
        log.info(f"ready at {url}", extra={"workers": self.workers, "data_dir": self.data})
        self._supervise(until=lambda: False)

    def _point_at_own_servers(self, run: Path) -> None:
        if not self.settings.database_url:
            postgres.forget_other_servers(self.env)
            self.env["GRIDCOMMIT_DATABASE_URL"] = postgres.url_in(run)
        if not self.settings.broker_url:
            self.env["GRIDCOMMIT_BROKER_URL"] = broker.url_in(run)

    @contextlib.contextmanager
    def _roles_held(self) -> Iterator[None]:
        """The API and the workers load while the block runs, and begin once it has ended well."""
        held, release = os.pipe()
        address = "--host", self.settings.host, "--port", self.settings.port
        without_keys = {name: value for name, value in self.env.items() if name != "GRIDCOMMIT_API_KEYS"}
        api = partial(spawn_role, "api", "--held", *address, env=self.env, stdin=held)
        worker = partial(spawn_role, "worker", "--held", env=without_keys, stdin=held)
        self.roles += [Part("api", api), *(Part("worker", worker) for _ in range(self.workers))]
        self._supervise(until=lambda: True)
        yield
        os.close(release)

    def _start_servers(self, run: Path) -> None:
        assert self.data
        wanted = {programs.POSTGRES: self.settings.database_url, programs.BROKER: self.settings.broker_url}
        with self._stopping_at_once():
            found = programs.find(self.settings, *(server for server, url in wanted.items() if not url))
        for server, program in found.items():
            log.info(f"using {program.path}", extra={"server": server.title, "source": program.source})
        if programs.POSTGRES in found:
            self.servers.append(postgres.Postgres(found[programs.POSTGRES], self.data, run, 40 + 4 * self.workers).part)
        if programs.BROKER in found:
            self.servers.append(broker.Broker(found[programs.BROKER], run).part)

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

    def _supervise(self, until: Callable[[], bool]) -> None:
        while not self.stopping:
            parts = self.servers + self.roles
            started = [part for part in parts if part.keep_alive()]
            if started and self.data:
                folders.note_parts(self.data, [part.process.pid for part in parts if part.process])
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
