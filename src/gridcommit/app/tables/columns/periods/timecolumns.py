"""Tells the columns of a series that say when from those that say how much."""

import re
from dataclasses import dataclass
from itertools import pairwise

from gridcommit.app.tables.cells.sheet import Cell
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.table import Table
from gridcommit.app.tables.spelling.headers import readings, squash, words
from gridcommit.app.tables.spelling.numbers import spelled
from gridcommit.app.tables.spelling.timestamps import NO_DAY, looks_like_time, numeric_stamp, period_number, stamp

_NAMES = {
    "year": "year|yr|yyyy|jahr|annee|ano",
    "month": "month|mon?|monat|mois|mes",
    "day": "day|dd|dayofmonth|tag|jour|dia",
    "minute": "minutes?",
    "number": "(delivery|trading|settlement|operating|opr|time|half)?(hours?|hr|period|interval|step|slot)s?"
    "(ofday|ending|end|beginning|no|number|index|id)?|h|he|hb|hh|t|sp|stunde|heure|hora|periode|periodo|isp"
    "|time(index|id)",
    "time": "(local|utc|gmt|delivery|trading|settlement|operating|opr|start|end|interval|period|forecast|hour)*"
    "(date|day|time|datetime|timestamp|start|end)(local|utc|gmt|cet|beginning|ending|ept)*|(interval|period)(ending|beginning)|snapshots?|ts|ds|from|to|mtu"
    "|datum|zeit|uhrzeit|zeitstempel|fecha|von|bis",
    "count": "index|idx|no|nr|n|id|row|unnamed0|",
}
_END_WORDS = frozenset(("end", "ending", "ended", "endtime", "he", "to", "bis", "ende", "fin", "until"))
_PATTERNS = {kind: re.compile(pattern) for kind, pattern in _NAMES.items()}


@dataclass
class TimeColumns:
    stamp: Column | None = None
    """Dates, with or without times."""
    clock: Column | None = None
    year: Column | None = None
    month: Column | None = None
    day: Column | None = None
    number: Column | None = None
    minute: Column | None = None


def time_kind(title: str) -> str | None:
    header = next(readings(title))
    if header.measure and (header.measure.dimension.power or header.measure.dimension.money):
        return None
    name = squash(header.name)
    return next((kind for kind, pattern in _PATTERNS.items() if pattern.fullmatch(name)), None)


def marks_ends(column: Column) -> bool:
    return bool(_END_WORDS & set(words(column.title))) and "-" not in column.title[-2:]


def marks_starts(column: Column) -> bool:
    return bool({"start", "starting", "begin", "beginning", "hb", "from", "von"} & set(words(column.title)))


def split_columns(table: Table) -> tuple[TimeColumns, list[Column]]:
    """The columns that label the periods, and the rest."""
    found, rest = TimeColumns(), set()
    for column in sorted(table.columns, key=_precedence):
        role = _role(column, len(table.columns))
        if role is None:
            rest.add(column)
        elif getattr(found, role) is None:
            setattr(found, role, column)
        elif role == "number" and found.number and not found.number.chosen:
            found.number = max(found.number, column, key=_fineness)
    if not (found.year and found.month):
        found.day = None
    return found, [column for column in table.columns if column in rest]


def _precedence(column: Column) -> tuple[bool, bool, bool]:
    """Where a table has several, the user's choice wins; a period's start beats its end, and UTC a changing clock."""
    return not column.chosen, marks_ends(column), "utc" not in column.title.lower()


def _fineness(column: Column) -> tuple[bool, int]:
    """Of two numberings, one that counts periods beats a bare row index, and the finer beats the coarser."""
    return time_kind(column.title) != "count", len({cell.text for cell in column.cells})


def _is_namesake(column: Column, sample: list[Cell]) -> bool:
    """Whether a code such as SP, MO or H heads a place's MW, which do not advance in steps as time does."""
    values = [number.likely for cell in sample if (number := spelled(cell.value))]
    code = squash(column.title)
    if not (len(code) == 2 or code == "h") or column.head.column == column.sheet.rows[0][0].column:
        return False
    if len(values) < len(sample) or len(values) < 2 or max(values) <= 1:
        return False
    steps = [round(late - early, 6) for early, late in pairwise(values)]
    even = len(steps) > 1 and len(set(steps)) == 1
    counted = sum(abs(step) in (0, 1) or value == 1 for step, value in zip(steps, values[1:]))
    return not even and counted < len(steps) / 2


def _role(column: Column, width: int) -> str | None:
    kind, sample = time_kind(column.title), [cell for cell in column.cells[:50] if cell.value is not None]
    if column.chosen and kind is None:
        return None
    timed = [found for cell in sample if looks_like_time(cell.text) and (found := stamp(cell.text, True))]
    if sample and len(timed) > len(sample) / 2:
        return "clock" if timed[0].time.year == NO_DAY.year else "stamp"
    if not sample or (width == 1 and kind in (None, "count")):
        return None
    first = spelled(sample[0].value)
    if kind in ("time", "number") and first and numeric_stamp(first.likely):
        return "stamp"
    if kind and _is_namesake(column, sample):
        return None
    if kind == "time":
        return "number" if period_number(sample[0]) is not None else "stamp"
    if kind not in (None, "count"):
        return kind
    # Whatever its header, a column that counts 1, 2, 3 is no region's demand.
    first_column = column.head.column == column.sheet.rows[0][0].column
    numbers = [period_number(cell) for cell in sample[: 3 if kind or first_column else 6]]
    if numbers in ([0, 1, 2], [1, 2, 3]) if kind or first_column else numbers in ([*range(6)], [*range(1, 7)]):
        return None if re.search("load|demand|mw|wind|solar", column.title.lower()) else "number"
    return "number" if kind and numbers in ([0, 1], [1, 2], [0], [1]) else None
