"""The values in a case's `.m` file. It is a program, and one that goes on to change its tables is refused."""

import re
from typing import Any, NoReturn

from gridcommit.app.intake.errors import Fault, InputError, shorten

SAVE_AGAIN = "Load it in MATPOWER, and write it out with savecase('name.m', mpc)."
QUOTED = r"'[^'\n]*'|\"[^\"\n]*\""
REMARK = re.compile(rf"({QUOTED})|[%#][^\n]*|\.\.\.[^\n]*\n?")
HEAD = re.compile(r"\s*function[ \t]+(\w+)[ \t]*=[^\n]*")
VALUE = rf"\[[^\]]*+\]|\{{(?:{QUOTED}|[^}}'\"])*+\}}|{QUOTED}|[-+.\w]++"
ASSIGNMENT = re.compile(rf"[\s;,]*+(\w++)\.([\w.]++)[ \t]*+=[ \t]*+({VALUE})[ \t]*+(?=[;,\n]|$)")
TAIL = re.compile(r"[\s;]*+((end|endfunction|return)\b[\s;]*+)*+")
MOST_FIELDS = 200
ROW_VALUES = 4  # what a row weighs without its values


def read_fields(content: bytes, most_values: int) -> dict[str, Any]:
    """A matrix is a list of rows, a cell array a list of strings, and anything else its text."""
    if content.startswith(b"MATLAB "):
        _refuse(f"This is a binary MAT-file. {SAVE_AGAIN}")
    text = REMARK.sub(lambda found: found[1] or " ", _without_blocks(content.decode("utf-8-sig", "replace")))
    head = HEAD.match(text)
    case, at = (head[1], head.end()) if head else ("mpc", 0)
    fields: dict[str, Any] = {}
    for _ in range(MOST_FIELDS):
        if not (found := ASSIGNMENT.match(text, at)) or found[1] != case:
            break
        name, value, at = found[2], found[3], found.end()
        if value[0] == "[":
            fields[name], most_values = _matrix(name, value[1:-1], most_values)
        else:
            fields[name] = _strings(value) if value[0] == "{" else value.strip("'\"")
    if not TAIL.fullmatch(text, at):
        statement = shorten(text[at:].lstrip("; \t\n").partition("\n")[0].strip())
        _refuse(
            f'The MATPOWER case has "{statement}", which is no plain value of format 2, and is not run. {SAVE_AGAIN}'
        )
    return fields


def _refuse(detail: str) -> NoReturn:
    raise InputError([Fault(detail)]) from None


def _without_blocks(text: str) -> str:
    """Drops the comments between %{ and %}, each on a line of its own."""
    kept, depth = [], 0
    for line in text.splitlines():
        depth += line.strip() == "%{"
        if not depth:
            kept.append(line)
        depth -= depth > 0 and line.strip() == "%}"
    return "\n".join(kept)


def _strings(cells: str) -> list[str]:
    return [found[1:-1].strip() for found in re.findall(QUOTED, cells)]


def _matrix(name: str, text: str, most_values: int) -> tuple[list[list[float]], int]:
    """Also gives how many values are still allowed."""
    rows = []
    for line in re.finditer(r"[^;\n]+", text):
        if cells := line[0].replace(",", " ").split():
            if (most_values := most_values - len(cells) - ROW_VALUES) < 0:
                _refuse(f"The MATPOWER case has too many values, in `mpc.{shorten(name)}`, for the limit on size.")
            try:
                rows.append(list(map(float, cells)))
            except ValueError:
                place = f"Row {len(rows) + 1} of `mpc.{shorten(name)}`"
                _refuse(f'{place} is not plain numbers: "{shorten(" ".join(cells))}". {SAVE_AGAIN}')
    return rows, most_values
