"""Problems from files."""

from os import PathLike
from pathlib import Path
from typing import Any

from gridcommit.app.intake.limits import LOCAL_LIMITS
from gridcommit.app.intake.submission import validate_job
from gridcommit.app.library.errors import InputError, announce, refusals
from gridcommit.app.library.problem import Problem
from gridcommit.app.library.values import plain
from gridcommit.app.readers.paths import content_of
from gridcommit.app.tables.form import TABLE_FIELDS, Upload, read_form
from gridcommit.app.web.examples import EXAMPLES


def read(path: str | PathLike[str], **more: Any) -> Problem:
    """Read any file that the command takes. `more` is its flags: other tables' paths, `name` and scalar keys."""
    given = {key: value for key, value in more.items() if value is not None}
    files = {key: _upload(given.pop(key)) for key in TABLE_FIELDS if key in given}
    first = _upload(path)
    files["units" if "demand" in files and not first.is_whole else "file"] = first
    with refusals():
        submission = read_form(files, {key: str(plain(value)) for key, value in given.items()}, LOCAL_LIMITS)
    announce(submission.warnings)
    return Problem._of(submission)


def example(name: str = "island-grid") -> Problem:
    """One of the made-up problems that the page offers."""
    if name not in EXAMPLES:
        raise InputError([f"There is no example {name!r}. They are: {', '.join(EXAMPLES)}."])
    return Problem._of(validate_job(EXAMPLES[name].job(), LOCAL_LIMITS))


def _upload(path: str | PathLike[str]) -> Upload:
    return Upload(Path(path).name, content_of(Path(path)))
