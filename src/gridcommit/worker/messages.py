"""What a worker and its solver process send each other. `Progress` and `Failure` travel as they are."""

from dataclasses import dataclass
from typing import Any

from gridcommit.schema.solution import Solution

READY = "ready"


@dataclass(frozen=True)
class Assignment:
    ticket: int
    """Writing it as a line to the solver process's standard input cancels this solve, and no later one."""
    problem: str
    options: dict[str, Any]
    warm_start: str | None


@dataclass(frozen=True)
class Solved:
    summary: Solution
    """Without the schedule's long lists, which the worker has no need to unpack."""
    schedule_text: str


@dataclass(frozen=True)
class Crashed:
    """The solver process died or hung. Unlike a `Failure`, this may not happen next time."""

    detail: str


@dataclass(frozen=True)
class Spent:
    """Sent ahead of an outcome: this process should not be given another job."""
