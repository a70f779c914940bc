"""Decides what the cost columns mean, before any row is read."""

import re

from gridcommit.app.tables.cells.sheet import listing, quote
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.roster import Roster
from gridcommit.app.tables.problem.units.costs.letters import COEFFICIENTS, settle_letters
from gridcommit.app.tables.problem.units.dialects import PYPSA
from gridcommit.app.tables.spelling.headers import squash, words
from gridcommit.app.tables.spelling.measures import known

_COST_KINDS = (*COEFFICIENTS, "cost_curve", "cost_equation", "fuel_price", "vom", "point_cost", "point_price")
HOW = "Give cost_linear (per MWh), a cost curve, or a heat rate and a fuel price."
HOW_TO_PRICE = "Add a column fuel_price, or give --fuel-price FUEL=PRICE."
_CHOOSE = 'Choose a column with --column "HEADER=cost_linear".'
_OF_FUEL_USE = re.compile("heat|hr|ihr|btu|mm?btu|gj|kj|kcal|eff|efficiency|consumption")
# Fuels cost less than this per MMBtu or GJ, and few fleets make a MWh for as little.
_DEAREST_FUEL = 15
# A thermal plant burns from 3.4 MMBtu/MWh, at which it would lose nothing, to about 25.
_HEAT_RATE_UNITS = ((1, 3.4, "MWh/MWh"), (3.4, 40, "MMBtu/MWh"), (3400, 40_000, "Btu/kWh"))


def settle_costs(roster: Roster) -> None:
    lettered = [column for key, column in roster.columns.items() if key.startswith("letter")]
    settle_letters(roster)
    columns = roster.columns
    rates = [column for key, column in columns.items() if "heat_rate" in key and column.has_numbers()]
    burns = bool(rates) or "efficiency" in roster or "heat_equation" in roster
    if "fuel_cost" in roster and "fuel_price" not in roster:
        _settle_fuel_cost(roster, burns or any(column.measure and column.measure.dimension.heat for column in lettered))
    if "cost" in roster and not any(key in roster for key in ("cost_linear", "fuel_price")):
        if burns and not columns["cost"].chosen and _as_low_as_fuel(columns["cost"]):
            flags = " or ".join(map(columns["cost"].flag_for, ("fuel_price", "cost_linear")))
            columns["cost"].fail(f"this may be the price of fuel, or the cost of a MWh. Add {flags}.")
        columns["cost"].warn("was read as cost_linear, a cost per MWh.")
        columns["cost_linear"] = columns.pop("cost")
    if "fuel_price" in roster and not burns:
        _check_letters(columns["fuel_price"], [column for column in lettered if column in columns.values()])
    _check_some_cost(roster, burns)
    fixed = columns.get("cost_constant")
    # A fixed cost per MW may be for a year, but a no-load cost is for an hour.
    if (
        fixed
        and fixed.measure
        and fixed.measure.dimension == known("$/MW").dimension
        and "noload" in squash(fixed.title)
    ):
        fixed.measure = fixed.measure._replace(dimension=known("$/MW/h").dimension)
    if "fuel_price" in roster and columns["fuel_price"].measure is None and burns:
        _assume_fuel_unit(roster)
    bare = [column for column in rates if column.measure is None and any(column.bare_numbers())]
    if bare and "fuel_price" in roster:
        typical = max(size for column in bare for size in column.bare_numbers())
        unit = next((unit for low, high, unit in _HEAT_RATE_UNITS if low <= typical < high), None)
        if unit is None:
            bare[0].fail(
                "the heat rate's unit is not clear. State it, as in "
                f"{bare[0].flag_for(bare[0].title + ' (Btu/kWh)')}, or (GJ/MWh)."
            )
        roster.sheet.warn(f"judging by magnitude, {listing(column.title for column in bare)} is in {unit}.")
        for column in bare:
            column.measure = known(unit)


def _settle_fuel_cost(roster: Roster, burns: bool) -> None:
    """Fuel cost heads the price of fuel in some tables, and the cost of a MWh in others."""
    column = roster.columns["fuel_cost"]
    if burns:
        column.warn("was read as the price of fuel, which the heat rate multiplies.")
        roster.columns["fuel_price"] = roster.columns.pop("fuel_cost")
    elif "cost_linear" not in roster:
        advice = f"If it is the cost of a MWh, add {column.flag_for('cost_linear')}."
        if rate := next((c for c in roster.ignored if any(map(_OF_FUEL_USE.fullmatch, words(c.title)))), None):
            column.fail(f"beside {quote(rate.header)}, this may be the price of fuel: if so, add "
                        f"{rate.flag_for('heat_rate')}. {advice}")  # fmt: skip
        if _as_low_as_fuel(column):
            column.fail(f"this is as low as the price of fuel, but there is no heat rate. {advice}")
        if column.measure is None:
            column.warn("was read as cost_linear, a cost per MWh.")
        roster.columns["cost_linear"] = roster.columns.pop("fuel_cost")


def _as_low_as_fuel(column: Column) -> bool:
    return column.measure is None and 0 < max(column.bare_numbers(), default=0) < _DEAREST_FUEL


def _check_letters(price: Column, lettered: list[Column]) -> None:
    if lettered and not any(column.measure for column in lettered) and set(price.bare_numbers()) - {1}:
        flags = " ".join(c.flag_for(f"{c.title} (UNIT)") for c in lettered)
        price.fail(
            f"beside a fuel price, {listing(c.header for c in lettered)} may be fuel or money. If money, add "
            f"{price.flag_for('ignore')}. If fuel, give MMBtu/h, MMBtu/MWh and MMBtu/MW2h: {flags}."
        )


def _check_some_cost(roster: Roster, burns: bool) -> None:
    kinds = {key.partition(" ")[0] for key in roster.columns}.intersection(_COST_KINDS)
    if kinds - {"cost_constant"}:
        return
    if roster.dialect == PYPSA:
        roster.sheet.warn("no marginal_cost, so output is free.", Gravity.GRAVE)
    elif burns:
        roster.sheet.fail(f"the fuel price is missing, so the cost of fuel is not known. {HOW_TO_PRICE}")
    elif not kinds:
        titles = listing((column.header for column in roster.table.columns), 12)
        roster.sheet.fail(f"no running cost was recognised among {titles}. {HOW} {_CHOOSE}")
    elif unknown := [column.header for column in roster.ignored if column.has_numbers()]:
        roster.sheet.fail(f"no cost per MWh was recognised. Is it among {listing(unknown)}? {HOW} {_CHOOSE}")
    else:
        roster.sheet.warn("no cost per MWh, so output is free once a unit is on.", Gravity.GRAVE)


def _assume_fuel_unit(roster: Roster) -> None:
    """A price without a unit is for the heat rate's own unit of fuel."""
    price, rate = roster.columns["fuel_price"], roster.columns.get("heat_rate")
    unit = "MMBtu"
    if rate is None and "efficiency" in roster:
        unit = "MWh"
    elif rate is not None and "j/" in rate.title.lower().replace(" ", "").replace("_per_", "/"):
        unit = "GJ"
    elif rate is not None and ("mwh/" in rate.title.lower() or max(rate.bare_numbers(), default=9) < 3.4):
        unit = "MWh"
    price.measure = known(f"money/{unit}")
    price.warn(f"has no unit, and was read as a price per {unit} of fuel.")
