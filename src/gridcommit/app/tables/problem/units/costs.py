"""A unit's running cost, from coefficients, a curve, or heat rate, fuel price and variable O&M."""

import math

from gridcommit.app.tables.cells.sheet import listing
from gridcommit.app.tables.columns.column import tidy
from gridcommit.app.tables.columns.roster import Roster, Row
from gridcommit.app.tables.problem.units.curves import read_curve
from gridcommit.app.tables.problem.units.letters import COEFFICIENTS, settle_letters
from gridcommit.app.tables.spelling.measures import ENERGY_COST, HEAT_RATE, HOURLY_COST, MMBTU_PER_MWH, SHARE, known

_COST_KINDS = (*COEFFICIENTS, "cost_curve", "fuel_price", "vom", "point_cost", "point_price")
_HOW = "Give cost_linear (per MWh), a cost curve, or a heat rate and a fuel price."
# A thermal plant burns from 3.4 MMBtu/MWh, at which it would lose nothing, to about 25.
_HEAT_RATE_UNITS = ((1, 3.4, "MWh/MWh"), (3.4, 40, "MMBtu/MWh"), (3400, 40_000, "Btu/kWh"))


def settle_costs(roster: Roster) -> None:
    """Decides what the cost columns mean, before any row is read."""
    settle_letters(roster)
    columns = roster.columns
    rates = [column for key, column in columns.items() if "heat_rate" in key and column.has_numbers()]
    if "fuel_cost" in roster and "fuel_price" not in roster:
        if rates or "efficiency" in roster:
            columns["fuel_cost"].warn("was read as the price of fuel, which the heat rate multiplies.")
            columns["fuel_price"] = columns.pop("fuel_cost")
        elif "cost_linear" not in roster:
            columns["cost_linear"] = columns.pop("fuel_cost")
    if "cost" in roster and not any(key in roster for key in ("cost_linear", "fuel_price")):
        columns["cost"].warn("was read as cost_linear, a cost per MWh.")
        columns["cost_linear"] = columns.pop("cost")
    if not any(key.partition(" ")[0] in _COST_KINDS for key in columns):
        titles = listing((column.title for column in roster.table.columns), 12)
        roster.sheet.fail(f"no running cost was recognised among {titles}. {_HOW}")
    if all(key == "cost_constant" or key.partition(" ")[0] not in _COST_KINDS for key in columns):
        if unknown := [column.title for column in roster.ignored if column.has_numbers()]:
            roster.sheet.fail(f"no cost per MWh was recognised. Is it among {listing(unknown)}? {_HOW}")
        roster.sheet.warn("no cost per MWh, so output is free once a unit is on.")
    if "fuel_price" in roster and columns["fuel_price"].measure is None and (rates or "efficiency" in roster):
        _assume_fuel_unit(roster)
    bare = [column for column in rates if column.measure is None and any(column.bare_numbers())]
    if bare and "fuel_price" in roster:
        typical = max(size for column in bare for size in column.bare_numbers())
        unit = next((unit for low, high, unit in _HEAT_RATE_UNITS if low <= typical < high), None)
        if unit is None:
            bare[0].fail("the heat rate's unit is not clear. State it, as in Heat rate (Btu/kWh) or (GJ/MWh).")
        roster.sheet.warn(f"judging by magnitude, {listing(column.title for column in bare)} is in {unit}.")
        for column in bare:
            column.measure = known(unit)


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


def read_running_cost(row: Row) -> None:
    given = {key: row.amount(key, quantity) for key, quantity in COEFFICIENTS.items()}
    vom = row.amount("vom", ENERGY_COST)
    if read_curve(row, given, vom or 0):
        return
    fuel = _fuel_per_mwh(row)
    linear = given["cost_linear"]
    if linear is None and fuel is None and any(map(row.has, ("heat_rate", "efficiency", "fuel_price"))):
        lacking = "fuel_price" if not row.has("fuel_price") else "heat_rate"
        row.fail(lacking, f"the {lacking.replace('_', ' ')} is missing, so the cost of fuel is not known.")
    if linear is None and fuel is not None:
        given["cost_linear"] = tidy(fuel + (vom or 0))
        row.note(f"cost_linear is heat rate × fuel price{' + variable O&M' * (vom is not None)}")
    elif linear is not None and fuel is not None and math.isclose(linear, fuel + (vom or 0), rel_tol=0.01):
        row.note("the stated cost per MWh already holds fuel and variable O&M, so they were not added again")
    elif linear is not None and fuel is not None and not math.isclose(linear, fuel, rel_tol=0.01):
        row.fail("cost_linear", f"this is {linear:g} per MWh, but heat rate × fuel price is {fuel:g}. Keep only one.")
    elif vom is not None:
        given["cost_linear"] = tidy((linear or 0) + vom)
        row.note(
            "variable O&M was added to cost_linear" if linear is not None else "variable O&M is all of cost_linear"
        )
    if (no_load := row.amount("no_load_heat", HOURLY_COST) if _in_fuel(row, "no_load_heat") else None) is not None:
        given["cost_constant"] = tidy((given["cost_constant"] or 0) + no_load)
    if all(value is None for value in given.values()):
        row.fail("cost_linear", f"there is no running cost. {_HOW} Write 0 for a unit that is free to run.")
    for key, value in given.items():
        row.put(key, value)
        if value is None and key in row.roster and row.roster.columns[key].cells[row.index].text[:1].isalpha():
            row.fail(key, f"{key} is not known. Write a number, or leave the cell empty for 0.")
        if value is None:
            row.note_if_empty(key, f"{key} is 0")


def _in_fuel(row: Row, key: str) -> bool:
    if row.has(key) and row.roster.columns[key].measure is None:
        row.roster.columns[key].measure = known("MMBtu/h")
        row.roster.columns[key].warn("has no unit, and was read as MMBtu/h.")
    return row.has(key)


def _fuel_per_mwh(row: Row) -> float | None:
    if row.has("fuel_price") and row.has("heat_rate"):
        return (row.amount("heat_rate", HEAT_RATE) or 0) * (row.fuel_price or 0)
    if row.has("fuel_price") and row.has("efficiency"):
        efficiency = row.amount("efficiency", SHARE) or 0
        # No plant is 1% efficient or less, and none more than 100%, so the figure tells percent from fraction.
        efficiency *= 0.01 if efficiency > 1 else 100 if efficiency <= 0.01 else 1
        if not 0 < efficiency <= 1:
            row.fail("efficiency", "an efficiency must be above 0 and at most 100%.")
        return MMBTU_PER_MWH / efficiency * (row.fuel_price or 0)
    return 0 if row.has("fuel_price") and not row.has("cost_linear") and row.fuel_price == 0 else None
