"""Plants whose range reaches below zero, and units at the edges of what native keys can say."""

from gridcommit.app.readers.mapping.conversion import Part, Words
from gridcommit.app.readers.mapping.record import Record
from gridcommit.app.readers.mapping.series import Series, combine, expand, is_zero, lowest, scale
from gridcommit.schema.values import MAX_HOURS, MAX_MW

Terms = dict[str, float]
"""One quantity of the file, as a weighted sum of native plants' outputs or of flows."""


def positive_part(series: Series) -> Series:
    """Also caps it, since files write infinity or a huge number for no limit."""
    return combine(lambda mw: min(max(0.0, mw), MAX_MW), series)


def weighted(terms: Terms, factor: float) -> Terms:
    return {name: weight * factor for name, weight in terms.items()}


def add_injection(record: Record, labels: Part, low: Series, high: Series, cost: Series, words: Words) -> Terms:
    """Power into a bus at one price for each MWh: a renewable above zero, and a bid below it."""
    terms = {}
    made, taken = positive_part(high), positive_part(scale(low, -1))
    if is_zero(taken) or not is_zero(made):
        plant = {"min_mw": positive_part(low), "max_mw": made, "cost_linear": cost}
        terms[record.add("renewables", labels | plant, words)] = 1.0
    if not is_zero(taken):
        bid = {"min_mw": positive_part(scale(high, -1)), "max_mw": taken, "price": cost}
        name = {"name": f"{labels.get('name', record.name)} intake"} if terms else {}
        terms[record.add("bids", labels | bid | name, words)] = -1.0
    return terms


def add_unit(record: Record, unit: Part, words: Words) -> Terms:
    """A unit that always runs may have a negative minimum: its range is raised, and a fixed load takes the rise."""
    if (rise := -unit["min_mw"]) <= 0:
        return {record.add("units", unit, words): 1.0}
    if not unit.get("must_run"):
        record.lacks(f"a negative {words['min_mw']}, on a unit that can stop,")
    raised = dict(unit)
    for key in ("min_mw", "max_mw", "available_mw", "initial_mw"):
        if unit.get(key) is not None:
            raised[key] = combine(lambda mw: mw + rise, unit[key])
    if unit.get("cost_curve"):
        raised["cost_curve"] = [point | {"mw": point["mw"] + rise} for point in unit["cost_curve"]]
    else:
        square, linear, constant = (unit.get(f"cost_{key}") or 0 for key in ("quadratic", "linear", "constant"))
        raised["cost_linear"] = linear - 2 * square * rise
        raised["cost_constant"] = constant - linear * rise + square * rise**2
    record.warn(f"{words['min_mw']} is negative, so output counts up from it, and a fixed bid takes the difference")
    load = {"name": f"{unit.get('name', record.name)} intake", "bus": unit["bus"], "min_mw": rise, "max_mw": rise}
    name = record.add("units", raised, words)
    return {name: 1.0, record.add("bids", load | {"price": unit.get("cost_adder")}, words): -1.0}


def no_outage(available: Series, minimum: Series) -> Series:
    """A native `available_mw` of 0 stops a unit, where other tools let it stay on at a minimum of 0."""
    return combine(
        lambda most, least: max(most, least + 1e-6) if most == least == lowest(minimum) else most, available, minimum
    )


def fit_edges(record: Record, unit: Part, words: Words) -> None:
    """No output meets a limit under the minimum, so a minimum time past the horizon bars that change of status."""
    for key, change, time, sign in (("startup_limit_mw", "start", "down", -1), ("shutdown_limit_mw", "stop", "up", 1)):
        if (limit := unit.get(key)) is None:
            continue
        if limit < unit["min_mw"] - 1e-6:
            lasted = max(0, sign * unit["initial_hours"])
            unit[f"min_{time}_hours"] = min(lasted + record.conversion.hours, MAX_HOURS)
            remark = f"{words[key]} is under {words['min_mw']}, so the unit can never {change}"
            if change == "stop" and lasted and (unit.get("initial_mw") or 0) <= limit:
                remark += f"; {record.conversion.tool} may allow it in the first period, so the cost may be higher here"
            record.warn(remark)
        unit[key] = max(limit, unit["min_mw"])


def fit_initial_output(record: Record, unit: Part, first_ramp: float | None, words: Words) -> None:
    """A running unit may have been outside its range. From below it, the first ramp still counts from where it was."""
    if (before := unit.get("initial_mw")) is None or unit["initial_hours"] < 0:
        return
    unit["initial_mw"] = min(max(before, unit["min_mw"]), unit["max_mw"])
    if before > unit["max_mw"] + 1e-6:
        record.warn(f"{words['initial_mw']} is above the unit's range, and the first ramp counts from the top of it")
    if before < unit["min_mw"] - 1e-6 and first_ramp is not None:
        if unit.get("must_run") and before + first_ramp < unit["min_mw"] - 1e-6:
            record.refuse(f"it must run, but cannot ramp from {words['initial_mw']} to {words['min_mw']} in one period")
        given = unit.get("available_mw")
        first, *later = expand(unit["max_mw"] if given is None else given, record.conversion.periods)
        unit["available_mw"] = [min(first, max(0.0, before + first_ramp)), *later]
