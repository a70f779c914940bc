"""Heavy work on a client's data runs in side processes.

In a thread it would hold the interpreter's lock against every polling client, and a hostile file could take the
API's memory with it.
"""

import os
from collections.abc import Callable
from typing import Any, TypeVar

import anyio
from anyio import to_process
from fastapi import HTTPException

from gridcommit.app.api.side_process import run_aside
from gridcommit.app.intake.errors import Fault, InputError
from gridcommit.worker.allowance import cores

T = TypeVar("T")
MOST_SECONDS = 180
SIDE_PROCESSES = anyio.CapacityLimiter(min(max(2, cores()), 4))


async def offload(work: Callable[..., T], *arguments: Any) -> T:
    os.environ["PYTHONSAFEPATH"] = "1"  # As `python -P`: a side process imports nothing from the current folder.
    for _ in range(int(SIDE_PROCESSES.total_tokens) + 1):
        try:
            with anyio.fail_after(MOST_SECONDS):
                return await to_process.run_sync(run_aside, work, *arguments, cancellable=True, limiter=SIDE_PROCESSES)
        except MemoryError:
            raise InputError([Fault("This needs more memory than one request may use.")], 413) from None
        except anyio.BrokenWorkerProcess:
            continue  # Every idle one may have been killed.
        except TimeoutError:
            break
    raise HTTPException(503, "The service could not finish this request. Try again shortly.", {"Retry-After": "5"})
