"""The client of a running service."""

import json
import math
from collections.abc import Iterator, Mapping
from typing import Any, Self, Unpack
from uuid import UUID

from gridcommit.app.library.errors import InputError, announce
from gridcommit.app.library.local import as_problem
from gridcommit.app.library.problem import Problem
from gridcommit.app.library.remote.routes import DEFAULT_URL, Routes
from gridcommit.app.library.results.comparison import Comparison
from gridcommit.app.library.results.result import Result
from gridcommit.app.library.values import Options, plain
from gridcommit.app.library.watch import Watcher, watching
from gridcommit.schema.job import Job, Status

AnyJob = Job | Result | UUID | str


class Keywords(Options, total=False):
    """What every way to make a job takes, beside the options."""

    name: str
    tags: Mapping[str, str]
    follows: AnyJob
    warm_start: AnyJob
    idempotency_key: str


class Client:
    """Waits for a service that is busy or restarting, and never makes two jobs of one call.

    `key` is the API key; by default, that in GRIDCOMMIT_API_KEY. A job is named by a `Job`, a `Result` or an id.
    """

    def __init__(self, url: str = DEFAULT_URL, key: str | None = None) -> None:
        self._routes = Routes(url, key)

    def submit(self, problem: Problem | Mapping[str, Any], **keywords: Unpack[Keywords]) -> Job:
        """Queue a problem."""
        return self._queue(as_problem(problem)._submission.job.as_given(), keywords)

    def what_if(self, base: AnyJob, changes: Mapping[str, Any] | None = None, **keywords: Unpack[Keywords]) -> Job:
        """Queue the problem of `base`, with changes as `Problem.change` takes them."""
        return self._queue({"based_on": str(_id(base)), "problem": plain(changes or {})}, keywords)

    def next_day(self, earlier: AnyJob, changes: Mapping[str, Any] | None = None, **keywords: Unpack[Keywords]) -> Job:
        """Queue the problem of `earlier`, with changes such as new demand, to begin as `earlier` ended."""
        keywords["follows"] = earlier
        return self.what_if(earlier, changes, **keywords)

    def wait(self, job: AnyJob, *, timeout: float | None = None, progress: Watcher = True) -> Result:
        """The job's result, once it has ended. After a TimeoutError or Ctrl-C, the job goes on."""
        found = self.job(job)
        with watching(found.options["time_limit_seconds"], progress) as show:
            found = self._routes.follow(found, show, timeout=math.inf if timeout is None else timeout)
        announce(found.warnings)
        return Result(self._routes.outcome(found))

    def compare(self, job: AnyJob, other: AnyJob) -> Comparison:
        """`other` less `job`, once both have ended."""
        return Comparison(self._routes.compare(_id(job), _id(other)))

    def job(self, job: AnyJob) -> Job:
        """The job as it is now."""
        return self._routes.job(_id(job))

    def jobs(
        self, q: str = "", *, tags: Mapping[str, str] | None = None, status: Status | None = None
    ) -> Iterator[Job]:
        """Your jobs, newest first, that have `q` in their names and all of `tags`."""
        return self._routes.jobs(q, (tags or {}).items(), status)

    def rename(self, job: AnyJob, name: str | None = None, *, tags: Mapping[str, str] | None = None) -> Job:
        """Replace its name, its tags or both."""
        return self._routes.relabel(_id(job), name, tags)

    def cancel(self, job: AnyJob) -> Job:
        """Stop it. `wait` then gives its best schedule so far, if it had one."""
        return self._routes.cancel(_id(job))

    def delete(self, job: AnyJob) -> None:
        """Stop it, and remove all that it stored."""
        self._routes.delete(_id(job))

    def close(self) -> None:
        self._routes.transport.http.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _queue(self, job: dict[str, Any], keywords: Mapping[str, Any]) -> Job:
        given = {key: value for key, value in keywords.items() if value is not None}
        given |= {key: str(_id(given[key])) for key in ("follows", "warm_start") if key in given}
        once = given.pop("idempotency_key", None)
        job |= {key: plain(given.pop(key)) for key in ("name", "tags", "follows") if key in given}
        job["options"] = job.get("options", {}) | plain(given)
        return self._routes.submit(once, content=_json(job))


def _json(job: dict[str, Any]) -> bytes:
    try:
        # Not orjson, which would send NaN as null, and so reset a key where the service should refuse it.
        return json.dumps(job, separators=(",", ":")).encode()
    except TypeError as error:
        raise InputError([f"The job cannot be sent: {error}."]) from None


def _id(job: AnyJob) -> UUID:
    if isinstance(job, Result):
        if job.job_id is None:
            raise InputError(["This result was solved in this process, so no service has it."])
        return job.job_id
    try:
        return job.id if isinstance(job, Job) else UUID(str(job))
    except ValueError:
        raise InputError([f"{job!r} is not a job's id."]) from None
