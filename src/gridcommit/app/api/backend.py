"""What the routes stand on: the database, the broker and word of endings."""

import asyncio
import contextlib
import time
from collections.abc import AsyncIterator, Callable
from typing import Annotated, Any, TypeVar
from uuid import UUID

import sqlalchemy as sa
from fastapi import Depends, Request
from sqlalchemy.ext.asyncio import AsyncEngine

from gridcommit.app.settings import Settings
from gridcommit.schema.job import Job
from gridcommit.store import reading
from gridcommit.store.database import is_outage, open_async_engine, reason
from gridcommit.store.endings import Endings
from gridcommit.worker.broker import Broker

T = TypeVar("T")
PATIENCE_SECONDS = 4.0
# For work that moves a whole problem or schedule.
LONG_PATIENCE_SECONDS = 30.0
BUSY_SECONDS = 30
# In case word of an ending is lost.
LOOK_AGAIN_SECONDS = 5


class DatabaseDown(Exception):
    pass


class Pool:
    """Runs the store's functions. Requests take its connections in the order that they asked."""

    def __init__(self, engine: AsyncEngine, size: int) -> None:
        self.engine, self._turns = engine, asyncio.Semaphore(size)
        self._answered = 0.0
        self._abandoned: set[asyncio.Task[Any]] = set()

    async def __call__(self, work: Callable[..., T], *arguments: Any, patience: float = PATIENCE_SECONDS) -> T:
        """Gives up once the pool has had no answer at all for `patience`: a busy database is not one that is down."""
        task, began = asyncio.create_task(self._run(work, *arguments)), time.monotonic()
        try:
            while not task.done():
                left = min(max(began, self._answered) + patience, began + patience + BUSY_SECONDS) - time.monotonic()
                if left <= 0:
                    break
                # Not wait_for, which would also wait while the driver asks a frozen server to cancel.
                await asyncio.wait([task], timeout=left)
        finally:
            if abandoned := task.cancel():
                self._abandoned.add(task)
                task.add_done_callback(self._abandoned.discard)
        if abandoned:
            raise DatabaseDown(f"no answer in {patience:g} s")
        try:
            return task.result()
        except sa.exc.SQLAlchemyError as error:
            if is_outage(error):
                raise DatabaseDown(reason(error)) from None
            raise

    async def _run(self, work: Callable[..., T], *arguments: Any) -> T:
        async with self._turns:
            try:
                return await self._transact(work, *arguments)
            except sa.exc.DBAPIError as error:
                if not error.connection_invalidated:
                    raise
            # The connection dated from before a restart. Everything that the API asks of the store is safe to repeat.
            return await self._transact(work, *arguments)

    async def _transact(self, work: Callable[..., T], *arguments: Any) -> T:
        async with self.engine.begin() as connection:
            result = await connection.run_sync(work, *arguments)
        self._answered = time.monotonic()
        return result


class Backend:
    def __init__(self, settings: Settings) -> None:
        url = settings.database_url.get_secret_value()
        self.settings, self.limits = settings, settings.limits
        # Apart, so that writers queueing for a lock hold up no reader.
        self.read = Pool(open_async_engine(url, 8, isolation_level="AUTOCOMMIT"), 8)
        self.write = Pool(open_async_engine(url, 4), 4)
        self.broker = Broker(settings.broker_url.get_secret_value())
        self.endings = Endings(url)

    @contextlib.asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        listener = asyncio.create_task(self.endings.listen())
        yield
        listener.cancel()
        for pool in (self.read, self.write):
            await pool.engine.dispose()

    async def job_once_ended(self, owner: str, job_id: UUID, wait_seconds: float) -> Job:
        """The job when it ends, or as it is after the wait. Waiting holds no thread and no connection."""
        deadline = time.monotonic() + wait_seconds
        with self.endings.watch(job_id) as news:
            while True:
                news.clear()
                job = await self.read(reading.job, owner, job_id)
                left = deadline - time.monotonic()
                if job.ended or left <= 0 or self.endings.closing:
                    return job
                with contextlib.suppress(TimeoutError):
                    await asyncio.wait_for(news.wait(), min(left, LOOK_AGAIN_SECONDS))


async def _backend(request: Request) -> Backend:
    backend: Backend = request.app.state.backend
    return backend


TheBackend = Annotated[Backend, Depends(_backend)]
