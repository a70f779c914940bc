"""Whether several columns of load are regions to add up, or alternatives, or a total beside its parts."""

import math
import re
from collections.abc import Sequence

from gridcommit.app.tables.cells.sheet import listing
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.periods.series import Series, amounts
from gridcommit.app.tables.spelling.headers import free_header, words
from gridcommit.app.tables.spelling.numbers import spelled

_ALTERNATIVES = re.compile(
    r"\b((scenario|szenario|case|model|version|variant|sample|member|run|forecast\w*)( \d+| [a-z])?|actuals?|measured|"
    r"observed|predict\w+|reali[sz]ed|estimated?|prognose|low|high|min|max|peak|average|avg|mean|median|p \d\d|"
    r"(19|20)\d\d|summer|winter|today|tomorrow|yesterday|revised|net|gross|native|adjusted|operational|"
    r"underlying|metered|scheduled|residual\w*|prevision|programada|prevista|initial|cleared|raw|imputed|"
    r"weather|market|wholesale|eom)\b"
)
# These also occur in the names of places, such as New York, so they count only where they are the whole name.
_ALTERNATIVE_ALONE = re.compile(
    r"old|new|lower|upper|base(line)?|reference|stress|plan(ned)?|real( time)?|ist|soll|da|rt|day ahead|"
    r"tsd|i?ts?do|indo|"
    r"v \d+|"
    r"jan(uary)?|feb(ruary)?|march|april|may|june|july|aug(ust)?|sep(tember)?|oct(ober)?|nov(ember)?|dec(ember)?"
)
_COMPASS = re.compile(r"(north|south)?(east|west)(ern)?|(north|south)(ern)?|central|nord|sud|ost")
_PLACE = re.compile(r"region|zone|area|bus|node|feeder|site|district|substation|z")
_TOTAL = frozenset(("total", "totale", "totaal", "sum", "summe", "suma", "all", "overall", "gesamt", "aggregate"))
_SAYS_NOTHING = frozenset(("load", "demand", "mw"))
_ROUNDING = 2e-3
# A total may include losses, and a forecast misses by a few percent. Regions seldom agree so well for long.
_LOSSES, _FORECAST_ERROR, _ENOUGH_PERIODS = 0.03, 0.06, 6
_MOST_COMPARED = 40


def how_to_choose(candidates: list[Column]) -> str:
    titles = listing(column.header or column.place for column in candidates)
    several = " Several that are chosen are added up." if len(candidates) > 1 else ""
    return f"Choose among {titles} with {candidates[0].flag_for('demand')}.{several}"


def refuse_named_alternatives(loads: list[Column]) -> None:
    names = [" ".join(word for word in _name(column) if word not in _SAYS_NOTHING) for column in loads]
    variants = {tuple(match[0] for match in _ALTERNATIVES.finditer(" ".join(words(c.title)))) for c in loads}
    if len(variants) > 1 or any(map(_ALTERNATIVE_ALONE.fullmatch, names)):
        loads[1].fail(f"the columns look like alternatives, not regions. {how_to_choose(loads)}")


def refuse_overlaps(series: Series, loads: list[Column]) -> None:
    """Refuse columns whose values show that adding them up would count some demand twice."""
    if len(loads) > _MOST_COMPARED or _called_regions(loads):
        return
    rows = _rows(series, loads)
    if len(rows) < _ENOUGH_PERIODS:
        return
    unplaced = [at for at, column in enumerate(loads) if not is_place(column)]
    if unplaced and all(max(row) - min(row) <= _FORECAST_ERROR * max(row) for row in rows) and _shares_vary(rows):
        loads[1].fail(f"the columns are nearly equal throughout, as alternatives are. {how_to_choose(loads)}")
    for at, column in enumerate(loads):
        before = [(first, at) for first in range(at - 1)]
        after = [(at + 1, end) for end in range(at + 3, len(loads) + 1)]
        for first, end in before + after:
            tolerance = _LOSSES if at in unplaced and end - first == len(loads) - 1 else _ROUNDING
            adds_up = all(math.isclose(row[at], sum(row[first:end]), rel_tol=tolerance) for row in rows)
            if adds_up and _shares_vary([row[first:end] for row in rows]):
                parts = listing(part.title for part in loads[first:end])
                column.fail(f"this is about the sum of {parts}. {how_to_choose(loads)}")


def total_among(series: Series, loads: list[Column]) -> list[Column]:
    """A column that is the sum of the others under some other name, such as the system's."""
    if len(totals := [column for column in loads if _TOTAL & set(words(column.title))]) == 1:
        at, [total] = loads.index(totals[0]), totals
        if is_place(total) or any(row[at] < (sum(row) - row[at]) * (1 - _LOSSES) for row in _rows(series, loads)):
            total.fail(f"this is a total, but not of all the other columns. {how_to_choose(loads)}")
        return totals
    alike = len({re.sub(r"\d+|\b[A-Z]\b", "", column.title) for column in loads}) == 1
    if alike or len(loads) < 3 or _called_regions(loads):
        return []
    rows = _rows(series, loads)
    sums = [sum(row) for row in rows]
    unplaced = [column for column in loads if not is_place(column)]
    for at, column in enumerate(loads):
        if rows and all(math.isclose(2 * row[at], both, rel_tol=_ROUNDING) for row, both in zip(rows, sums)):
            # One region is half of all demand in every period only where demand was split by fixed shares.
            if _shares_vary(rows):
                column.warn("equals the sum of the other columns, so it is the whole demand.")
                return [column]
            if column is loads[-1] or unplaced == [column]:
                column.fail(
                    f"this equals the sum of the others. {how_to_choose([column, *loads[:at], *loads[at + 1 :]])}"
                )
            advice = f"If it is all of demand, add {column.flag_for('demand')}."
            column.warn(f"equals the sum of the other columns, yet was read as a region. {advice}", Gravity.GRAVE)
    return []


def _name(column: Column) -> list[str]:
    return words(free_header(column.title).name)


def _called_regions(loads: list[Column]) -> bool:
    return all(any(map(_PLACE.fullmatch, _name(column))) for column in loads)


def is_place(column: Column) -> bool:
    numbered = spelled(column.title) is not None
    return numbered or any(_COMPASS.fullmatch(word) or _PLACE.fullmatch(word) for word in _name(column))


def _rows(series: Series, loads: list[Column]) -> list[tuple[float, ...]]:
    return [row for row in zip(*(amounts(series, column) for column in loads)) if sum(row) > 0]


def _shares_vary(rows: Sequence[Sequence[float]]) -> bool:
    shares = [[value / total for value in row] for row in rows if (total := sum(row))]
    return any(max(column) - min(column) > _ROUNDING for column in zip(*shares))
