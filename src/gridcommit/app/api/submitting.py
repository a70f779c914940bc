"""The routes that take a problem in."""

import logging
from typing import Annotated
from uuid import UUID

import orjson
from fastapi import APIRouter, Header, Request, Response
from pydantic import BaseModel

from gridcommit.app.api.access import Owner
from gridcommit.app.api.backend import LONG_PATIENCE_SECONDS, PATIENCE_SECONDS, Backend, TheBackend
from gridcommit.app.api.bodies import whole_body
from gridcommit.app.api.errors import documented
from gridcommit.app.api.offload import offload
from gridcommit.app.api.parsing import is_form, parse_request
from gridcommit.app.api.reference import JOB_INPUT, JOB_LINKS
from gridcommit.app.api.rendering import MEDIA_TYPES, render_template
from gridcommit.app.api.warm_start import refuse_warm_start, seeded
from gridcommit.app.intake.errors import Fault, InputError, pointer_to, shorten
from gridcommit.schema.job import Job, NewJob
from gridcommit.schema.problem import Problem
from gridcommit.store import admission, reading

log = logging.getLogger(__name__)
router = APIRouter()
REFUSALS = documented(401, 403, 408, 413, 415, 422, 503)
# JSON up to this size is parsed sooner than it could be handed to another process.
INLINE_BYTES = 32_768
SLOWEST_BYTES_PER_SECOND = 1e6

IdempotencyKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        max_length=255,
        description="Any text of yours. Sending it again with the same input gives the first job, and no second.",
    ),
]


class Understood(BaseModel):
    name: str | None
    problem: Problem
    warnings: list[str]


@router.post(
    "/jobs",
    tags=["jobs"],
    status_code=202,
    openapi_extra=JOB_INPUT,
    responses={202: {"links": JOB_LINKS}} | REFUSALS | documented(429),
)
async def submit_job(
    request: Request, response: Response, owner: Owner, backend: TheBackend, key: IdempotencyKey = None
) -> Job:
    """Queue a job. It is in the database before this answers, and ends exactly once whatever fails meanwhile."""
    new, key = await _receive(request, backend), key or None
    # A repeat must be answered even if its warm start has been deleted since.
    job = await backend.read(admission.repeat_of, new, owner, key) if key else None
    if job is None:
        new = await _with_warm_start(new, owner, backend)
        patience = PATIENCE_SECONDS + len(new.problem) / SLOWEST_BYTES_PER_SECOND
        most = backend.settings.max_unfinished_jobs
        job = await backend.write(admission.admit, new, owner, key, most, patience=patience)
    if job.id == new.id:
        backend.broker.wake(job.id)
        log.info("job accepted", extra={"job_id": job.id, "owner": owner, "units": len(new.unit_names)})
    response.headers["Location"] = f"/jobs/{job.id}"
    return job


@router.post("/problems", tags=["problems"], response_model=Understood, openapi_extra=JOB_INPUT, responses=REFUSALS)
async def preview_problem(request: Request, owner: Owner, backend: TheBackend) -> Response:
    """Show how an input is understood, and queue nothing."""
    new = await _with_warm_start(await _receive(request, backend), owner, backend)
    answer = {"name": new.name, "problem": orjson.Fragment(new.problem), "warnings": new.warnings}
    return Response(orjson.dumps(answer), media_type="application/json")


@router.get(
    "/template.xlsx",
    tags=["problems"],
    response_class=Response,
    responses={200: {"content": {MEDIA_TYPES["xlsx"]: {}}}},
)
async def get_template() -> Response:
    """A workbook to fill in, and to send as the form's `file`."""
    headers = {"Content-Disposition": 'attachment; filename="gridcommit-template.xlsx"'}
    return Response(await offload(render_template), headers=headers, media_type=MEDIA_TYPES["xlsx"])


async def _receive(request: Request, backend: Backend) -> NewJob:
    for name in request.query_params:
        if len(request.query_params.getlist(name)) > 1:
            raise InputError([Fault(f"The query has '{shorten(name)}' twice.", pointer_to(["options", name]))])
    content_type = request.headers.get("content-type", "")
    async with whole_body(request, backend.limits.max_request_bytes) as body:
        arguments = body, content_type, dict(request.query_params), backend.limits
        if is_form(content_type) or len(body) > INLINE_BYTES:
            return await offload(parse_request, *arguments)
        return parse_request(*arguments)


async def _with_warm_start(new: NewJob, owner: str, backend: Backend) -> NewJob:
    if new.options["warm_start"] is None:
        return new
    source_id = UUID(new.options["warm_start"])
    try:
        source = await backend.read(reading.job, owner, source_id)
        schedule = await backend.read(reading.schedule_text, owner, source_id, patience=LONG_PATIENCE_SECONDS)
    except reading.NoSuchJob:
        refuse_warm_start(new, "does not exist")
    if schedule is None:
        refuse_warm_start(new, "ended without a schedule" if source.ended else f"is still {source.status}")
    return await offload(seeded, new, schedule)
