"""The API as a process."""

import asyncio
import contextlib
import logging
import sys
from collections.abc import AsyncIterator
from importlib.metadata import version
from socket import socket

import uvicorn
from fastapi import FastAPI
from fastapi_offline import FastAPIOffline

from gridcommit.app.api import health, jobs, layout, studies, submitting
from gridcommit.app.api.access import Keys, SameSiteOnly
from gridcommit.app.api.backend import Backend
from gridcommit.app.api.errors import add_error_handlers
from gridcommit.app.api.offload import offload
from gridcommit.app.api.proxies import HeadAsGet, UnderPrefix
from gridcommit.app.api.reference import complete_reference
from gridcommit.app.api.rendering import render_template
from gridcommit.app.settings import Settings
from gridcommit.app.web import routes as page

log = logging.getLogger(__name__)


def create_app(settings: Settings) -> FastAPI:
    app: FastAPI = FastAPIOffline(
        title="gridcommit",
        version=version("gridcommit"),
        summary="Unit commitment: post a job, then ask for its schedule.",
        redoc_url=None,
        lifespan=_lifespan,
        generate_unique_id_function=lambda route: route.name,
        separate_input_output_schemas=False,
        swagger_ui_parameters={"validatorUrl": None},
    )
    app.state.backend, app.state.keys = Backend(settings), Keys(settings.api_keys)
    for routes in (submitting, jobs, layout, studies, health, page):
        app.include_router(routes.router)
    add_error_handlers(app)
    complete_reference(app, with_keys=bool(settings.api_keys))
    if not settings.api_keys:
        app.add_middleware(SameSiteOnly, allowed_hosts=settings.allowed_hosts)
    app.add_middleware(HeadAsGet)
    app.add_middleware(UnderPrefix, prefix=settings.path_prefix)
    return app


@contextlib.asynccontextmanager
async def _lifespan(app: FastAPI) -> AsyncIterator[None]:
    # So that the first upload does not wait for a side process to start and import the table readers.
    warming = asyncio.create_task(offload(render_template))
    async with app.state.backend.running():
        yield
    warming.cancel()


def run_api(settings: Settings, held: bool = False) -> None:
    app = create_app(settings)
    if held:
        sys.stdin.read()
    if not settings.api_keys and settings.host not in ("127.0.0.1", "::1", "localhost"):
        log.warning(f"listening on {settings.host} with no API keys: whoever can reach it may read and delete jobs")

    class Server(uvicorn.Server):
        async def shutdown(self, sockets: list[socket] | None = None) -> None:
            app.state.backend.endings.close()
            await super().shutdown(sockets)

    config = uvicorn.Config(
        app,
        settings.host,
        settings.port,
        log_config=None,
        access_log=settings.log_level == "debug",
        server_header=False,
        ws="none",
        # Longer than a client or a proxy keeps an idle connection, so that neither sends on one as it is closed.
        timeout_keep_alive=75,
        timeout_graceful_shutdown=5,
    )
    with contextlib.suppress(KeyboardInterrupt):
        Server(config).run()
