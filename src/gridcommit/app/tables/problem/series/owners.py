"""Whose series a column is, by its header: a name, and perhaps a key after it."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from gridcommit.app.tables.columns.row import Part
from gridcommit.app.tables.columns.vocabulary import UNITS
from gridcommit.app.tables.problem.lists.layouts import LAYOUTS
from gridcommit.app.tables.problem.parts import Parts
from gridcommit.app.tables.spelling.headers import readings, squash
from gridcommit.schema.consistency import SERIES

SERIES_KEYS = {**SERIES, "constraints": ("min", "max")}
_SUFFIXES = {
    "max_mw": re.compile("p?max(imum)?|forecast|output|generation|power|values?|profile|cf|capacityfactor"),
    "min_mw": re.compile("p?min(imum)?|musttake"),
    "available_mw": re.compile("avail(able|ability)?(capacity)?|derated"),
    "fixed_status": re.compile("(fixed)?status|commitment"),
}


class Owner(NamedTuple):
    table: str
    part: Part
    key: str | None
    """None where the header is a name alone."""


def owners(parts: Parts, title: str) -> list[Owner]:
    """Those that fit the header's likeliest reading. Two lists may have a part of one name."""
    for name, rest in splits(title):
        named = ((table, part) for table, parts in parts.named.items() if (part := parts.get(name)))
        found = [Owner(table, part, rest and _key(table, rest)) for table, part in named]
        if found := [owner for owner in found if owner.key or rest is None]:
            return [owner for owner in found if owner.key == rest] or found
    return []


def splits(title: str) -> Iterator[tuple[str, str | None]]:
    """Each way to part a header into a name and the words after it."""
    yield title, None
    if not title:
        return
    texts = [title, *(header.name for header in readings(title))]
    for text in texts:
        for gap in reversed(list(re.finditer(r"[\s_:.]+", text[:300]))):
            if rest := text[gap.end() :]:
                yield text[: gap.start()], rest
    yield from ((text, None) for text in texts[1:])


def output_key(rest: str) -> str | None:
    names = [squash(header.name) for header in readings(rest)]
    return next((key for key, pattern in _SUFFIXES.items() if any(map(pattern.fullmatch, names))), None)


def _key(table: str, rest: str) -> str | None:
    if table in ("units", "renewables") and (key := output_key(rest)):
        return key
    meant = (LAYOUTS[table].vocabulary if table in LAYOUTS else UNITS).meaning(rest)
    return meant.key if meant and meant.key in SERIES_KEYS[table] else None
