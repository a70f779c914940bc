"""Celery, which only wakes a worker. A message that is lost or doubled costs a moment and nothing else."""

import contextlib
import logging
import os
import queue
import threading
from collections.abc import Callable
from uuid import UUID

from gridcommit.worker.urls import split_timeouts

log = logging.getLogger(__name__)
QUEUE = "gridcommit"
TASK = "gridcommit.solve"


class Broker:
    def __init__(self, url: str) -> None:
        # These are another program's. Celery puts them above all that it is told, and reads some at import.
        for name in [name for name in os.environ if name.startswith("CELERY_")]:
            del os.environ[name]
        from celery import Celery

        url, timeouts = split_timeouts(url)
        self.celery = Celery("gridcommit", broker=url, set_as_current=False, fixups=[])
        self.celery.conf.update(
            task_default_queue=QUEUE,
            task_ignore_result=True,
            # Without these, publishing to a frozen broker blocks for the best part of a minute.
            task_publish_retry=False,
            broker_transport_options={
                "socket_timeout": 2,
                "socket_connect_timeout": 2,
                "socket_keepalive": not url.startswith("redis+socket"),
                "max_retries": 0,
                **timeouts,
            },
            broker_connection_retry_on_startup=True,
            broker_connection_max_retries=None,
            broker_channel_error_retry=True,
            worker_disable_prefetch=True,
            worker_enable_remote_control=False,
            worker_cancel_long_running_tasks_on_connection_loss=False,
        )
        self._outbox: queue.Queue[UUID] = queue.Queue(maxsize=100)
        threading.Thread(target=self._publish_forever, name="publisher", daemon=True).start()

    def wake(self, job_id: UUID) -> None:
        """Never blocks and never fails: the sweeper makes up for any message that is not sent."""
        with contextlib.suppress(queue.Full):
            self._outbox.put_nowait(job_id)

    def backlog(self) -> int | None:
        """How many messages wait, or None if the broker does not answer."""
        try:
            with self.celery.connection_for_write() as connection:
                return int(connection.default_channel.queue_declare(QUEUE).message_count)
        except Exception:  # Kombu lets through the errors of each layer beneath it.
            return None

    def consume(self, name: str, on_message: Callable[[], None]) -> None:
        """Call `on_message` for each message, one at a time, for ever."""

        def solve(job_id: str) -> None:
            on_message()

        self.celery.set_current()
        self.celery.task(solve, name=TASK, shared=False)
        quiet = {"without_heartbeat": True, "without_mingle": True, "without_gossip": True}
        self.celery.WorkController(hostname=name, pool_cls="solo", concurrency=1, **quiet).start()

    def _publish_forever(self) -> None:
        while True:
            job_id = self._outbox.get()
            try:
                self.celery.send_task(TASK, [str(job_id)], ignore_result=True)
            except Exception as error:
                log.warning("broker did not take the message", extra={"job_id": job_id, "reason": str(error)})
