"""The routes that read, cancel and delete jobs."""

import logging
from typing import Annotated, Any
from uuid import UUID

from fastapi import APIRouter, Depends, Path, Query, Response

from gridcommit.app.api.access import Owner
from gridcommit.app.api.backend import LONG_PATIENCE_SECONDS, TheBackend
from gridcommit.app.api.documents import as_json, document, download
from gridcommit.app.api.errors import EndedWithout, documented
from gridcommit.app.api.rendering import MEDIA_TYPES, Format, render
from gridcommit.schema.convergence import Convergence
from gridcommit.schema.job import Job
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule, Statistics
from gridcommit.store import convergence, lifecycle, reading

log = logging.getLogger(__name__)
router = APIRouter(tags=["jobs"], responses=documented(401, 403, 422, 503))
MISSING = documented(404)
NOT_YET: dict[int | str, dict[str, Any]] = {202: {"model": Job, "description": "Still queued or running"}}
ANSWERS = NOT_YET | documented(404, 409)


def parse_id(text: str) -> UUID:
    try:
        return UUID(text)
    except ValueError:
        raise reading.NoSuchJob from None


async def _job_id(_: Owner, id: Annotated[str, Path(json_schema_extra={"format": "uuid"})]) -> UUID:
    return parse_id(id)


JobId = Annotated[UUID, Depends(_job_id)]
Wait = Annotated[
    float, Query(ge=0, le=60, description="Hold the request for up to this many seconds, until the job ends.")
]


@router.get("/jobs/{id}", responses=MISSING)
async def get_job(job_id: JobId, owner: Owner, backend: TheBackend) -> Job:
    """The job's status and progress."""
    return await backend.read(reading.job, owner, job_id)


@router.get(
    "/jobs/{id}/schedule",
    response_model=Schedule,
    responses={200: {"content": {media_type: {} for media_type in MEDIA_TYPES.values()}}} | ANSWERS,
)
async def get_schedule(
    job_id: JobId, owner: Owner, backend: TheBackend, wait: Wait = 0, format: Format = "json"
) -> Response:
    """The schedule, once the job has ended with one."""
    job = await backend.job_once_ended(owner, job_id, wait)
    if not job.ended:
        return not_yet(job)
    schedule = await document(backend, owner, job_id, "schedule")
    if schedule is None:
        raise EndedWithout(job)
    if format == "json":
        return await as_json(schedule)
    problem = await document(backend, owner, job_id, "problem")
    statistics = await backend.read(reading.statistics, owner, job_id, patience=LONG_PATIENCE_SECONDS)
    headers = {"Content-Disposition": f'attachment; filename="schedule-{job_id}.{format}"'}
    return await download(MEDIA_TYPES[format], headers, render, format, job, problem, schedule, statistics)


@router.get("/jobs/{id}/statistics", response_model=Statistics, responses=ANSWERS)
async def get_statistics(job_id: JobId, owner: Owner, backend: TheBackend, wait: Wait = 0) -> Statistics | Response:
    """The cost, effort and convergence of each run, once the job has ended with a schedule."""
    job = await backend.job_once_ended(owner, job_id, wait)
    if not job.ended:
        return not_yet(job)
    statistics = await backend.read(reading.statistics, owner, job_id, patience=LONG_PATIENCE_SECONDS)
    if statistics is None:
        raise EndedWithout(job)
    return statistics


@router.get("/jobs/{id}/convergence", responses=MISSING)
async def get_convergence(job_id: JobId, owner: Owner, backend: TheBackend) -> Convergence:
    """The best cost and bound over the whole solve so far, whether the job is running or has ended."""
    return await backend.read(convergence.so_far, owner, job_id, patience=LONG_PATIENCE_SECONDS)


@router.get("/jobs/{id}/problem", response_model=Problem, responses=MISSING)
async def get_problem(job_id: JobId, owner: Owner, backend: TheBackend) -> Response:
    """The problem as it is stored. It can be sent again in a new job."""
    return await as_json(await document(backend, owner, job_id, "problem"))


@router.post("/jobs/{id}/cancel", status_code=202, responses=MISSING)
async def cancel_job(job_id: JobId, owner: Owner, backend: TheBackend) -> Job:
    """Stop the job and keep its best schedule so far. Safe to repeat; a job that has ended stays as it is."""
    job = await backend.write(lifecycle.cancel, owner, job_id)
    log.info("cancel asked for", extra={"job_id": job_id, "status": job.status})
    return job


@router.delete("/jobs/{id}", status_code=204, response_class=Response, responses=MISSING)
async def delete_job(job_id: JobId, owner: Owner, backend: TheBackend) -> None:
    """Stop the job, and remove it with all that it stored."""
    await backend.write(lifecycle.delete, owner, job_id)
    log.info("job deleted", extra={"job_id": job_id})


def not_yet(job: Job) -> Response:
    return Response(job.model_dump_json(), 202, {"Retry-After": "1"}, "application/json")
