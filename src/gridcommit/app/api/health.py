"""The routes for whoever operates the service. They show no job, and need no key."""

import asyncio
import contextlib
from typing import Literal

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import PlainTextResponse
from pydantic import BaseModel

from gridcommit.app.api.backend import Backend, DatabaseDown, TheBackend
from gridcommit.app.api.errors import documented
from gridcommit.app.api.metrics import MEDIA_TYPE, exposition
from gridcommit.store import tallies, upkeep

router = APIRouter(tags=["operation"], responses=documented(403))
READY_SECONDS = 2


class Well(BaseModel):
    status: Literal["ok"] = "ok"


@router.get("/health")
async def health() -> Well:
    """This process lives."""
    return Well()


@router.get("/ready", responses=documented(503))
async def ready(backend: TheBackend) -> Well:
    """The database, the broker and a worker all answer."""
    silent = [part for part in await asyncio.gather(_database_or_worker(backend), _broker(backend)) if part]
    if silent:
        raise HTTPException(503, f"Not answering: {', '.join(silent)}.", {"Retry-After": "2"})
    return Well()


@router.get("/metrics", response_class=PlainTextResponse, responses=documented(503))
async def metrics(backend: TheBackend) -> Response:
    """Prometheus text, for the whole service: every API process gives the same figures."""
    text = exposition(await backend.read(upkeep.census), await backend.read(tallies.read))
    return Response(text, media_type=MEDIA_TYPE)


async def _database_or_worker(backend: Backend) -> str | None:
    try:
        return None if (await backend.read(upkeep.census, patience=READY_SECONDS)).workers else "worker"
    except DatabaseDown:
        return "database"


async def _broker(backend: Backend) -> str | None:
    with contextlib.suppress(TimeoutError):
        if await asyncio.wait_for(asyncio.to_thread(backend.broker.backlog), READY_SECONDS) is not None:
            return None
    return "broker"
