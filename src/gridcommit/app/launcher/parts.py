"""A process that the launcher keeps alive."""

import contextlib
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import Any

import click

from gridcommit.worker.machine import die_with_parent, how_it_ended

log = logging.getLogger(__name__)
Process = subprocess.Popen[bytes]
STOP_SECONDS = 10
# How often in a row a part may fail. One that has worked gets half a minute, as its trouble may pass.
TRIES_AT_FIRST, TRIES_LATER = 3, 10
# A part that gives up by itself, this soon after starting, has failed to start.
SOON_SECONDS = 10


class NotYet(Exception):
    """A part cannot be started now, but may be soon."""


def spawn(command: Iterable[object], if_orphaned: int = signal.SIGKILL, **options: Any) -> Process:
    """In a group of its own, so that Ctrl-C reaches only the launcher, which stops the parts in order."""
    options.setdefault("stdin", subprocess.DEVNULL)
    return subprocess.Popen(
        [str(word) for word in command],
        process_group=0,
        preexec_fn=partial(die_with_parent, if_orphaned),
        **options,
    )


def spawn_role(*arguments: object, env: dict[str, str], if_orphaned: int = signal.SIGKILL, **options: Any) -> Process:
    return spawn([sys.executable, "-P", "-m", "gridcommit", *arguments], if_orphaned, env=env, **options)


class Part:
    def __init__(
        self, name: str, start: Callable[[], Process], stop_signal: int = signal.SIGTERM, log_file: Path | None = None
    ) -> None:
        """A part with no `log_file` writes to this process's standard error."""
        self.name, self._start, self._stop_signal, self._log_file = name, start, stop_signal, log_file
        self.process: Process | None = None
        self.has_worked = False
        self._started = self._due = 0.0
        self._failures = 0

    def keep_alive(self) -> bool:
        """Whether it has just been started. Raises the part's own error if it cannot be."""
        now = time.monotonic()
        if self.process and (status := self.process.poll()) is not None:
            killed = status in (-signal.SIGKILL, -signal.SIGTERM, 0)
            failed = not self.has_worked or (not killed and now - self._started < SOON_SECONDS)
            self._failures = self._failures + 1 if failed else 0
            if self._failures >= (TRIES_LATER if self.has_worked else TRIES_AT_FIRST):
                raise click.ClickException(f"Cannot start {self.name}: it {how_it_ended(status)}. {self._why()}")
            self.process, self._due = None, now + min(0.25 * (2**self._failures - 1), 5)
            log.warning("part ended; restarting it", extra={"part": self.name, "status": status})
        if self.process or now < self._due:
            return False
        with contextlib.suppress(NotYet):
            self.process, self._started = self._start(), now
        return self.process is not None

    def _why(self) -> str:
        if self._log_file is None:
            return "Its own error is above."
        return "\n".join(["Its log ends:", *self._log_file.read_text(errors="replace").splitlines()[-8:]])

    def ask_to_stop(self) -> None:
        if self.process and self.process.poll() is None:
            self.process.send_signal(self._stop_signal)
            with contextlib.suppress(OSError):
                os.killpg(self.process.pid, signal.SIGCONT)

    def wait_or_kill(self, deadline: float) -> None:
        if self.process:
            with contextlib.suppress(subprocess.TimeoutExpired):
                self.process.wait(max(0, deadline - time.monotonic()))
            with contextlib.suppress(OSError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()


def stop(parts: list[Part]) -> None:
    for part in parts:
        part.ask_to_stop()
    deadline = time.monotonic() + STOP_SECONDS
    for part in parts:
        part.wait_or_kill(deadline)
