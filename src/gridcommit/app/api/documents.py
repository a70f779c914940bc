"""Stored problems and schedules. A year's run to tens of megabytes, which the API's own process never holds whole.

Each copy of so much would hold up every polling client. So a side process reads the document for itself, and
writes its answer to a spool, which the API sends a piece at a time.
"""

import asyncio
import contextlib
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar
from uuid import UUID

import sqlalchemy as sa
from starlette.responses import Response
from starlette.types import Receive, Scope, Send

from gridcommit.app.api.backend import LONG_PATIENCE_SECONDS, Backend, DatabaseDown
from gridcommit.app.api.offload import offload
from gridcommit.store import reading
from gridcommit.store.database import is_outage, open_engine, reason

T = TypeVar("T")
# Of a document as Postgres keeps it, which is compressed.
SMALL_BYTES = 2**17
PIECE_BYTES = 2**17


@dataclass(frozen=True)
class Stored:
    """Where a large document is."""

    url: str = field(repr=False)
    owner: str
    job_id: UUID
    kind: reading.Kind

    def text(self) -> str | None:
        engine = open_engine(self.url)
        try:
            with engine.connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
                return reading.document(connection, self.owner, self.job_id, self.kind)[1]
        except sa.exc.SQLAlchemyError as error:
            raise DatabaseDown(reason(error)) if is_outage(error) else error from None
        finally:
            engine.dispose()


Document = str | Stored | None
"""None stands for the schedule of a job that has none."""


async def document(backend: Backend, owner: str, job_id: UUID, kind: reading.Kind) -> Document:
    size, text = await backend.read(reading.document, owner, job_id, kind, SMALL_BYTES, patience=LONG_PATIENCE_SECONDS)
    if size is None or text is not None:
        return text
    return Stored(backend.settings.database_url.get_secret_value(), owner, job_id, kind)


async def offload_texts(work: Callable[..., T], *arguments: Any) -> T:
    """As `offload`, but `work` gets each `Document` among the arguments as its text."""
    return await offload(_with_texts, work, *arguments)


async def as_json(document: Document) -> Response:
    if isinstance(document, str):
        return Response(document, media_type="application/json")
    return await download("application/json", {}, str.encode, document)


async def download(media_type: str, headers: dict[str, str], make: Callable[..., bytes], *arguments: Any) -> Response:
    """The file that `make` gives, when called as by `offload_texts`."""
    with contextlib.ExitStack() as held:
        spool = held.enter_context(_spool())
        await offload_texts(_write, spool, make, *arguments)
        return Spooled(spool, held.pop_all(), headers, media_type)


class Spooled(Response):
    def __init__(self, spool: Path, held: contextlib.ExitStack, headers: dict[str, str], media_type: str) -> None:
        super().__init__(None, 200, headers | {"Content-Length": str(spool.stat().st_size)}, media_type)
        self._spool, self._held = spool, held

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        with self._held, self._spool.open("rb") as file:
            await send({"type": "http.response.start", "status": self.status_code, "headers": self.raw_headers})
            while piece := file.read(PIECE_BYTES):
                await send({"type": "http.response.body", "body": piece, "more_body": True})
                await asyncio.sleep(0)
            await send({"type": "http.response.body"})


@contextlib.contextmanager
def _spool() -> Iterator[Path]:
    """On Linux it is in memory, so it needs no folder that can be written, and a kill leaves nothing behind."""
    if sys.platform == "linux":
        with open(os.memfd_create("download"), "rb") as memory:
            yield Path(f"/proc/{os.getpid()}/fd/{memory.fileno()}")
    else:
        with tempfile.TemporaryDirectory(prefix="gridcommit-") as folder:
            yield Path(folder, "download")


def _with_texts(work: Callable[..., T], *arguments: Any) -> T:
    return work(*(argument.text() if isinstance(argument, Stored) else argument for argument in arguments))


def _write(spool: Path, make: Callable[..., bytes], *arguments: Any) -> None:
    spool.write_bytes(make(*arguments))
