"""The routes of a study of many jobs: finding them, naming them and comparing them."""

import time
from typing import Annotated, Any

from fastapi import APIRouter, Path, Query, Request, Response
from pydantic import ValidationError

from gridcommit.app.api.access import Owner
from gridcommit.app.api.backend import TheBackend
from gridcommit.app.api.bodies import whole_body
from gridcommit.app.api.cursors import CURSOR, cursor_after, position_of
from gridcommit.app.api.documents import document, offload_texts
from gridcommit.app.api.errors import EndedWithout, documented
from gridcommit.app.api.jobs import ANSWERS, MISSING, JobId, Wait, not_yet, parse_id
from gridcommit.app.api.reference import LABELS_INPUT
from gridcommit.app.intake.errors import Fault, InputError
from gridcommit.app.intake.jsontext import parse_json
from gridcommit.app.intake.wording import faults_of, show
from gridcommit.app.studies.comparing import Difference, difference_of_texts
from gridcommit.schema.job import Job, JobPage, Labels, Status
from gridcommit.store import lifecycle, reading, search

router = APIRouter(tags=["jobs"], responses=documented(401, 403, 422, 503))
# Room for a hundred tags of full length, with every character escaped.
MOST_LABEL_BYTES = 2**21
MOST_TAGS, LONGEST_TAG = 20, 1201
TAG_SCHEMA: dict[str, Any] = {"items": {"type": "string", "pattern": ":", "maxLength": LONGEST_TAG}}
Tags = Annotated[
    list[str],
    Query(
        default_factory=list,
        max_length=MOST_TAGS,
        description="key:value. A job must have each that is given.",
        json_schema_extra=TAG_SCHEMA,
    ),
]


@router.get("/jobs")
async def list_jobs(
    owner: Owner,
    backend: TheBackend,
    tag: Tags,
    limit: Annotated[int, Query(ge=1, le=1000)] = 50,
    cursor: Annotated[str | None, Query(json_schema_extra={"pattern": CURSOR})] = None,
    status: Status | None = None,
    q: Annotated[str, Query(max_length=200, description="Part of the name, in any case. No sign is special.")] = "",
) -> JobPage:
    """Your jobs, newest first."""
    for each in tag:
        if ":" not in each or len(each) > LONGEST_TAG:
            raise InputError([Fault(f"tag must be a tag's key:value, but is {show(each)}.", "/tag")])
    wanted = search.Search(status, q, tuple(tag), position_of(cursor) if cursor else None)
    jobs = await backend.read(search.page, owner, limit + 1, wanted)
    return JobPage(jobs=jobs[:limit], next_cursor=cursor_after(jobs[limit - 1]) if len(jobs) > limit else None)


@router.patch("/jobs/{id}", openapi_extra=LABELS_INPUT, responses=MISSING | documented(408, 413, 415))
async def relabel_job(job_id: JobId, request: Request, owner: Owner, backend: TheBackend) -> Job:
    """Replace the job's `name`, its `tags` or both. Null clears either."""
    async with whole_body(request, min(MOST_LABEL_BYTES, backend.limits.max_request_bytes)) as body:
        given = parse_json(body, backend.limits)
    if isinstance(given, dict) and (fixed := [key for key in given if key not in Labels.model_fields]):
        raise InputError([Fault(f"Only a job's name and tags can be changed, and not {show(fixed[0])}.")])
    try:
        labels = Labels.model_validate(given)
    except ValidationError as error:
        raise InputError(faults_of(error, given)) from None
    return await backend.write(lifecycle.relabel, owner, job_id, {key: getattr(labels, key) for key in given})


@router.get("/jobs/{id}/compare/{other}", response_model=Difference, responses=ANSWERS)
async def compare_jobs(
    job_id: JobId,
    other: Annotated[str, Path(json_schema_extra={"format": "uuid"})],
    owner: Owner,
    backend: TheBackend,
    wait: Wait = 0,
) -> Response:
    """The other job less this one, once both have ended with a schedule."""
    deadline, texts = time.monotonic() + wait, []
    jobs = [await backend.read(reading.job, owner, each) for each in (job_id, parse_id(other))]
    jobs = [await backend.job_once_ended(owner, job.id, deadline - time.monotonic()) for job in jobs]
    if unfinished := [job for job in jobs if not job.ended]:
        return not_yet(unfinished[0])
    for job in jobs:
        schedule = await document(backend, owner, job.id, "schedule")
        if schedule is None:
            raise EndedWithout(job)
        texts += [await document(backend, owner, job.id, "problem"), schedule]
    return Response(await offload_texts(difference_of_texts, *texts), media_type="application/json")
