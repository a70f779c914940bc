"""The first thing that a side process runs. Light to import."""

import signal
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

from gridcommit.worker.machine import die_with_parent, give_way, limit_memory

T = TypeVar("T")
MEMORY_MB = 2048


def run_aside(work: Callable[..., T], *arguments: Any) -> T:
    _settle_in()
    return work(*arguments)


@cache
def _settle_in() -> None:
    die_with_parent(signal.SIGKILL)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    give_way()
    limit_memory(MEMORY_MB)
