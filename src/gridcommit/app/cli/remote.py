"""Solves on a server. The reference client: it submits once however often it retries, and outlasts a restart."""

import os
import threading
import time
from typing import Any
from uuid import uuid4

import click
import httpx

from gridcommit.app.cli.exits import Exit, Stop
from gridcommit.app.cli.outcome import Outcome, failed
from gridcommit.app.cli.request import Request, show_warnings
from gridcommit.app.cli.watch import interruption, progress_bar
from gridcommit.schema.job import Job
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule, Statistics

_BUSY = (429, 502, 503, 504)
_PATIENCE_SECONDS = 120
# A server that has never answered is more likely a wrong address than one that is restarting.
_FIRST_PATIENCE_SECONDS = 2
_POLL_SECONDS = 0.5


class Server:
    def __init__(self, client: httpx.Client) -> None:
        self._client, self._answered = client, False

    def call(self, method: str, path: str, **request: Any) -> httpx.Response:
        """Every call here is safe to repeat, so each is tried until the server has been away for too long."""
        began, pause = time.monotonic(), 0.25
        while True:
            try:
                response = self._client.request(method, path, **request)
            except httpx.HTTPError as error:
                trouble, wait = f"{str(error) or type(error).__name__}.", pause
            else:
                self._answered = True
                if response.status_code not in _BUSY:
                    return _accepted(response)
                retry_after = response.headers.get("Retry-After", "")
                trouble, wait = _details(response)[0], float(retry_after) if retry_after.isdecimal() else pause
            if time.monotonic() - began + wait > (_PATIENCE_SECONDS if self._answered else _FIRST_PATIENCE_SECONDS):
                raise Stop(Exit.SERVER, f"No answer to {method} {self._client.base_url.join(path)}: {trouble}")
            time.sleep(wait)
            pause = min(2 * pause, 5)


def solve_there(request: Request, url: str, quiet: bool) -> Outcome:
    key = os.environ.get("GRIDCOMMIT_API_KEY", "").strip()
    headers = {"Authorization": f"Bearer {key}"} if key else {}
    try:
        base_url = url if "://" in url else f"http://{url}"
        with httpx.Client(base_url=base_url, headers=headers, timeout=httpx.Timeout(120, connect=10)) as client:
            return _run(Server(client), request, quiet)
    except (httpx.InvalidURL, UnicodeEncodeError):
        raise Stop(Exit.BAD_INPUT, f"--server {url} or GRIDCOMMIT_API_KEY is not well formed.") from None
    except ValueError:
        raise Stop(Exit.SERVER, f"{url} does not answer as a gridcommit server does.") from None


def _run(server: Server, request: Request, quiet: bool) -> Outcome:
    files = {field: (upload.filename, upload.content) for field, upload in request.files.items()}
    once = {"Idempotency-Key": str(uuid4())}
    answer = server.call("POST", "jobs", files=files, data=request.fields, params=request.options, headers=once)
    submitted = Job.model_validate_json(answer.content)
    with interruption() as asked:
        click.echo(f"Job {submitted.id}", err=True)
        show_warnings(submitted.warnings)
        job = _follow(server, submitted, asked, quiet)
    path = f"jobs/{job.id}"
    if job.status == "failed" and job.error:
        raise failed(job.error, asked.is_set())
    answer = server.call("GET", f"{path}/schedule")
    if answer.status_code == httpx.codes.CONFLICT:
        raise Stop(Exit.INTERRUPTED if asked.is_set() else Exit.NO_SCHEDULE, *_details(answer))
    show_warnings(warning for warning in job.warnings if warning not in submitted.warnings)
    problem = Problem.model_validate_json(server.call("GET", f"{path}/problem").content)
    statistics = Statistics.model_validate_json(server.call("GET", f"{path}/statistics").content)
    return Outcome(job.name, problem, Schedule.model_validate_json(answer.content), statistics, job.warnings)


def _follow(server: Server, job: Job, asked: threading.Event, quiet: bool) -> Job:
    path, cancelled = f"jobs/{job.id}", False
    with progress_bar(job.options["time_limit_seconds"], quiet) as show:
        while not job.ended:
            show("queued" if job.status == "queued" else job.progress)
            if asked.is_set() and not cancelled:
                cancelled = server.call("POST", f"{path}/cancel").is_success
            # The server holds this request until the job ends, and until then answers with the job.
            answer = server.call("GET", f"{path}/statistics", params={"wait": _POLL_SECONDS})
            if answer.status_code != httpx.codes.ACCEPTED:
                answer = server.call("GET", path)
            job = Job.model_validate_json(answer.content)
    return job


def _accepted(response: httpx.Response) -> httpx.Response:
    """A conflict is an answer too: the job ended without a schedule."""
    if response.is_success or response.status_code == httpx.codes.CONFLICT:
        return response
    if response.status_code == httpx.codes.UNAUTHORIZED:
        raise Stop(Exit.SERVER, "The server wants a valid key. Put yours in GRIDCOMMIT_API_KEY.")
    raise Stop(Exit.BAD_INPUT if response.status_code in (413, 422) else Exit.SERVER, *_details(response))


def _details(response: httpx.Response) -> list[str]:
    try:
        problem = response.json()
        return [str(fault["detail"]) for fault in problem.get("errors") or [problem]]
    except (ValueError, LookupError, TypeError, AttributeError):
        return [f"{response.url} answered {response.status_code} {response.reason_phrase}."]
