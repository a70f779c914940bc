"""Decides what a, b and c stand for: papers write both a + b·P + c·P² and a·P² + b·P + c."""

from statistics import median

from gridcommit.app.tables.cells.sheet import listing, quote
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.roster import Roster
from gridcommit.app.tables.spelling.measures import ENERGY_COST, HOURLY_COST, POWER, SQUARE_COST, Quantity

COEFFICIENTS = {"cost_constant": HOURLY_COST, "cost_linear": ENERGY_COST, "cost_quadratic": SQUARE_COST}
_NUMBERED = [(f"{letter}0", f"{letter}1", f"{letter}2") for letter in "cabk"]
_FAMILIES = [
    ("a", "b", "c"),
    ("alpha", "beta", "gamma"),
    *_NUMBERED,
    *((f"{letter}1", f"{letter}2", f"{letter}3") for letter in "cabk"),
]
# Taken as quadratic, a column's term at full output is some multiple of the linear term. Real fleets stay
# below the first figure; a constant taken for quadratic lands above the second.
_PLAUSIBLE, _ABSURD = 10, 50
_NEGLIGIBLE_CONSTANT = 0.002


def settle_letters(roster: Roster) -> None:
    """Renames lettered columns to the coefficients that they are."""
    if any(key in roster for key in COEFFICIENTS) and not _lacking(roster):
        return
    family = max(_FAMILIES, key=lambda letters: sum(f"letter {letter}" in roster for letter in letters))
    given = {letter: roster.columns.pop(f"letter {letter}") for letter in family if f"letter {letter}" in roster}
    if not given:
        return
    roles, reason = _by_units(given, family, roster), "their units"
    if roles is None and family in _NUMBERED:
        roles, reason = dict(zip(family, COEFFICIENTS)), "their numbers"
    sized = _by_magnitudes(given, family, roster)
    if roles is None:
        roles, reason = sized, "their magnitudes"
    first, titles = next(iter(given.values())), listing(column.title for column in given.values())
    if roles is None or (reason == "their numbers" and sized not in (None, roles)):
        first.fail(
            f"it is not clear which of {titles} is the quadratic cost and which the constant. "
            "Map them to cost_quadratic, cost_linear and cost_constant, as in "
            f"{first.flag_for('cost_quadratic')}."
        )
    for letter, column in given.items():
        if roles[letter] in roster:
            column.fail(f"this column and {quote(roster.columns[roles[letter]].title)} both give {roles[letter]}.")
        roster.columns[roles[letter]] = column
    decided = ", ".join(f"{quote(column.title)} is {roles[letter]}" for letter, column in given.items())
    doubt = " Their magnitudes suggest the reverse: check the headers." if sized not in (None, roles) else ""
    roster.sheet.warn(f"judging by {reason}, {decided}.{doubt}")


def _lacking(roster: Roster) -> bool:
    """Whether letters could fill the gaps that the named coefficients leave, as in `a`, `b`, `no-load cost`."""
    lettered = sum(f"letter {letter}" in roster for letter in _FAMILIES[0])
    return 0 < lettered <= sum(key not in roster for key in COEFFICIENTS)


def _by_units(given: dict[str, Column], family: tuple[str, ...], roster: Roster) -> dict[str, str] | None:
    fitting = {
        letter: [key for key, quantity in COEFFICIENTS.items() if key not in roster and _fits(column, quantity)]
        for letter, column in given.items()
    }
    if len(given) == 3 and "cost_linear" in fitting[family[1]]:
        fitting[family[1]] = ["cost_linear"]
    roles: dict[str, str] = {}
    for letter in sorted(fitting, key=lambda letter: len(fitting[letter])):
        left = [key for key in fitting[letter] if key not in roles.values()]
        if len(left) != 1:
            return None
        roles[letter] = left[0]
    return roles


def _fits(column: Column, quantity: Quantity) -> bool:
    return quantity.accepts(column.measure)


def _by_magnitudes(given: dict[str, Column], family: tuple[str, ...], roster: Roster) -> dict[str, str] | None:
    if len(given) < 3 or not ENERGY_COST.accepts(given[family[1]].measure):
        return None
    first, linear, last = (_sizes(column, roster) for column in given.values())
    factors = {"per_period": 1 / roster.period_hours}
    capacity = [roster.columns["max_mw"].amount(at, POWER, factors) or 0 for at in range(len(linear))]
    if not any(linear):
        return None
    slopes = [slope or median(filter(None, linear)) for slope in linear]
    for quadratic, constant, letters in ((first, last, family[::-1]), (last, first, family)):
        bends = [size * mw / slope for size, mw, slope in zip(quadratic, capacity, slopes) if size and mw]
        misread = [size * mw / slope for size, mw, slope in zip(constant, capacity, slopes) if size and mw]
        if max(bends, default=0) > _PLAUSIBLE:
            continue
        # With one column all zero, the other is quadratic only if it would be next to nothing as a constant.
        shares = [size / (mw * slope) for size, mw, slope in zip(quadratic, capacity, slopes) if size and mw]
        if median(misread) >= _ABSURD if misread else median(shares or [0]) < _NEGLIGIBLE_CONSTANT:
            return dict(zip(letters, COEFFICIENTS))
    return None


def _sizes(column: Column, roster: Roster) -> list[float]:
    """Magnitudes in the column's own unit, scaled, whatever its dimension."""
    anything = Quantity("money", dict.fromkeys([form for q in COEFFICIENTS.values() for form in q.forms], ()))
    return [abs(column.amount(at, anything, {}) or 0) for at in range(len(roster.names))]
