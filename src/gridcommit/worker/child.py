"""The worker's hold on its solver process, which can crash, hang or swell without harming the worker."""

import contextlib
import os
import subprocess
import sys
import threading
from multiprocessing import Pipe

import psutil

from gridcommit.schema.solution import Failure, Progress
from gridcommit.store.lifecycle import Attempt
from gridcommit.worker.machine import how_it_ended
from gridcommit.worker.messages import Assignment, Crashed, Solved, Spent

Outcome = Solved | Failure | Crashed
WATCH_SECONDS = 0.05
# A process that keeps this much more than it started with is replaced, so one job's memory is not charged to the next.
MOST_GROWTH_MB = 256


class SolverProcess:
    def __init__(self, threads: int, memory_mb: int) -> None:
        self.memory_mb = memory_mb
        self.progress = Progress(seconds=0)
        self.outcome: Outcome | None = None
        self.news = threading.Event()
        """Set at each new `progress`, and at the `outcome`."""
        self._ticket = 0
        self._spent = False
        self._warm_mb: float | None = None
        self._pipe, theirs = Pipe()
        # -P keeps a user's own solver.py or numpy.py, in the current folder, from being imported.
        command = [sys.executable, "-P", "-m", "gridcommit.worker.solving", theirs.fileno(), threads, memory_mb]
        pools = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1") | {"NUMBA_NUM_THREADS": str(threads)}
        with theirs:
            self._process = subprocess.Popen(
                list(map(str, command)),
                stdin=subprocess.PIPE,
                bufsize=0,
                pass_fds=[theirs.fileno()],
                env=os.environ | pools,
            )
        self._measured = psutil.Process(self._process.pid)

    def usable(self) -> bool:
        return not self._spent and self._process.poll() is None

    def warm(self, wait_seconds: float) -> bool:
        with contextlib.suppress(EOFError, OSError):
            if self._warm_mb is None and self._pipe.poll(wait_seconds):
                self._pipe.recv()
                self._warm_mb = self._resident_mb()
        return self._warm_mb is not None

    def start(self, attempt: Attempt) -> None:
        self._ticket += 1
        self.progress, self.outcome = Progress(seconds=0), None
        assignment = Assignment(self._ticket, attempt.problem, attempt.options, attempt.warm_start)
        # On its own thread, so that neither a frozen child nor a frozen database stops the other being watched.
        self._watcher = threading.Thread(target=self._watch, args=[assignment], name="watcher", daemon=True)
        self._watcher.start()

    def finished(self, within: float) -> bool:
        self._watcher.join(max(0, within))
        return self.outcome is not None

    def cancel(self) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError):
            self._process.stdin.write(b"%d\n" % self._ticket)

    def kill(self) -> None:
        self._spent = True
        self._process.kill()
        self._process.wait()

    def ending(self) -> str:
        return f"The solver's process {how_it_ended(self._process.wait())}."

    def close(self) -> None:
        self.kill()
        if self._ticket:
            self._watcher.join()
        assert self._process.stdin
        self._process.stdin.close()
        self._pipe.close()

    def _watch(self, assignment: Assignment) -> None:
        try:
            self._pipe.send(assignment)
            outcome = self._follow()
        except (EOFError, OSError):
            self.kill()
            outcome = Crashed(self.ending())
        self._spent |= self._resident_mb() > (self._warm_mb or 0) + min(MOST_GROWTH_MB, self.memory_mb / 4)
        self.outcome = outcome
        self.news.set()

    def _follow(self) -> Outcome:
        while (resident := self._resident_mb()) <= self.memory_mb:
            message = self._pipe.recv() if self._pipe.poll(WATCH_SECONDS) else None
            if isinstance(message, Solved | Failure):
                return message
            self._spent |= isinstance(message, Spent)
            if isinstance(message, Progress):
                self.progress = message
                self.news.set()
        self.kill()
        detail = f"The solver reached {resident:,.0f} MiB, above its cap of {self.memory_mb:,} MiB."
        return Failure(code="out_of_memory", detail=detail)

    def _resident_mb(self) -> float:
        try:
            return self._measured.memory_info().rss / 2**20
        except psutil.Error:
            return 0
