"""A job as a client sends it, and as it is shown."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal
from uuid import UUID

from pydantic import Field

from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Failure, Progress
from gridcommit.schema.values import Answer, Input, Name, Tags

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
UNFINISHED = ("queued", "running")


class JobRequest(Input):
    """A problem, and how to solve it."""

    name: Name | None = None
    tags: Tags | None = None
    problem: Problem
    options: Options = Field(default_factory=Options)


@dataclass(frozen=True)
class NewJob:
    """A valid request in the form that is stored, which is also cheap to pass between processes."""

    id: UUID
    name: str | None
    tags: dict[str, str]
    options: dict[str, Any]
    warnings: list[str]
    problem: str
    """JSON text."""
    unit_names: list[str]
    periods: int
    digest: str
    """Equal for equal inputs, however they were spelled."""
    warm_start: str | None = None
    """JSON text of a `WarmStart`."""


class Job(Answer):
    id: UUID
    name: str | None
    tags: dict[str, str]
    status: Status
    options: dict[str, Any]
    """Every option, with the defaults filled in."""
    created_at: datetime
    started_at: datetime | None
    """When the latest attempt began."""
    finished_at: datetime | None
    attempts: int
    warnings: list[str]
    progress: Progress
    error: Failure | None

    @property
    def ended(self) -> bool:
        return self.status not in UNFINISHED


class JobPage(Answer):
    jobs: list[Job]
    """Newest first."""
    next_cursor: str | None
    """Pass it as `cursor` for the next page. Null on the last."""
