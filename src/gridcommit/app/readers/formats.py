"""Which tool wrote a file, told from its content. A reader is imported only when its kind of file arrives."""

import re
from importlib import import_module
from typing import Any

from gridcommit.app.intake.limits import Limits
from gridcommit.app.readers.mapping.conversion import Conversion
from gridcommit.app.readers.pypsa.containers.signs import container_of

JSON_TOOLS = {"thermal_generators": "pglib", "Parameters": "ucjl", "Generators": "ucjl", "elements": "egret"}
"""By a key that only that tool's files have."""

MATPOWER_SIGN = re.compile(rb"^[ \t]*(function[ \t]+[\w\[\], ]{1,80}=|\w{1,20}\.(baseMVA|bus)[ \t]*=)", re.MULTILINE)


def is_foreign_json(data: object) -> bool:
    return isinstance(data, dict) and not data.keys().isdisjoint(JSON_TOOLS)


def convert_json(data: dict[str, Any], limits: Limits) -> Conversion:
    return _convert(next(tool for key, tool in JSON_TOOLS.items() if key in data), data, limits)


def is_foreign_file(content: bytes) -> bool:
    """Whether it is another tool's file that is not JSON."""
    return _tool_of(content) is not None


def may_be_foreign(content: bytes) -> bool:
    """A quick guess that errs towards yes. A few kilobytes of another tool's file can take seconds to read."""
    return not content.lstrip().startswith(b"{") or any(f'"{key}"'.encode() in content for key in JSON_TOOLS)


def convert_file(content: bytes, limits: Limits) -> Conversion:
    return _convert(str(_tool_of(content)), content, limits)


def _tool_of(content: bytes) -> str | None:
    if content.startswith(b"MATLAB "):
        return "matpower"
    if container_of(content):
        return "pypsa"
    return "matpower" if MATPOWER_SIGN.search(content[:65536].removeprefix(b"\xef\xbb\xbf")) else None


def _convert(tool: str, source: object, limits: Limits) -> Conversion:
    conversion: Conversion = getattr(import_module(f"{__package__}.{tool}.case"), f"read_{tool}")(source, limits)
    return conversion
