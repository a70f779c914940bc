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
from gridcommit.app.tables.form import Upload, read_form, with_units
from gridcommit.app.tables.names import TABLES
from gridcommit.app.web.examples import EXAMPLES


def read(path: str | PathLike[str], **more: Any) -> Problem:
    """Read any file that the command takes. `more` is its flags: other tables' paths, `name` and scalar keys."""
    given = {key: value for key, value in more.items() if value is not None}
    tables = [key for key in TABLES if key in given and not (key == "contingencies" and given[key] == "all")]
    files = {"file": [_upload(path)]} | {key: [_upload(each) for each in _several(given.pop(key))] for key in tables}
    fields = {key: "\n".join(str(plain(each)) for each in _several(value)) for key, value in given.items()}
    with refusals():
        submission = read_form(with_units(files), fields, LOCAL_LIMITS)
    announce(submission.warnings)
    return Problem._of(submission)


def example(name: str = "island-grid") -> Problem:
    """One of the made-up problems that the page offers."""
    if name not in EXAMPLES:
        raise InputError([f"There is no example {name!r}. They are: {', '.join(EXAMPLES)}."])
    return Problem._of(validate_job(EXAMPLES[name].job(), LOCAL_LIMITS))


def _several(value: Any) -> list[Any]:
    """A flag that may be repeated takes a list, and one that holds pairs a mapping."""
    if isinstance(value, dict):
        return [f"{key}={each}" for key, each in value.items()]
    return list(value) if isinstance(value, list | tuple) else [value]


def _upload(path: str | PathLike[str]) -> Upload:
    return Upload(Path(path).name, content_of(Path(path)))
