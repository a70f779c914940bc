"""The job's name and the problem's scalar keys, from a form's fields or a workbook's settings sheet."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from gridcommit.app.intake.errors import Fault, InputError, pointer_to
from gridcommit.app.tables.cells.mapping import ColumnMap
from gridcommit.app.tables.cells.sheet import Sheet, quote
from gridcommit.app.tables.cells.warnings import Warnings
from gridcommit.app.tables.columns.body import filled
from gridcommit.app.tables.names import TABLES
from gridcommit.app.tables.problem.lists.rules import split_names
from gridcommit.app.tables.spelling.headers import readings, squash
from gridcommit.app.tables.spelling.measures import ENERGY_COST, FUEL_PRICE, HOURS, POWER, SHARE, Measure, known
from gridcommit.app.tables.spelling.numbers import spelled
from gridcommit.app.tables.spelling.timestamps import NO_DAY, order_is_open, stamp

NUMBERS = {
    "period_minutes": HOURS,
    "reserve_mw": POWER,
    "reserve_fraction": SHARE,
    **dict.fromkeys(("shortfall_penalty", "surplus_penalty", "reserve_penalty", "overload_penalty"), ENERGY_COST),
}
KEYS = ("name", "start_time", "reserve_rule", *NUMBERS, "contingencies")
RESERVE_KEYS = ("reserve_mw", "reserve_fraction")
_SQUASHED = {squash(key): key for key in KEYS}


@dataclass(frozen=True)
class Fields:
    settings: dict[str, Any]
    mapping: ColumnMap
    fuel_prices: dict[str, str]


def read_fields(fields: Mapping[str, str]) -> Fields:
    """An empty field is absent, as a browser sends every field of a form."""
    settings, prices, faults = {}, {}, []
    for key, text in fields.items():
        try:
            if key == "fuel_price":
                prices = dict(map(_fuel_price, filter(str.strip, text.splitlines())))
            elif key not in (*KEYS, "column"):
                raise ValueError(_unknown(key))
            elif key != "column" and text.strip() not in ("", "null"):
                settings[key] = _value(key, text.strip(), None)
        except ValueError as error:
            faults.append(Fault(f"Field {quote(key)}: {error}", pointer_to(("problem", key))))
    if faults:
        raise InputError(faults[:20])
    return Fields(settings, ColumnMap(fields.get("column", "").splitlines(), TABLES), prices)


def _fuel_price(line: str) -> tuple[str, str]:
    fuel, _, price = (side.strip() for side in line.rpartition("="))
    number = spelled(price)
    if number is None or not FUEL_PRICE.accepts(number.measure):
        raise ValueError(f"{quote(line)} is not a price such as 4, gas=4 or gas=30 EUR/MWh.")
    return fuel.lower(), price


def read_settings(sheet: Sheet) -> tuple[dict[str, Any], dict[str, str]]:
    """Rows of key and value. Returns the values, and where each stands."""
    settings: dict[str, Any] = {}
    places = {}
    for row in sheet.rows:
        label = filled(row)[0]
        beside = row[row.index(label) + 1 :]
        if not beside or beside[0].value is None or squash(beside[0].text) in ("value", "values"):
            continue
        header = next((header for header in readings(label.text) if squash(header.name) in _SQUASHED), None)
        if header is None and label.text.lower().startswith("tag:"):
            settings.setdefault("tags", {})[label.text[4:].strip()] = beside[0].text
            continue
        if header is None:
            sheet.fail(f"{quote(label.text)} is {_unknown(label.text)}", label)
        key = _SQUASHED[squash(header.name)]
        if key in settings:
            sheet.fail(f"{key} is given twice.", label)
        try:
            value = beside[0].value if key in NUMBERS else beside[0].text
            settings[key], places[key] = _value(key, value, header.measure), sheet.where(beside[0])
        except ValueError as error:
            sheet.fail(f"{key}: {error}", beside[0])
    return settings, places


def overlay(base: dict[str, Any], settings: Mapping[str, Any], warnings: Warnings | None) -> dict[str, Any]:
    """Settings win over a file's own, and one way to give reserve replaces the other."""
    merged = dict(base)
    for key, other in (RESERVE_KEYS, RESERVE_KEYS[::-1]):
        if key in settings and merged.pop(other, None) is not None and warnings:
            warnings.add(f"{key} replaces the file's {other}.")
    return merged | dict(settings)


def _unknown(key: str) -> str:
    near = get_close_matches(key[:60].lower(), KEYS, 1)
    return f"not a setting. Did you mean {near[0]}?" if near else f"not a setting. They are: {', '.join(KEYS)}."


def _value(key: str, given: str | float, unit: Measure | None) -> str | float | list[str]:
    text = str(given)
    if key == "contingencies":
        return "all" if text.lower() == "all" else split_names(text)
    if key == "start_time":
        found = None if order_is_open(text) or "T" in text else stamp(text, True)
        return found.time.isoformat() if found and found.time.year != NO_DAY.year else text
    if key not in NUMBERS:
        return text.lower() if key == "reserve_rule" else text
    number = spelled(given)
    if number is None:
        raise ValueError(f"{quote(text)} is not a number.")
    if number.ambiguous and "," in text:
        raise ValueError(f"{quote(text)} could be {number.with_point:g} or {number.with_comma:g}. Leave out the comma.")
    unit = number.measure or unit
    if unit is None:
        return number.likely
    if NUMBERS[key].forms.get(unit.dimension) != ():
        raise ValueError(f"the unit of {quote(text)} is not {NUMBERS[key].unit}.")
    return round(number.likely * unit.scale / (known("min").scale if key == "period_minutes" else 1), 12)
