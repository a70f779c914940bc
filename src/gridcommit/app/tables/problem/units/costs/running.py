"""A unit's running cost, from coefficients, a curve, or heat rate, fuel price and variable O&M."""

import math

from gridcommit.app.tables.columns.column import tidy
from gridcommit.app.tables.columns.row import Row
from gridcommit.app.tables.problem.units.costs.curves import read_curve
from gridcommit.app.tables.problem.units.costs.equations import read_equation
from gridcommit.app.tables.problem.units.costs.letters import COEFFICIENTS
from gridcommit.app.tables.problem.units.costs.meanings import HOW, HOW_TO_PRICE
from gridcommit.app.tables.problem.units.dialects import PYPSA
from gridcommit.app.tables.spelling.measures import (
    ENERGY_COST,
    HEAT_RATE,
    HOURLY_COST,
    MMBTU_PER_MWH,
    NO_LOAD_COST,
    SHARE,
    known,
)

_QUANTITIES = COEFFICIENTS | {"cost_constant": NO_LOAD_COST}
_OF_FUEL = frozenset(("heat_rate", "efficiency", "fuel_price"))
_FURTHER = _OF_FUEL | {"vom", "no_load_heat", "cost_curve", "cost_equation", "heat_equation"}


def read_running_cost(row: Row) -> None:
    given = {key: row.amount(key, quantity) for key, quantity in _QUANTITIES.items()}
    if row.roster.has_numbered or not _FURTHER.isdisjoint(row.given):
        vom = row.amount("vom", ENERGY_COST)
        no_load = row.amount("no_load_heat", HOURLY_COST) if _in_fuel(row, "no_load_heat") else None
        if read_curve(row, given, vom or 0, no_load):
            return
        if not _read_equation(row, given, vom or 0):
            _add_fuel(row, given, vom)
        if no_load is not None:
            given["cost_constant"] = tidy((given["cost_constant"] or 0) + no_load)
    if set(given.values()) == {None} and not row.lenient and row.roster.dialect != PYPSA:
        row.fail("cost_linear", f"there is no running cost. {HOW} Write 0 for a unit that is free to run.")
    for key, value in given.items():
        if value is not None:
            row.put(key, value)
        elif key in row.roster:
            if row.roster.columns[key].cells[row.index].text[:1].isalpha() and not row.lenient:
                row.fail(key, f"{key} is not known. Write a number, or leave the cell empty for 0.")
            row.note_if_empty(key, f"{key} is 0")


def _read_equation(row: Row, given: dict[str, float | None], vom: float) -> bool:
    key = next(filter(row.has, ("cost_equation", "heat_equation")), None)
    if key is None:
        return False
    if any(given.values()) or (key == "cost_equation" and row.has("heat_equation")):
        row.fail(key, "give one equation or cost coefficients, not both.")
    unit = row.roster.columns[key].measure
    scale = unit.scale if unit else 1.0
    if key == "heat_equation":
        if row.fuel_price is None:
            row.fail("fuel_price", f"the fuel price is missing, so the cost of fuel is not known. {HOW_TO_PRICE}")
        scale *= row.fuel_price
        row.note("the equation was read as fuel in an hour at an output of P, and multiplied by the fuel price")
    terms = zip(COEFFICIENTS, read_equation(row, key), (0, vom, 0))
    given |= {name: tidy(term * scale + added) for name, term, added in terms}
    return True


def _add_fuel(row: Row, given: dict[str, float | None], vom: float | None) -> None:
    fuel, linear = _fuel_per_mwh(row), given["cost_linear"]
    if linear is None and fuel is None and not _OF_FUEL.isdisjoint(row.given) and not _burns_nothing(row):
        if row.has("fuel_price"):
            advice = 'If a column has it, add --column "HEADER=heat_rate".'
            row.fail("heat_rate", f"the heat rate is missing, so the cost of fuel is not known. {advice}")
        row.fail("fuel_price", f"the fuel price is missing, so the cost of fuel is not known. {HOW_TO_PRICE}")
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


def _burns_nothing(row: Row) -> bool:
    if row.lenient or row.roster.dialect == PYPSA:
        return True
    return row.has("heat_rate") and not row.amount("heat_rate", HEAT_RATE)


def _in_fuel(row: Row, key: str) -> bool:
    if row.has(key) and row.roster.columns[key].measure is None:
        row.roster.columns[key].measure = known("MMBtu/h")
        row.roster.columns[key].warn("has no unit, and was read as MMBtu/h.")
    return row.has(key)


def _fuel_per_mwh(row: Row) -> float | None:
    if row.has("fuel_price") and row.has("heat_rate"):
        return (row.amount("heat_rate", HEAT_RATE) or 0) * (row.fuel_price or 0)
    if row.has("fuel_price") and row.has("efficiency") and not row.lenient:
        efficiency = row.amount("efficiency", SHARE) or 0
        # No plant is 1% efficient or less, and none more than 100%, so the figure tells percent from fraction.
        efficiency *= 0.01 if efficiency > 1 else 100 if efficiency <= 0.01 else 1
        if not 0 < efficiency <= 1:
            row.fail("efficiency", "an efficiency must be above 0 and at most 100%.")
        return MMBTU_PER_MWH / efficiency * (row.fuel_price or 0)
    return 0 if row.has("fuel_price") and not row.has("cost_linear") and row.fuel_price == 0 else None
