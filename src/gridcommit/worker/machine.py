"""Processes: their lives, priorities and caps on memory."""

import contextlib
import ctypes
import os
import signal
import sys
from pathlib import Path

import psutil

PR_SET_PDEATHSIG = 1


def die_with_parent(signal_number: int) -> None:
    """Have Linux signal this process when the thread that started it ends, however it ends."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal_number)


def how_it_ended(code: int) -> str:
    return f"was ended by signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exited with status {code}"


def give_way() -> None:
    """When processor or memory is short, let this process suffer ahead of the API, the workers and the servers."""
    if sys.platform != "win32":
        os.nice(5)
    with contextlib.suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")


def limit_memory(more_mb: int) -> None:
    """On Linux, make an allocation fail once this process would hold `more_mb` more than it does now."""
    if sys.platform == "linux":
        import resource

        ceiling = resource.getrlimit(resource.RLIMIT_DATA)[1]
        with contextlib.suppress(ValueError):  # A lower ceiling is already in force.
            resource.setrlimit(resource.RLIMIT_DATA, (psutil.Process().memory_info().data + (more_mb << 20), ceiling))
