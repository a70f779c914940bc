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
from typing import Any

from gridcommit.worker.machine import die_with_parent

log = logging.getLogger(__name__)
Process = subprocess.Popen[bytes]
STOP_SECONDS = 10


class NotYet(Exception):
    """A part cannot be started now, but may be soon."""


def spawn(command: Iterable[object], if_orphaned: int = signal.SIGKILL, **options: Any) -> Process:
    """In a group of its own, so that Ctrl-C reaches only the launcher, which stops the parts in order."""
    return subprocess.Popen(
        [str(word) for word in command],
        stdin=subprocess.DEVNULL,
        process_group=0,
        preexec_fn=partial(die_with_parent, if_orphaned),
        **options,
    )


def spawn_role(*arguments: object, env: dict[str, str], if_orphaned: int = signal.SIGKILL, **options: Any) -> Process:
    return spawn([sys.executable, "-P", "-m", "gridcommit", *arguments], if_orphaned, env=env, **options)


class Part:
    def __init__(self, name: str, start: Callable[[], Process], stop_signal: int = signal.SIGTERM) -> None:
        self.name, self._start, self._stop_signal = name, start, stop_signal
        self.process: Process | None = None
        self._started = self._due = self._pause = 0.0

    def keep_alive(self) -> bool:
        """Whether it has just been started."""
        now = time.monotonic()
        if self.process and (status := self.process.poll()) is not None:
            # One that gives up by itself, soon after starting, would only do so again.
            gave_up = status >= 0 and now - self._started < 10
            self._pause = min(2 * self._pause + 0.25, 5) if gave_up else 0
            self.process, self._due = None, now + self._pause
            log.warning("part ended; restarting it", extra={"part": self.name, "status": status})
        if self.process or now < self._due:
            return False
        with contextlib.suppress(NotYet):
            self.process, self._started = self._start(), now
        return self.process is not None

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
