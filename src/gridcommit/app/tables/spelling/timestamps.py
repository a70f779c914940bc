"""Dates, times and period numbers as people spell them."""

import re
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from dateutil import parser

from gridcommit.app.tables.cells.sheet import Cell
from gridcommit.app.tables.spelling.numbers import whole

NO_DAY = datetime(1, 1, 1)
"""The date of a time that is given without one."""

_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?"
_NUMERIC_DATE = re.compile(r"(?<!\d)(\d{1,2})([./-])(\d{1,2})\2(?:\d{4}|\d\d)(?!\d)")
_DATE = re.compile(
    rf"\d{{4}}([./-])\d\d?\1\d|\d{{8}}[t ]\d|\d\d?(?:st|nd|rd|th)?[ ./-]*{_MONTH}[ ,./-]*\d\d"
    rf"|{_MONTH} \d\d?\w*,? \d{{4}}|(?<!\d)\d\d?([./-])\d\d?\2\d\d",
    re.IGNORECASE,
)
_CLOCK = re.compile(r"\d\d?:\d\d|^\d\d? ?[ap]\.?m\b", re.IGNORECASE)
_RANGE_END = re.compile(r"(?:\s+(?:-|–|to)\s+|–).*|(?<=^\d\d:\d\d)-\d\d:\d\d$|(?<=^\d:\d\d)-\d\d?:\d\d$")
_OFFSETS = {"UTC": 0, "GMT": 0, "Z": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "CEST": 2, "MEZ": 1, "MESZ": 2}
_OFFSETS |= {"EET": 2, "EEST": 3, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13, "JST": 9}
_OFFSETS |= {"EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7}
_NUMBERED = re.compile(
    r"(?:t|h|he|hb|hr|hour|p|period|sp|hh|step)[ _=]?(\d{1,6})|(\d{1,4}) ?(?:h|\*|x|a|b)", re.IGNORECASE
)
_HOUR_RANGE = re.compile(r"(\d\d?) ?[-–] ?(\d\d?)")
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)


class Stamp(NamedTuple):
    time: datetime
    has_clock: bool
    """False for a date alone."""
    ends_day: bool = False
    """Written as 24:00, which only the end of a period is."""


def period_number(cell: Cell) -> int | None:
    """Of 7, T7, HE07 or 6-7."""
    if labelled := _NUMBERED.fullmatch(cell.text):
        return int(labelled[1] or labelled[2])
    if (span := _HOUR_RANGE.fullmatch(cell.text)) and (int(span[2]) - int(span[1])) % 24 == 1:
        return int(span[1])
    number = whole(cell)
    return number if number is not None and 0 <= number < 10**6 else None


def looks_like_time(text: str) -> bool:
    return len(text) <= 70 and bool(_DATE.search(text) or _CLOCK.search(text)) and stamp(text, True) is not None


def order_is_open(text: str) -> bool:
    """Whether the date's first number could be the day or the month, as in 03/04/2027."""
    date = _NUMERIC_DATE.search(text)
    return date is not None and date[2] != "." and not re.match(r"\D*\d{4}", text)


def usually_day_first(text: str) -> bool:
    """American programs write 3/4/2027 and AM or PM; most others pad the day and put it first."""
    date = _NUMERIC_DATE.search(text)
    return not date or not (re.search("[ap]m", text.lower()) or len(date[1]) == 1 or len(date[3]) == 1)


@lru_cache(maxsize=8192)
def stamp(text: str, day_first: bool) -> Stamp | None:
    """A date, a time of day or both. Of a range, its start."""
    text = _RANGE_END.sub("", re.sub(r"\s*\(.*\)$", "", text[:100].strip()))
    text, ends_day = re.subn(r"(?<![\d:+-])24(?=:00)", "00", text)
    text = re.sub(r"(?:UTC|GMT)(?=[+-]\d)", "", text)  # dateutil reads UTC+1 as POSIX does, an hour behind.
    dated, has_clock = bool(_DATE.search(text)), bool(re.search(r":\d|\d ?[ap]\.?m\b|\d{8}T", text, re.IGNORECASE))
    if not dated and not (has_clock and re.fullmatch(r"[\d:.]+ ?(?:[ap]\.?m\.?)?", text, re.IGNORECASE)):
        return None
    day_first = not re.match(r"\D*\d{4}", text) and (day_first or not order_is_open(text))
    try:
        time = parser.parse(text, default=NO_DAY, dayfirst=day_first, tzinfos=_offset)
        time.utcoffset()  # Raises for an offset of a day or more.
    except (ValueError, OverflowError):
        return None
    if dated and not 1900 <= time.year <= 9000:
        return None
    time = (time + timedelta(days=ends_day, seconds=0.5)).replace(microsecond=0)
    return Stamp(time, has_clock or time.hour > 0, bool(ends_day))


def _offset(name: str | None, seconds: int | None) -> int | None:
    """Named zones come from this table, never from the machine's own zone."""
    return seconds if seconds is not None or name not in _OFFSETS else _OFFSETS[name] * 3600


def numeric_stamp(number: float) -> Stamp | None:
    """A spreadsheet's serial day, Unix time, or digits such as 20270112 and 202701120800."""
    digits = f"{number:.0f}"
    if 20_000 <= number < 80_000:
        return Stamp(_SPREADSHEET_EPOCH + timedelta(minutes=round(number * 1440)), not number.is_integer())
    if re.fullmatch(r"(19|20)\d\d[01]\d[0-3]\d(\d\d){0,3}", digits):
        try:
            return Stamp(datetime.strptime(digits.ljust(14, "0"), "%Y%m%d%H%M%S"), len(digits) > 8)
        except ValueError:
            return None
    if len(digits) in (10, 13) and number > 0:
        return Stamp(datetime.fromtimestamp(int(digits[:10]), UTC), True)
    return None
