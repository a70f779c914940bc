"""Every error as application/problem+json (RFC 9457)."""

import json
import logging
from collections.abc import Mapping
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from pydantic import BaseModel
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.routing import Match

from gridcommit.app.api.backend import DatabaseDown
from gridcommit.app.intake.errors import Fault, InputError, pointer_to
from gridcommit.app.intake.wording import show
from gridcommit.schema.job import Job
from gridcommit.schema.solution import Failure
from gridcommit.store.admission import KeyReused, QueueFull
from gridcommit.store.reading import NoSuchJob

log = logging.getLogger(__name__)
MEDIA_TYPE = "application/problem+json"


class Error(BaseModel):
    """RFC 9457 problem details."""

    title: str
    status: int
    detail: str
    errors: list[Fault] | None = None
    """For bad input: each fault, and where it is."""
    error: Failure | None = None
    """For a job that failed: why."""


class EndedWithout(Exception):
    """The job ended with no schedule."""

    def __init__(self, job: Job) -> None:
        self.job = job


def error_response(status: int, detail: str, headers: Mapping[str, str] | None = None, **more: Any) -> Response:
    error = Error(title=HTTPStatus(status).phrase, status=status, detail=detail, **more)
    # Not pydantic's writer, which fails on a lone surrogate quoted from a client's file.
    return Response(json.dumps(error.model_dump(exclude_none=True)), status, headers, MEDIA_TYPE)


def documented(*statuses: int) -> dict[int | str, dict[str, Any]]:
    content = {MEDIA_TYPE: {"schema": {"$ref": "#/components/schemas/Error"}}}
    return {status: {"description": HTTPStatus(status).phrase, "content": content} for status in statuses}


def add_error_handlers(app: FastAPI) -> None:
    expected = (InputError, RequestValidationError, HTTPException, NoSuchJob, EndedWithout, KeyReused, QueueFull)
    for kind in (*expected, DatabaseDown, ClientDisconnect, Exception):
        app.add_exception_handler(kind, _answer)


async def _answer(request: Request, error: Exception) -> Response:
    match error:
        case InputError():
            return error_response(error.status, str(error), errors=error.errors)
        case RequestValidationError():
            return await _answer(request, InputError([_parameter_fault(fault) for fault in error.errors()]))
        case KeyReused():
            fault = Fault("This Idempotency-Key was already used with other input.", "/Idempotency-Key")
            return await _answer(request, InputError([fault]))
        case HTTPException(status_code=405):
            allowed = _allowed_methods(request)
            return error_response(405, f"This route takes {allowed}.", {"Allow": allowed})
        case HTTPException():
            return error_response(error.status_code, error.detail, error.headers)
        case NoSuchJob():
            return error_response(404, "There is no such job.")
        case EndedWithout(job=job):
            why = f"failed: {job.error.detail}" if job.error else "was cancelled before it had a schedule."
            return error_response(409, f"The job {why}", error=job.error)
        case QueueFull():
            most = request.app.state.backend.settings.max_unfinished_jobs
            return error_response(429, f"The queue is full: {most:,} jobs are unfinished.", {"Retry-After": "5"})
        case DatabaseDown():
            log.warning("database is not answering", extra={"reason": str(error)})
            return error_response(503, "The database is not answering. Try again shortly.", {"Retry-After": "2"})
        case ClientDisconnect():
            return error_response(400, "The request was cut short.")
    return error_response(500, "The service failed to answer. Its log has the cause.")


def _parameter_fault(fault: dict[str, Any]) -> Fault:
    name = fault["loc"][1]
    demand = fault["msg"].replace("Input should", "must").replace("String should", "must").partition(", unable")[0]
    return Fault(f"{name} {demand}, but is {show(fault['input'])}.", pointer_to([name]))


def _allowed_methods(request: Request) -> str:
    """Starlette names only the methods of the first route that has the path."""
    methods = ", ".join(
        method
        for method in ("GET", "POST", "PATCH", "DELETE")
        if any(route.matches({**request.scope, "method": method})[0] == Match.FULL for route in request.app.routes)
    )
    return methods.replace("GET", "GET, HEAD")
