"""The routes that take a problem in."""

import contextlib
import logging
from collections.abc import AsyncIterator, Awaitable, Callable
from typing import Annotated

import orjson
from fastapi import APIRouter, Header, Request, Response

from gridcommit.app.api.access import Owner
from gridcommit.app.api.backend import PATIENCE_SECONDS, Backend, TheBackend
from gridcommit.app.api.bodies import whole_body
from gridcommit.app.api.dependent import Pending
from gridcommit.app.api.documents import Document, offload_texts
from gridcommit.app.api.errors import documented
from gridcommit.app.api.lineage import Lineage
from gridcommit.app.api.offload import offload
from gridcommit.app.api.parsing import is_form, parse_beside, parse_request
from gridcommit.app.api.reference import JOB_INPUT, JOB_LINKS
from gridcommit.app.api.rendering import MEDIA_TYPES, render_template
from gridcommit.app.intake.errors import Fault, InputError, pointer_to, shorten
from gridcommit.app.intake.packing import is_packed
from gridcommit.app.readers.formats import may_be_foreign
from gridcommit.schema.job import Job, NewJob, Understood
from gridcommit.store import admission

log = logging.getLogger(__name__)
router = APIRouter()
REFUSALS = documented(401, 403, 408, 413, 415, 422, 503)
# JSON up to this size is parsed sooner than it could be handed to another process.
INLINE_BYTES = 32_768
SLOWEST_BYTES_PER_SECOND = 1e6

Parse = Callable[[tuple[Document, ...]], Awaitable[NewJob | Pending]]
IdempotencyKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        max_length=255,
        description="Any text of yours. Sending it again with the same input gives the first job, and no second.",
    ),
]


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
    key, lineage = key or None, Lineage(backend, owner)
    async with _receiving(request, backend) as parse:
        read = await parse(())
        # A repeat must be answered even if the jobs that it names have been deleted since.
        job = await backend.read(admission.repeat_of, read.digest, owner, key) if key else None
        if job is None:
            job = await _admit(await lineage.warm_started(await _whole(read, parse, lineage)), owner, key, backend)
    response.headers["Location"] = f"/jobs/{job.id}"
    return job


@router.post("/problems", tags=["problems"], response_model=Understood, openapi_extra=JOB_INPUT, responses=REFUSALS)
async def preview_problem(request: Request, owner: Owner, backend: TheBackend) -> Response:
    """Show how an input is understood, and queue nothing."""
    lineage = Lineage(backend, owner)
    async with _receiving(request, backend) as parse:
        new = await _whole(await parse(()), parse, lineage)
    if new.options["warm_start"] is not None:
        new = await lineage.warm_started(new)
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


@contextlib.asynccontextmanager
async def _receiving(request: Request, backend: Backend) -> AsyncIterator[Parse]:
    for name in request.query_params:
        if len(request.query_params.getlist(name)) > 1:
            raise InputError([Fault(f"The query has '{shorten(name)}' twice.", pointer_to(["options", name]))])
    content_type = request.headers.get("content-type", "")
    async with whole_body(request, backend.limits.max_request_bytes) as body:

        async def parse(earlier: tuple[Document, ...]) -> NewJob | Pending:
            arguments = body, content_type, dict(request.query_params), backend.limits
            if earlier:
                return await offload_texts(parse_beside, *arguments, *earlier)
            if is_form(content_type) or len(body) > INLINE_BYTES or is_packed(body) or may_be_foreign(body):
                return await offload(parse_request, *arguments)
            return parse_request(*arguments)

        yield parse


async def _whole(read: NewJob | Pending, parse: Parse, lineage: Lineage) -> NewJob:
    while isinstance(read, Pending):
        read = await parse(await lineage.earlier(read.parents))
    return read


async def _admit(new: NewJob, owner: str, key: str | None, backend: Backend) -> Job:
    patience = PATIENCE_SECONDS + len(new.problem) / SLOWEST_BYTES_PER_SECOND
    job = await backend.write(admission.admit, new, owner, key, backend.settings.max_unfinished_jobs, patience=patience)
    if job.id == new.id:
        backend.broker.wake(job.id)
        log.info("job accepted", extra={"job_id": job.id, "owner": owner, "units": len(new.unit_names)})
    return job
