"""Numbers as people spell them: either decimal mark, grouped thousands, a currency or a unit beside them."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from gridcommit.app.tables.cells.sheet import Cell
from gridcommit.app.tables.spelling.measures import Measure, known, measure

_SHAPE = re.compile(
    r"(?P<sign>[-+]?) ?(?P<before>[^\d\s.,+-]{0,4}) ?(?P<inner>-?)(?P<digits>[.,]?\d(?:[\d.,' ]*[\d.,])?)"
    r"(?P<exponent>[eE][-+]?\d{1,3})?(?P<trailing>-?) ?(?P<after>[^\d\s.,+-].*)?",
    re.ASCII,
)
_WITH_POINT = re.compile(r"(?:\d+|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d*)?|\.\d+")
_SWAP_MARKS = str.maketrans(".,", ",.")
_PLAIN_SIGNS = str.maketrans("−–‐’", "---'")
_NOTHING = frozenset(("-", "--", "–", "—", "n/a", "n.a.", "na", "nan", "none", "null"))
_YES = frozenset(("1", "true", "t", "yes", "y", "x", "on", "online", "ja", "wahr", "oui", "vrai", "si", "sí", "✓"))
_NO = frozenset(("0", "false", "f", "no", "n", "off", "offline", "out", "outage", "nein", "falsch", "non", "faux"))


class Spelled(NamedTuple):
    with_point: float | None
    """The value if the decimal mark is a point; None if it cannot be."""
    with_comma: float | None
    measure: Measure | None = None

    @property
    def mark(self) -> str | None:
        """The decimal mark that this spelling proves."""
        return "." if self.with_comma is None else "," if self.with_point is None else None

    @property
    def ambiguous(self) -> bool:
        return self.mark is None and self.with_point != self.with_comma

    @property
    def likely(self) -> float:
        return self.with_point if self.with_point is not None else self.with_comma or 0.0


def spelled(value: str | float | None) -> Spelled | None:
    if isinstance(value, float):
        return Spelled(value, value)
    return _spelled(value) if value and len(value) <= 60 else None


@lru_cache(maxsize=8192)
def _spelled(text: str) -> Spelled | None:
    if text.isascii() and text.isdigit():
        return Spelled(float(text), float(text))
    text = unicodedata.normalize("NFKC", text).translate(_PLAIN_SIGNS).lstrip("'")
    if bracketed := re.fullmatch(r"(\D{0,2})\((.*)\)", text):
        text = f"-{bracketed[1]}{bracketed[2]}"
    if not (shape := _SHAPE.fullmatch(text)):
        return None
    unit = measure(shape["before"] + (shape["after"] or ""))
    if (shape["before"] or shape["after"]) and (unit is None or (shape["before"] and not unit.currency)):
        return None
    signs = shape["sign"] + shape["inner"] + shape["trailing"]
    digits, exponent = shape["digits"], shape["exponent"] or ""
    point, comma = (
        float(signs[:1] + re.sub("[,' ]", "", form) + exponent) if _WITH_POINT.fullmatch(form) else None
        for form in (digits, digits.translate(_SWAP_MARKS))
    )
    if len(signs) > 1 or (point is None and comma is None):
        return None
    if exponent and point is not None and comma is not None:  # Nobody groups the thousands of a mantissa.
        point = comma = min(point, comma, key=abs)
    return Spelled(point, comma, unit)


def duration(text: str) -> Spelled | None:
    """Hours written as on a clock, such as 1:30."""
    if not (clock := re.fullmatch(r"(-?)(\d{1,5}):([0-5]\d)(?::([0-5]\d))?", text)):
        return None
    hours = (int(clock[2]) + int(clock[3]) / 60 + int(clock[4] or 0) / 3600) * (-1 if clock[1] else 1)
    return Spelled(hours, hours, known("h"))


def whole(cell: Cell) -> int | None:
    """The cell's value if it is a whole number without a unit."""
    number = spelled(cell.value)
    return int(number.likely) if number and not number.measure and number.likely.is_integer() else None


def is_empty(cell: Cell) -> bool:
    """Blank, or holding one of the usual words for no value."""
    return cell.value is None or (isinstance(cell.value, str) and cell.value.lower() in _NOTHING)


def flag(text: str) -> bool | None:
    """Yes or no in the usual spellings; None for anything else."""
    word = re.sub(r"(?<=^[01])[.,]0+$", "", text.lower())
    return True if word in _YES else False if word in _NO else None
