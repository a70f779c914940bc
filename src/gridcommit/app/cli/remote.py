"""Solves on a server, through the Python API's client."""

import json
import signal
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import click

from gridcommit.app.cli.exits import stopping_on_errors
from gridcommit.app.cli.request import Request, show_warnings
from gridcommit.app.library.remote.routes import Routes
from gridcommit.app.library.results.outcome import Outcome
from gridcommit.app.library.watch import Interruption, watching
from gridcommit.schema.job import Job, Parents, Understood


@contextmanager
def connected(url: str) -> Iterator[Routes]:
    with stopping_on_errors():
        routes = Routes(url)
        with routes.transport.http:
            yield routes


def solve_there(request: Request, flags: Mapping[str, Any]) -> Outcome:
    stop = Interruption(signal.SIGTERM)
    with connected(flags["server"]) as routes, stopping_on_errors(stop.asked):
        job = routes.submit(**_form(request, flags))
        with stop:
            click.echo(f"Job {job.id}", err=True)
            return outcome_of(routes, job, flags["quiet"], stop)


def understand_there(request: Request, flags: Mapping[str, Any]) -> Understood:
    with connected(flags["server"]) as routes:
        return routes.understand(**_form(request, flags))


def outcome_of(routes: Routes, job: Job, quiet: bool, stop: Interruption | None = None) -> Outcome:
    show_warnings(job.warnings)
    with watching(job.options["time_limit_seconds"], not quiet) as show:
        ended = routes.follow(job, show, stop)
    show_warnings(warning for warning in ended.warnings if warning not in job.warnings)
    return routes.outcome(ended)


def _form(request: Request, flags: Mapping[str, Any]) -> dict[str, Any]:
    fields = request.fields | {key: str(flags[key]) for key in Parents.model_fields if flags[key]}
    if flags["tag"]:
        fields["tags"] = json.dumps(dict(flags["tag"]))
    # Each field as a part, since a form with no file would otherwise not be sent as multipart.
    parts: list[Any] = [(field, (None, text)) for field, text in fields.items()]
    parts += [(field, (upload.filename, upload.content)) for field, same in request.files.items() for upload in same]
    return {"files": parts, "params": request.options}
