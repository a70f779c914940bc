"""A worker process: a Celery consumer, a sweeper and a warm solver process."""

import contextlib
import logging
import os
import secrets
import signal
import socket
import sys
import threading
from typing import NoReturn

import sqlalchemy as sa

from gridcommit.store import upkeep
from gridcommit.store.database import open_engine
from gridcommit.worker.broker import Broker
from gridcommit.worker.runner import Runner
from gridcommit.worker.settings import WorkerSettings
from gridcommit.worker.sweeper import sweep_forever

log = logging.getLogger(__name__)
# Under the 10 s after which Docker kills. If the job cannot be handed back in this time, its lease will run out.
STOP_SECONDS = 8


def run_worker(settings: WorkerSettings, held: bool = False) -> NoReturn:
    name = f"{socket.gethostname()}:{os.getpid()}:{secrets.token_hex(2)}"
    broker = Broker(settings.broker_url.get_secret_value())
    runner = Runner(name, settings, open_engine(settings.database_url.get_secret_value()), broker)
    if held:
        sys.stdin.read()
    for number in (signal.SIGTERM, signal.SIGINT):
        # From a thread, because the interrupted code may hold the event's lock.
        signal.signal(number, lambda *_: threading.Thread(target=runner.stopping.set).start())
    sweeper = threading.Thread(target=sweep_forever, args=[runner], name="sweeper", daemon=True)
    consumer = threading.Thread(target=broker.consume, args=[name, runner.run_next], name="consumer", daemon=True)
    sweeper.start()
    runner.keep_warm()
    if runner.ready:
        consumer.start()
        log.info("worker started", extra={"worker": name, "threads": settings.solver_threads})
    while not runner.stopping.wait(0.5) and sweeper.is_alive() and consumer.is_alive():
        runner.keep_warm()
    asked = runner.stopping.is_set() and not runner.broken
    runner.stopping.set()
    leaving = threading.Thread(target=_leave, args=[runner, sweeper], daemon=True)
    leaving.start()
    leaving.join(STOP_SECONDS)
    runner.solver.kill()
    log.info("worker stopped", extra={"worker": name})
    # Celery's own shutdown waits on the broker, which may be frozen, and has nothing to save.
    os._exit(0 if asked else 1)


def _leave(runner: Runner, sweeper: threading.Thread) -> None:
    runner.busy.acquire()
    sweeper.join(1)
    with contextlib.suppress(sa.exc.SQLAlchemyError), runner.engine.begin() as connection:
        upkeep.check_out(connection, runner.name)
