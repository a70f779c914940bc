"""A job as a client sends it, and as it is shown."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any, Literal, NamedTuple, Self
from uuid import UUID

from pydantic import Field

from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Failure, Progress, Schedule
from gridcommit.schema.values import Answer, Input, Name, Tags

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
UNFINISHED = ("queued", "running")


class Labels(Input):
    """What a job is known by."""

    name: Name | None = None
    tags: Tags | None = None


class Parents(Input):
    """The jobs that a job comes from."""

    based_on: UUID | None = None
    """A job's id. `problem` then holds only changes to that job's problem."""
    follows: UUID | None = None
    """The id of a job with a schedule. Units and stores begin as they ended there, and `start_time` runs on."""


class JobRequest(Parents, Labels):
    """A problem, and how to solve it."""

    problem: Problem
    options: Options = Field(default_factory=Options)


class ChangeRequest(Parents, Labels):
    """Changes to another job's problem, and how to solve the result."""

    based_on: UUID
    problem: dict[str, Any] = Field(default_factory=dict)
    """A key replaces, null resets, and lists merge by name, where `{"name": …, "remove": true}` drops one."""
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
    based_on: UUID | None = None
    follows: UUID | None = None


class Understood(Answer):
    """How an input was read."""

    name: str | None
    problem: Problem
    warnings: list[str]


class Misses(NamedTuple):
    """What keeps a schedule from being a clean success."""

    unserved_mwh: float
    overload_mwh: float

    @classmethod
    def of(cls, schedule: Schedule, period_minutes: float) -> Self:
        overload = sum(sum(line.overload_mw or ()) for line in schedule.lines)
        return cls(*(round(mw * period_minutes / 60, 6) for mw in (sum(schedule.periods.shortfall_mw), overload)))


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
    based_on: UUID | None = None
    """That job may since have been deleted, as may the one that this follows."""
    follows: UUID | None = None
    unserved_mwh: float | None = None
    """Demand that the schedule does not meet. Null until there is a schedule."""
    overload_mwh: float | None = None
    """Flow above the lines' limits, over all lines. Null until there is a schedule."""

    @property
    def ended(self) -> bool:
        return self.status not in UNFINISHED


class JobPage(Answer):
    jobs: list[Job]
    """Newest first."""
    next_cursor: str | None
    """Pass it as `cursor` for the next page. Null on the last."""
