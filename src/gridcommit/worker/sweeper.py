"""Every worker sweeps, on a thread of its own, so recovery neither rests on one process nor waits behind a job."""

import logging
import time
from datetime import timedelta

import sqlalchemy as sa

from gridcommit.store import upkeep
from gridcommit.store.database import reason
from gridcommit.worker.runner import Runner

log = logging.getLogger(__name__)
SWEEP_SECONDS = 0.5
# An outage of the database lets every lease run out. Living workers get this long to renew theirs afterwards.
GRACE_SECONDS = 3
BATCH = 100


def sweep_forever(runner: Runner) -> None:
    last_contact = unbroken_since = -float("inf")
    failing = False
    while not runner.stopping.is_set():
        try:
            with runner.engine.begin() as connection:
                if runner.ready:
                    upkeep.check_in(connection, runner.name)
                queued = upkeep.queued_ids(connection, BATCH)
            now = time.monotonic()
            if failing or now - last_contact > GRACE_SECONDS:
                unbroken_since = now
            if now - unbroken_since >= GRACE_SECONDS:
                _recover_lost_jobs(runner)
            _apply_retention(runner)
            # A worker takes the oldest job whichever message woke it, so lost messages matter only once none is left.
            if queued and runner.broker.backlog() == 0:
                for job_id in queued:
                    runner.broker.wake(job_id)
            last_contact, failing = time.monotonic(), False
        except sa.exc.SQLAlchemyError as error:
            if not failing:
                log.warning("could not sweep", extra={"reason": reason(error)})
            failing = True
        runner.stopping.wait(SWEEP_SECONDS)


def _recover_lost_jobs(runner: Runner) -> None:
    while True:
        with runner.engine.begin() as connection:
            recovered = upkeep.recover_one(connection, runner.settings.max_attempts)
        if recovered is None:
            return
        job_id, status = recovered
        log.warning(f"job {status}: its worker was lost", extra={"job_id": job_id})
        runner.broker.wake(job_id)


def _apply_retention(runner: Runner) -> None:
    if days := runner.settings.retention_days:
        with runner.engine.begin() as connection:
            if count := upkeep.delete_ended(connection, timedelta(days), BATCH):
                log.info("old jobs deleted", extra={"count": count})
