"""Problems from files, in any format that the service reads."""

from pathlib import Path

from gridcommit.app.intake.limits import LOCAL_LIMITS
from gridcommit.app.intake.submission import read_document
from gridcommit.app.readers.paths import content_of
from gridcommit.schema.problem import Problem


def read_problem(path: Path) -> Problem:
    return read_document(content_of(path), LOCAL_LIMITS).job.problem
