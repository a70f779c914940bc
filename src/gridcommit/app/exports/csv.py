"""A schedule as tidy CSV: a row for each part and period. Columns that no part uses are left out."""

import codecs
from collections.abc import Iterable, Sequence
from itertools import groupby, repeat

from gridcommit.app.exports.labels import period_times, tag_keys
from gridcommit.app.exports.parts import Cells, Part, parts
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule

_HEADER = ("unit", "period", "time", "on", "output_mw", "reserve_mw", "kind", "fuel")
_GRID_COLUMNS = (
    *("bus", "to_bus", "price", "shortfall_mw", "surplus_mw", "flow_mw", "limit_mw", "overload_mw", "contingency"),
    *("charge_mw", "discharge_mw", "spill_mw", "level_mwh", "served_mw"),
    *("product", "held_mw", "requirement_mw", "value", "min", "max"),
)
# Each tag is a column in every row, so a fleet whose tags are all different would square the file's size.
_MOST_TAG_COLUMNS = 20


def schedule_csv(problem: Problem, schedule: Schedule) -> bytes:
    starts, everything = period_times(problem), parts(problem, schedule)
    stamps = [f"{at},{starts[at].isoformat() if starts else ''}" for at in range(problem.periods)]
    tags = tag_keys(part.solved for part in everything)[:_MOST_TAG_COLUMNS]
    used = {key for part in everything for key, cells in part.columns.items() if cells is not None}
    more = [key for key in _GRID_COLUMNS if key in used]
    header = ",".join(map(_text, [*_HEADER, *(f"tag:{key}" for key in tags), *more]))
    blocks = [f"{header}\r\n".encode(), *(_rows(part, stamps, tags, more) for part in everything)]
    # Excel reads UTF-8 only behind a byte-order mark, which trips other readers: so only where it is needed.
    return b"".join(blocks if all(block.isascii() for block in blocks) else [codecs.BOM_UTF8, *blocks])


def _rows(part: Part, stamps: list[str], tags: list[str], more: list[str]) -> bytes:
    labels = [part.kind, getattr(part.solved, "fuel", None), *map((part.solved.tags or {}).get, tags)]
    cells = [*map(part.columns.get, _HEADER[3:6]), *labels, *map(part.columns.get, more)]
    columns: list[Iterable[str]] = [repeat(_text(part.name)), stamps[:: part.every]]
    # Neighbours that are the same in every row are joined once.
    for steady, run in groupby(map(_column, cells), lambda column: isinstance(column, str)):
        neighbours = list(run)
        columns += [repeat(",".join(map(str, neighbours)))] if steady else neighbours
    return ("\r\n".join(map(",".join, zip(*columns))) + "\r\n").encode()


def _column(cells: Cells | str | None) -> str | Sequence[str]:
    if cells is None or isinstance(cells, str):
        return _text(cells or "")
    texts = {value: _cell(value) for value in set(cells)}
    return texts[cells[0]] if len(texts) == 1 else list(map(texts.__getitem__, cells))


def _cell(value: float | str | None) -> str:
    if value is None or isinstance(value, str):
        return _text(value or "")
    # Adding zero turns -0.0 into 0.0.
    return str(int(value)) if isinstance(value, bool) else repr(round(value, 9) + 0.0)


def _text(text: str) -> str:
    """Quoted where it must be, and such that a spreadsheet will not run it as a formula."""
    if text.startswith(("\t", "\r")) or text.lstrip().startswith(("=", "+", "-", "@")):
        text = f"'{text}"
    return '"' + text.replace('"', '""') + '"' if any(mark in text for mark in ',"\r\n') else text
