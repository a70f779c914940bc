"""A private Postgres, on a Unix socket."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
from collections.abc import MutableMapping
from pathlib import Path
from typing import Any

import click
import psutil

from gridcommit.app.launcher.folders import try_lock
from gridcommit.app.launcher.parts import NotYet, Part, Process, spawn
from gridcommit.app.launcher.servers.programs import Program

NOBODY = 65534
USER = "gridcommit"


def url_in(run: Path) -> str:
    return f"postgresql://{USER}@/postgres?host={run}/postgres"


def forget_other_servers(env: MutableMapping[str, str]) -> None:
    """PGPORT, PGSSLMODE and their kin are meant for some other Postgres, and would keep libpq from this one."""
    for name in [name for name in env if name.startswith("PG")]:
        del env[name]


class Postgres:
    def __init__(self, program: Program, data: Path, run: Path, connections: int) -> None:
        self.folder, self.log, self.sockets = data / "postgres", data / "postgres.log", run / "postgres"
        self.connections = connections
        self.url = url_in(run)
        self.part = Part("postgres", self._start, signal.SIGINT, self.log)
        self.as_root = os.geteuid() == 0
        self.programs = program.path.resolve().parent
        self._make_private(self.sockets)
        if self.as_root:
            run.chmod(0o711)
            # Postgres refuses to run as root, and another user may have no way into root's Python environment.
            if program.source == "PyPI":
                self.programs = _readable_copy(self.programs, run)
        if not self.folder.exists():
            self._create()
        elif self.as_root and self.folder.stat().st_uid == 0:  # Restored by a copy that did not keep owners.
            for path in (self.folder, *self.folder.rglob("*")):
                os.chown(path, NOBODY, NOBODY, follow_symlinks=False)

    def _start(self) -> Process:
        settings = {
            "listen_addresses": "",
            "unix_socket_directories": self.sockets,
            "max_connections": self.connections,
            "dynamic_shared_memory_type": "mmap",  # Leaves nothing behind in /dev/shm after a kill.
            "io_method": "sync",
            "log_checkpoints": "off",
            "log_timezone": "UTC",
        }
        return self._run("postgres", self.folder, *(f"--{name}={value}" for name, value in settings.items()))

    def _create(self) -> None:
        """Under another name at first, so that a kill part way through leaves no half-made database."""
        draft = self.folder.with_suffix(".new")
        shutil.rmtree(draft, ignore_errors=True)
        self._make_private(draft)
        if self._run("initdb", draft, "-U", USER, "--auth=trust", "--encoding=UTF8", "--locale=C").wait():
            raise click.ClickException(f"Postgres could not make its database:\n{self.log.read_text()[-1000:]}")
        draft.rename(self.folder)

    def _run(self, program: str, folder: Path, *arguments: str) -> Process:
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            # Every Postgres process inherits this lock. Once it is free, none is left, and their lock files are stale.
            if not try_lock(descriptor):
                raise NotYet
            self._remove_stale_locks()
            user: dict[str, Any] = {"user": NOBODY, "group": NOBODY, "extra_groups": []} if self.as_root else {}
            # By way of the open folder, that user gets in without any right to the folders above it.
            path = f"/proc/self/fd/{descriptor}/." if self.as_root and sys.platform == "linux" else folder
            with self.log.open("ab") as log:
                return spawn(
                    [self.programs / program, "-D", path, *arguments],
                    signal.SIGQUIT,
                    pass_fds=[descriptor],
                    cwd="/",
                    env={"LC_ALL": "C", "TZ": "UTC", "PATH": os.defpath},
                    stdout=log,
                    stderr=subprocess.STDOUT,
                    **user,
                )
        except OSError as error:
            who = f" as user {NOBODY}, since Postgres will not run as root" if self.as_root else ""
            raise click.ClickException(f"Cannot run {self.programs / program}{who}: {error.strerror}.") from None
        finally:
            os.close(descriptor)

    def _remove_stale_locks(self) -> None:
        """Postgres would believe them if a zombie or any other process had the pid that they name."""
        lock = self.folder / "postmaster.pid"
        with contextlib.suppress(OSError, ValueError, psutil.Error):
            pid, _, started, *_ = lock.read_text().splitlines()
            holder = psutil.Process(int(pid))
            same = holder.name() == "postgres" and abs(holder.create_time() - int(started)) < 3
            if same and holder.status() != psutil.STATUS_ZOMBIE:
                return  # Someone started it by hand.
        for path in (lock, *self.sockets.glob("*.lock")):
            path.unlink(missing_ok=True)

    def _make_private(self, folder: Path) -> None:
        folder.mkdir(mode=0o700)
        if self.as_root:
            os.chown(folder, NOBODY, NOBODY)


def _readable_copy(programs: Path, run: Path) -> Path:
    """The programs find their libraries by relative paths, so the copy keeps the package's layout."""
    package = programs.parents[1]
    copy = run / "programs" / package.name
    unneeded = shutil.ignore_patterns("include", "pgxs", "*.a", "bin")
    shutil.copytree(programs.parent, copy / programs.parent.name, ignore=unneeded)
    for libraries in (package.with_suffix(".libs"), package / ".dylibs"):
        if libraries.exists():
            shutil.copytree(libraries, copy.parent / libraries.relative_to(package.parent))
    (copy / programs.parent.name / "bin").mkdir()
    for name in ("initdb", "postgres"):
        shutil.copy(programs / name, copy / programs.parent.name / "bin")
    for path in (copy.parent, *copy.parent.rglob("*")):
        path.chmod(0o755)
    return copy / programs.parent.name / "bin"
