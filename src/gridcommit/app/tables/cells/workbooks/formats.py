"""A number as its cell's format shows it: plain, a percentage, a date or a time."""

import re
from datetime import datetime, timedelta
from enum import Enum, auto

from gridcommit.app.tables.cells.sheet import Value

UNCALCULATED = "#UNCALCULATED"
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|e[+-]', re.IGNORECASE)
_LAST_DAY = 2_900_000
# No date falls in the first year of either system, so a smaller number is a time of day, or one from 24:00 on.
_FIRST_DAY = 367


class Style(Enum):
    PLAIN = auto()
    PERCENT = auto()
    DATE = auto()
    TIME = auto()
    """A time of day, with or without its date."""
    DURATION = auto()


# The formats that a workbook names by number alone: ECMA-376 part 1, 18.8.30.
_BUILT_IN = {9: Style.PERCENT, 10: Style.PERCENT, 46: Style.DURATION}
_BUILT_IN |= dict.fromkeys((*range(14, 18), *range(27, 32), 36, *range(50, 59)), Style.DATE)
_BUILT_IN |= dict.fromkeys((*range(18, 23), *range(32, 36), 45, 47), Style.TIME)


def style_of(number: int, code: str | None) -> Style:
    if code is None:
        return _BUILT_IN.get(number, Style.PLAIN)
    code = _LITERALS.sub("", code[:255]).partition(";")[0].lower()
    if re.search(r"\[[hms]+\]", code):
        return Style.DURATION
    if re.search("[hs]", code):
        return Style.TIME
    return Style.DATE if re.search("[dmy]", code) else Style.PERCENT if "%" in code else Style.PLAIN


def shown(number: float, style: Style, from_1904: bool = False) -> Value:
    if style is Style.PERCENT:
        return f"{number * 100:.15e}%"
    if style is Style.PLAIN or not abs(number) < _LAST_DAY:
        return number
    if style is Style.DURATION or number < _FIRST_DAY:
        return clock(number * 86_400)
    epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    time = epoch + timedelta(seconds=round(number * 86_400))
    return time.date().isoformat() if style is Style.DATE and number.is_integer() else time.isoformat(" ")


def shown_iso(text: str) -> Value:
    """A date or a time that is stored as ISO 8601 text, as ODS and Strict Open XML do."""
    if span := re.fullmatch(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?", text):
        seconds = sum(float(part or 0) * size for part, size in zip(span.groups()[1:], (86_400, 3_600, 60, 1)))
        return clock(-seconds if span[1] else seconds)
    if "-" not in text:
        hours, minutes, rest = text.strip("TZ").split(":")
        return clock(int(hours) * 3_600 + int(minutes) * 60 + float(rest))
    time = datetime.fromisoformat(text).replace(tzinfo=None)
    if time.year <= 1904:
        epoch = datetime(1904, 1, 1) if time.year == 1904 else datetime(1899, 12, 31)
        return clock((time - min(epoch, time.replace(hour=0, minute=0, second=0, microsecond=0))).total_seconds())
    return text if "T" not in text else (time + timedelta(seconds=0.5)).isoformat(" ", "seconds")


def clock(seconds: float) -> str:
    minutes, rest = divmod(round(abs(seconds)), 60)
    return f"{'-' * (seconds < 0)}{minutes // 60:02}:{minutes % 60:02}:{rest:02}"
