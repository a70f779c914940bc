"""A service's routes as typed calls, for the command and for `Client` alike."""

import math
import os
import time
from collections.abc import Iterable, Iterator, Mapping
from typing import Any
from uuid import UUID, uuid4

import httpx

from gridcommit.app.library.errors import SolveError
from gridcommit.app.library.remote.transport import Transport, details, parsed
from gridcommit.app.library.results.outcome import Outcome
from gridcommit.app.library.watch import Interruption, Show
from gridcommit.app.studies.comparing import Difference
from gridcommit.schema.job import Job, JobPage, Understood
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Failure, Schedule, Statistics

DEFAULT_URL = "http://127.0.0.1:8000"
# The service answers at once when the job ends, so this only paces the progress, and the notice of a Ctrl-C.
POLL_SECONDS = 0.5
PAGE = 200


class Routes:
    def __init__(self, url: str, key: str | None = None) -> None:
        self.transport = Transport(url, (os.environ.get("GRIDCOMMIT_API_KEY", "") if key is None else key).strip())

    def submit(self, idempotency_key: str | None = None, **request: Any) -> Job:
        """However often the request is sent, it makes one job."""
        once = {"Idempotency-Key": (idempotency_key or str(uuid4())).encode()}
        return parsed(Job, self.transport.call("POST", "jobs", headers=once, **request))

    def job(self, job_id: UUID) -> Job:
        return self.transport.get(Job, f"jobs/{job_id}")

    def understand(self, **request: Any) -> Understood:
        return parsed(Understood, self.transport.call("POST", "problems", **request))

    def jobs(self, text: str, tags: Iterable[tuple[str, str]], status: str | None) -> Iterator[Job]:
        filters = {"q": text, "tag": [f"{key}:{value}" for key, value in tags], "status": status, "limit": PAGE}
        query = {key: value for key, value in filters.items() if value}
        while True:
            page = self.transport.get(JobPage, "jobs", params=query)
            yield from page.jobs
            if page.next_cursor is None:
                return
            query["cursor"] = page.next_cursor

    def relabel(self, job_id: UUID, name: str | None, tags: Mapping[str, str] | None) -> Job:
        """None leaves a label as it is."""
        labels = ({} if name is None else {"name": name or None}) | ({} if tags is None else {"tags": dict(tags)})
        return parsed(Job, self.transport.call("PATCH", f"jobs/{job_id}", json=labels))

    def cancel(self, job_id: UUID) -> Job:
        return parsed(Job, self.transport.call("POST", f"jobs/{job_id}/cancel"))

    def delete(self, job_id: UUID) -> None:
        self.transport.call("DELETE", f"jobs/{job_id}")

    def follow(self, job: Job, show: Show, stop: Interruption | None = None, timeout: float = math.inf) -> Job:
        """The job, once it has ended. It is cancelled if `stop` asks."""
        deadline = time.monotonic() + timeout
        while not job.ended:
            if (left := deadline - time.monotonic()) <= 0:
                raise TimeoutError(f"Job {job.id} is still {job.status} after {timeout:g} s.")
            show("queued" if job.status == "queued" else job.progress)
            if stop and stop.asked():
                self.cancel(job.id)
            answer = self.transport.call("GET", f"jobs/{job.id}/statistics", params={"wait": min(left, POLL_SECONDS)})
            job = parsed(Job, answer) if answer.status_code == httpx.codes.ACCEPTED else self.job(job.id)
        return job

    def outcome(self, job: Job) -> Outcome:
        """Of a job that has ended."""
        path = f"jobs/{job.id}"
        schedule = parsed(Schedule, _with_schedule(self.transport.call("GET", f"{path}/schedule")))
        problem = self.transport.get(Problem, f"{path}/problem")
        statistics = self.transport.get(Statistics, f"{path}/statistics")
        return Outcome(job.name, problem, schedule, statistics, job.warnings, job.id)

    def compare(self, this: UUID, other: UUID) -> Difference:
        """Waits for both to end."""
        while True:
            answer = self.transport.call("GET", f"jobs/{this}/compare/{other}", params={"wait": 30})
            if answer.status_code != httpx.codes.ACCEPTED:
                return parsed(Difference, _with_schedule(answer))


def _with_schedule(answer: httpx.Response) -> httpx.Response:
    if answer.status_code != httpx.codes.CONFLICT:
        return answer
    try:
        failure = Failure.model_validate(answer.json()["error"])
    except (ValueError, LookupError, TypeError):
        failure = Failure(code="no_schedule_found", detail=details(answer)[0])
    raise SolveError(failure)
