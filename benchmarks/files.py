"""Problems from files, in any format that the service reads."""

import gzip
from pathlib import Path

from gridcommit.app.cli.request import LOCAL_LIMITS
from gridcommit.app.intake.submission import read_document
from gridcommit.app.readers.paths import content_of
from gridcommit.schema.problem import Problem


def read_problem(path: Path) -> Problem:
    content = content_of(path)
    return read_document(gzip.decompress(content) if path.suffix == ".gz" else content, LOCAL_LIMITS).job.problem
