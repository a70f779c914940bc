"""Clients that poll one job, from a process of their own."""

import asyncio
import contextlib
import multiprocessing
import random
import re
import time
from collections.abc import Iterator
from multiprocessing.connection import Connection
from typing import NamedTuple

import numpy as np

CLIENTS = 200


class Poll(NamedTuple):
    began: float
    """By `time.monotonic`, which all processes share."""
    ms: float
    answered: bool


def p99(polls: list[Poll]) -> float:
    return float(np.percentile([poll.ms for poll in polls], 99))


@contextlib.contextmanager
def polling(port: int, job_id: str, pause: float) -> Iterator[list[Poll]]:
    """Each client asks every `pause` seconds while the block runs. The list is filled at its end."""
    ours, theirs = multiprocessing.Pipe()
    crowd = multiprocessing.get_context("spawn").Process(target=_crowd, args=[theirs, port, job_id, pause], daemon=True)
    crowd.start()
    theirs.close()
    ours.recv()
    polls: list[Poll] = []
    try:
        yield polls
    finally:
        ours.send("stop")
        polls += ours.recv()
        crowd.join()


def _crowd(parent: Connection, port: int, job_id: str, pause: float) -> None:
    """Plain sockets, since an HTTP library would outwork the API."""
    request = f"GET /jobs/{job_id} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode()
    polls, chance, stop = [], random.Random(0), asyncio.Event()

    async def client() -> None:
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        await asyncio.sleep(chance.random())
        while not stop.is_set():
            began = time.monotonic()
            writer.write(request)
            head = await reader.readuntil(b"\r\n\r\n")
            await reader.readexactly(int(re.search(rb"content-length: (\d+)", head)[1]))
            polls.append(Poll(began, (time.monotonic() - began) * 1000, head.split()[1] == b"200"))
            await asyncio.sleep(max(0, began + pause - time.monotonic()))
        writer.close()

    async def everyone() -> None:
        asyncio.get_running_loop().add_reader(parent.fileno(), stop.set)
        parent.send("started")
        broken = await asyncio.gather(*(client() for _ in range(CLIENTS)), return_exceptions=True)
        polls.extend(Poll(time.monotonic(), 0, False) for error in broken if error)

    asyncio.run(everyone())
    parent.recv()
    parent.send(polls)
