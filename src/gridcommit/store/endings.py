"""Word that a job has ended or gone, through Postgres's LISTEN and NOTIFY."""

import asyncio
import contextlib
from collections.abc import Iterator
from uuid import UUID

import psycopg
import sqlalchemy as sa

from gridcommit.store.database import parameters

CHANNEL = "gridcommit_endings"


def announce(connection: sa.Connection, job_id: UUID) -> None:
    """Postgres sends it when the transaction commits."""
    connection.execute(sa.select(sa.func.pg_notify(CHANNEL, str(job_id))))


class Endings:
    """One connection that listens for every waiting request in this process."""

    def __init__(self, url: str) -> None:
        self._parameters = parameters(url)
        self.closing = False
        self._watchers: dict[str, set[asyncio.Event]] = {}

    @contextlib.contextmanager
    def watch(self, job_id: UUID) -> Iterator[asyncio.Event]:
        """An event that is set when it is worth reading the job again."""
        event, key = asyncio.Event(), str(job_id)
        self._watchers.setdefault(key, set()).add(event)
        try:
            yield event
        finally:
            self._watchers[key].remove(event)
            if not self._watchers[key]:
                del self._watchers[key]

    async def listen(self) -> None:
        while True:
            with contextlib.suppress(psycopg.Error):
                async with await psycopg.AsyncConnection.connect(autocommit=True, **self._parameters) as connection:
                    await connection.execute(f"LISTEN {CHANNEL}")
                    # Whatever ended while nobody listened was announced to nobody.
                    self._wake(*self._watchers)
                    async for notice in connection.notifies():
                        self._wake(notice.payload)
            await asyncio.sleep(0.5)

    def close(self) -> None:
        """Send every waiting request away with what there is."""
        self.closing = True
        self._wake(*self._watchers)

    def _wake(self, *keys: str) -> None:
        for key in keys:
            for event in self._watchers.get(key, ()):
                event.set()
