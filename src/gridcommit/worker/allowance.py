"""The cores and memory that this process may use: the machine's, within the limits of every cgroup above it."""

import contextlib
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

import psutil

THIS_PROCESS = Path("/proc/self")


def cores(process: Path = THIS_PROCESS) -> int:
    count = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    for folder in _cgroups(process, "cpu"):
        if quota := _numbers(folder, "cpu.max") or _numbers(folder, "cpu.cfs_quota_us", "cpu.cfs_period_us"):
            count = min(count, max(1, quota[0] // quota[1]))
    return count


def memory_mb(process: Path = THIS_PROCESS) -> int:
    limits = [psutil.virtual_memory().total]
    for folder in _cgroups(process, "memory"):
        # Past memory.high a process is not killed, but is slowed until it may as well be.
        for name in ("memory.max", "memory.high", "memory.limit_in_bytes"):
            limits += _numbers(folder, name)
    return min(limits) >> 20


def _numbers(folder: Path, *names: str) -> list[int]:
    """None if there is no limit, which version 2 writes as "max", and version 1 as -1."""
    with contextlib.suppress(OSError):
        words = [word for name in names for word in (folder / name).read_text().split()]
        if all(map(str.isdigit, words)):
            return list(map(int, words))
    return []


def _cgroups(process: Path, controller: str) -> Iterator[Path]:
    """The process's own cgroup and each above it, as far as they are mounted, in version 1 and in version 2."""
    try:
        memberships = [line.split(":", 2) for line in _lines(process / "cgroup")]
        mounts = [line.split(" ") for line in _lines(process / "mountinfo")]
    except OSError:
        return
    own = {name: Path(path) for _, names, path in memberships for name in names.split(",")}
    for _, _, _, root, mount_point, *_, kind, _, options in mounts:
        if kind == "cgroup2" or (kind == "cgroup" and controller in options.split(",")):
            group, top = own.get("" if kind == "cgroup2" else controller, Path()), _unescaped(root)
            below = group.relative_to(top) if group.is_relative_to(top) else Path()
            yield from (_unescaped(mount_point) / part for part in (below, *below.parents))


def _lines(file: Path) -> list[str]:
    return os.fsdecode(file.read_bytes()).splitlines()


def _unescaped(path: str) -> Path:
    return Path(re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), path))
