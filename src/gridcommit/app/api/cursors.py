"""A place in the list of jobs. It holds even if the job that it names is deleted."""

import re
from datetime import UTC, datetime, timedelta
from uuid import UUID

from gridcommit.app.intake.errors import Fault, InputError
from gridcommit.schema.job import Job

CURSOR = "^([0-9a-f]{46})?$"
EPOCH, TICK = datetime(1970, 1, 1, tzinfo=UTC), timedelta(microseconds=1)


def cursor_after(job: Job) -> str:
    return f"{(job.created_at - EPOCH) // TICK:014x}{job.id.hex}"


def position_of(cursor: str) -> tuple[datetime, UUID]:
    if not re.fullmatch(CURSOR, cursor):
        raise InputError([Fault("cursor must be the next_cursor of an earlier page.", "/cursor")])
    return EPOCH + int(cursor[:14], 16) * TICK, UUID(cursor[14:])
