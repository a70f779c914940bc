"""A request's body, within bounds on its size and on how many large ones are held at once."""

import asyncio
import contextlib
from collections.abc import AsyncIterator

from fastapi import Request

from gridcommit.app.api.offload import offload
from gridcommit.app.intake.errors import Fault, InputError, shorten
from gridcommit.app.intake.packing import unpack

LARGE_BYTES = 2**20
LARGE_AT_ONCE = asyncio.Semaphore(8)
# So that a client that stalls gives up its turn.
MOST_SECONDS = 300


@contextlib.asynccontextmanager
async def whole_body(request: Request, most_bytes: int) -> AsyncIterator[bytes]:
    """A large body keeps its turn until the block ends. The rest of one that waits stays with its client."""
    encoding = request.headers.get("content-encoding", "identity").lower()
    if encoding not in ("identity", "gzip", "x-gzip"):
        raise InputError([Fault(f"Content-Encoding '{shorten(encoding)}' is not accepted. Use gzip, or none.")], 415)
    _check_size(int(request.headers.get("content-length", 0)), most_bytes)
    async with contextlib.AsyncExitStack() as turn:
        try:
            async with asyncio.timeout(MOST_SECONDS):
                body = await _read(request, most_bytes, turn)
        except TimeoutError:
            raise InputError([Fault(f"The body did not arrive within {MOST_SECONDS} s.")], 408) from None
        if encoding != "identity":
            if len(body) <= LARGE_BYTES:  # Else it has its turn already.
                await turn.enter_async_context(LARGE_AT_ONCE)
            body = await offload(unpack, body, most_bytes)
        yield body


async def _read(request: Request, most_bytes: int, turn: contextlib.AsyncExitStack) -> bytes:
    body = bytearray()
    async for chunk in request.stream():
        if len(body) <= LARGE_BYTES < len(body) + len(chunk):
            await turn.enter_async_context(LARGE_AT_ONCE)
        body += chunk
        _check_size(len(body), most_bytes)
    return bytes(body)


def _check_size(size: int, most_bytes: int) -> None:
    if size > most_bytes:
        raise InputError([Fault(f"The request is larger than the limit of {most_bytes:,} bytes.")], 413)
