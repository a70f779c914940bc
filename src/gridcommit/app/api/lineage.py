"""What a new job takes from earlier ones. Another owner's job is as one that does not exist."""

from typing import NoReturn
from uuid import UUID

from gridcommit.app.api.backend import Backend
from gridcommit.app.api.documents import Document, document, offload_texts
from gridcommit.app.api.warm_start import WARM_START, seeded, seeded_if_possible
from gridcommit.app.intake.errors import Fault, InputError
from gridcommit.schema.job import NewJob, Parents
from gridcommit.store import reading


class Lineage:
    def __init__(self, backend: Backend, owner: str) -> None:
        self._backend, self._owner = backend, owner

    async def earlier(self, parents: Parents) -> tuple[Document, ...]:
        """The fields of an `Earlier`."""
        base = await self._problem(parents.based_on, "/based_on") if parents.based_on else None
        if parents.follows is None:
            return (base,)
        schedule = await self._schedule(parents.follows, "/follows")
        same = parents.follows == parents.based_on
        return base, base if same else await self._problem(parents.follows, "/follows"), schedule

    async def warm_started(self, new: NewJob) -> NewJob:
        """From the job that its options name; or else from its base, which is no error if that cannot serve."""
        if new.options["warm_start"] is not None:
            return await offload_texts(seeded, new, await self._schedule(UUID(new.options["warm_start"]), WARM_START))
        # The paper's algorithm starts from random keys, unless it is asked not to.
        if new.based_on is None or new.options["method"] == "brkga":
            return new
        try:
            schedule = await self._schedule(new.based_on, "/based_on")
        except InputError:
            return new
        return await offload_texts(seeded_if_possible, new, schedule)

    async def _problem(self, job_id: UUID, pointer: str) -> Document:
        try:
            return await document(self._backend, self._owner, job_id, "problem")
        except reading.NoSuchJob:
            _refuse(job_id, pointer, "does not exist")

    async def _schedule(self, job_id: UUID, pointer: str) -> Document:
        try:
            job = await self._backend.read(reading.job, self._owner, job_id)
            schedule = await document(self._backend, self._owner, job_id, "schedule")
        except reading.NoSuchJob:
            _refuse(job_id, pointer, "does not exist")
        if schedule is None:
            _refuse(job_id, pointer, "ended without a schedule" if job.ended else f"is still {job.status}")
        return schedule


def _refuse(job_id: UUID, pointer: str, why: str) -> NoReturn:
    raise InputError([Fault(f"{pointer.rpartition('/')[2]}: job {job_id} {why}.", pointer)]) from None
