"""Why an input is refused."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

MOST_FAULTS = 20


@dataclass(frozen=True)
class Fault:
    detail: str
    pointer: str = ""
    """A JSON pointer into the job, such as /problem/units/3/min_mw."""


class InputError(Exception):
    def __init__(self, errors: list[Fault], status: int = 422) -> None:
        super().__init__(errors, status)
        self.errors = errors
        self.status = status

    def __str__(self) -> str:
        more = len(self.errors) - 1
        return self.errors[0].detail + (f" (and {more} more)" if more else "")


class Unresolved(InputError):
    """The job names earlier jobs, so only the service that has them can finish reading it."""

    def __init__(self, job: dict[str, Any], key: str) -> None:
        super().__init__([Fault(f"{key} names a job on a service, so this job must be sent there.", f"/{key}")])
        self.job = job


def pointer_to(path: Iterable[str | int]) -> str:
    """RFC 6901."""
    return "".join("/" + shorten(str(step)).replace("~", "~0").replace("/", "~1") for step in path)


def shorten(text: str, most: int = 60) -> str:
    """A client's text, made safe to quote in an answer or a log."""
    quoted = "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text[:most])
    return quoted + "…" * (len(text) > most)
