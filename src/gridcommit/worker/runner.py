"""One job at a time: claim it, hold its lease while the solver process works, and record how it ended."""

import logging
import threading
import time
from collections.abc import Callable
from functools import partial

import sqlalchemy as sa

from gridcommit.schema.job import Status
from gridcommit.schema.solution import Failure
from gridcommit.store import lifecycle
from gridcommit.store.database import is_outage, reason
from gridcommit.store.lifecycle import Attempt, Claim
from gridcommit.worker.broker import Broker
from gridcommit.worker.child import Outcome, SolverProcess
from gridcommit.worker.messages import Crashed, Solved
from gridcommit.worker.settings import WorkerSettings

log = logging.getLogger(__name__)
# The lease is renewed at each better schedule, within these bounds. A renewal is also how a cancel is heard of.
SOONEST_RENEWAL, LATEST_RENEWAL = 0.05, 0.2
# How long a cancelled solver has to answer before it is killed: longer if killing it would lose a schedule.
CANCEL_SECONDS, CANCEL_WITH_SCHEDULE_SECONDS = 1.2, 20
# A solver this far past its time limit has hung.
HANG_SECONDS = 30
# Once may be a stray kill.
MOST_FAILED_STARTS = 2

Ending = Callable[[sa.Connection], Status | None]


class Runner:
    def __init__(self, name: str, settings: WorkerSettings, engine: sa.Engine, broker: Broker) -> None:
        self.name, self.settings, self.engine, self.broker = name, settings, engine, broker
        self.stopping = threading.Event()
        self.busy = threading.Lock()
        self.ready = False
        self.broken = False
        """Its solver process cannot start, so it is stopping."""
        self.solver = self._new_solver()

    def run_next(self) -> None:
        with self.busy:
            if self._warm_up() and (attempt := self._claim()):
                log.info("job started", extra={"job_id": attempt.claim.job_id, "attempt": attempt.count})
                self._record(attempt.claim, self._solve(attempt))
                # Now, and not after taking a message that an idle worker could act on.
                self._warm_up()

    def keep_warm(self) -> None:
        """Replace a solver process that died while idle."""
        if self.busy.acquire(blocking=False):
            try:
                self._warm_up()
            finally:
                self.busy.release()

    def _new_solver(self) -> SolverProcess:
        return SolverProcess(self.settings.solver_threads, self.settings.solver_memory_mb)

    def _warm_up(self) -> bool:
        """Wait for a solver process that is ready, unless the worker is stopping."""
        failed_starts = 0
        while not self.stopping.is_set():
            if not self.solver.usable():
                if not self.solver.warm(0):
                    log.error("solver process ended while starting", extra={"reason": self.solver.ending()})
                    self.ready, failed_starts = False, failed_starts + 1
                    if failed_starts == MOST_FAILED_STARTS:
                        self.broken = True
                        self.stopping.set()
                        break
                self.solver.close()
                self.solver = self._new_solver()
            if self.solver.warm(0.1):
                self.ready = True
                return True
        return False

    def _claim(self) -> Attempt | None:
        try:
            with self.engine.begin() as connection:
                return lifecycle.claim(connection, self.name, self.settings.lease)
        except sa.exc.SQLAlchemyError as error:
            log.warning("could not claim a job", extra={"reason": reason(error)})
            return None

    def _solve(self, attempt: Attempt) -> Ending:
        solver, claim, began = self.solver, attempt.claim, time.monotonic()
        deadline = began + attempt.options["time_limit_seconds"] * 1.05 + HANG_SECONDS
        renewed, cancelled = began, False
        solver.start(attempt)
        while solver.outcome is None:
            if self.stopping.is_set() and not cancelled:
                solver.kill()
                return partial(lifecycle.hand_back, claim=claim)
            if time.monotonic() > deadline:
                solver.kill()
                hung = Crashed(f"The solver hung past {'a cancel' if cancelled else 'its time limit'}.")
                return self._ending(claim, hung, time.monotonic() - began)
            solver.news.wait(max(0, renewed + LATEST_RENEWAL - time.monotonic()))
            solver.news.clear()
            if solver.finished(within=renewed + SOONEST_RENEWAL - time.monotonic()):
                break
            renewed = time.monotonic()
            cancel = self._renew(claim, renewed - began)
            # A job that is no longer this worker's is cancelled too, which spares a warm process from being killed.
            if cancel is not False and not cancelled:
                cancelled, worth_keeping = True, cancel and solver.progress.cost is not None
                solver.cancel()
                deadline = renewed + (CANCEL_WITH_SCHEDULE_SECONDS if worth_keeping else CANCEL_SECONDS)
        assert solver.outcome
        return self._ending(claim, solver.outcome, time.monotonic() - began)

    def _renew(self, claim: Claim, seconds: float) -> bool | None:
        progress = self.solver.progress.model_copy(update={"seconds": seconds})
        try:
            with self.engine.begin() as connection:
                return lifecycle.renew(connection, claim, self.settings.lease, progress)
        except sa.exc.SQLAlchemyError:
            return False  # Solve on: the database may be back before the solve is done.

    def _ending(self, claim: Claim, outcome: Outcome, seconds: float) -> Ending:
        if isinstance(outcome, Solved):
            return lambda db: lifecycle.succeed(db, claim, outcome.summary, outcome.schedule_text, seconds)
        if isinstance(outcome, Failure):
            log.info("no schedule", extra={"job_id": claim.job_id, "code": outcome.code})
            return lambda db: lifecycle.fail(db, claim, outcome)
        log.warning("solver process lost", extra={"job_id": claim.job_id, "reason": outcome.detail})
        failure = Failure(code="solver_error", detail=outcome.detail)
        return lambda db: lifecycle.retry(db, claim, "solver_crashed", failure, self.settings.max_attempts)

    def _record(self, claim: Claim, ending: Ending) -> None:
        """Hold on to the outcome for as long as the database is away. A repeat finds its claim spent."""
        about, pause = {"job_id": claim.job_id}, 0.05
        while True:
            try:
                with self.engine.begin() as connection:
                    status = ending(connection)
                break
            except sa.exc.SQLAlchemyError as error:
                if not is_outage(error):
                    raise  # The lease will run out, and the job be tried again.
                log.warning("could not record the outcome yet", extra=about | {"reason": reason(error)})
                time.sleep(pause := min(2 * pause, 1))
        log.info(f"job {status or 'dropped: it was deleted, or given to another worker'}", extra=about)
        if status == "queued":
            self.broker.wake(claim.job_id)
