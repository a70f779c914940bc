"""Warns of what was assumed in a roster's rows, and of whatever was never read."""

import re
from difflib import get_close_matches

from gridcommit.app.tables.cells.sheet import listing
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.roster import Roster
from gridcommit.app.tables.spelling.headers import words

# A column that goes unread is worth a second look if it speaks of these, unless it is for planning or of voltage.
_TELLING = re.compile(r"costs?|prices?|ramp\w*|heat|start\w*|min|minimum|must|limit|rating|eligible|inflow|loss(es)?")
_BESIDE_THE_POINT = re.compile(r"inv|investment|capital|fom|om|mw?yr|yr|year|annual|mvar|mva|q|v|hot|lte|cap|nom")


def report(roster: Roster) -> None:
    for (note, gravity), names in roster.notes.items():
        if not names:
            continue
        rows = "every row" if len(names) == len(roster.names) > 1 else listing(names, 5)
        roster.sheet.warn(f"{note} ({rows}).", gravity)
    for key, column in roster.columns.items():
        read, passed = roster.read[key], roster.passed[key]
        unread = [at for at, has in enumerate(column.filled) if has and at not in read and at not in passed]
        if unread and not read:
            roster.ignored.append(column)
        elif unread:
            column.warn(f"was not used for {listing((roster.names[at] for at in unread), 5)}.", Gravity.ASIDE)
    _report_ignored(roster, [column for column in roster.ignored if not column.is_blank])
    currencies = {c.measure.currency for c in roster.columns.values() if c.measure and c.measure.currency}
    if len(currencies) > 1:
        mixed = " and ".join(sorted(currencies))
        roster.sheet.warn(f"costs are in {mixed}, and were added without conversion.", Gravity.GRAVE)


def _report_ignored(roster: Roster, columns: list[Column]) -> None:
    telling, others = [], []
    for at, column in enumerate(columns):
        unknown = at < 100 and not roster.vocabulary.meaning(column.title)
        said = words(column.title)
        if unknown and (near := get_close_matches(column.title.lower(), roster.keys, 1, 0.8)):
            column.warn(f"was ignored. Did you mean {near[0]}? Then add {column.flag_for(near[0])}.", Gravity.GRAVE)
        elif any(map(_TELLING.fullmatch, said)) and not any(map(_BESIDE_THE_POINT.fullmatch, said)):
            telling.append(column)
        else:
            others.append(column.header or f"{column.place}, which has no header")
    if telling:
        titles, flag = listing((column.header for column in telling), 20), telling[0].flag_for("KEY")
        roster.sheet.warn(f"ignored {titles}, which may matter. To use one, give its key: {flag}.", Gravity.GRAVE)
    if others:
        roster.sheet.warn(f"ignored {listing(others, 60)}.", Gravity.ASIDE)
