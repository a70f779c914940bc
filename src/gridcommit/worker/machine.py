"""What this machine gives a process, inside a container's limits if it has any."""

import contextlib
import ctypes
import os
import sys
from pathlib import Path

import psutil

CGROUP = Path("/sys/fs/cgroup")
PR_SET_PDEATHSIG = 1


def cores() -> int:
    count = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    with contextlib.suppress(OSError, ValueError):
        quota, period = map(int, (CGROUP / "cpu.max").read_text().split())
        count = min(count, max(1, quota // period))
    return count


def memory_mb() -> int:
    total = psutil.virtual_memory().total
    with contextlib.suppress(OSError, ValueError):
        total = min(total, int((CGROUP / "memory.max").read_text()))
    return total >> 20


def die_with_parent(signal_number: int) -> None:
    """Have Linux signal this process when the thread that started it ends, however it ends."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal_number)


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
