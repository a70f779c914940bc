"""Which tool wrote a file, told from its content."""

from typing import Any

from gridcommit.app.intake.limits import Limits
from gridcommit.app.readers.conversion import Conversion
from gridcommit.app.readers.pglib.case import read_pglib
from gridcommit.app.readers.ucjl.case import read_ucjl

JSON_READERS = {"thermal_generators": read_pglib, "Parameters": read_ucjl, "Generators": read_ucjl}
"""By a key that only that tool's files have."""


def is_foreign_json(data: object) -> bool:
    return isinstance(data, dict) and not data.keys().isdisjoint(JSON_READERS)


def convert_json(data: dict[str, Any], limits: Limits) -> Conversion:
    return next(read for key, read in JSON_READERS.items() if key in data)(data, limits)


def is_foreign_file(content: bytes) -> bool:
    return False


def convert_file(content: bytes, limits: Limits) -> Conversion:
    raise NotImplementedError
