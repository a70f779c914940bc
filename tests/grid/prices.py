"""A schedule's prices against finite differences of the oracle's cost, with the commitment held."""

import copy

from tests.grid.oracle import optimum

STEP = 0.02  # MW
TOLERANCE = 0.02  # of money, and twice that beside a square cost, where a cost that is all but least leaves some play


def stated_prices(problem, schedule):
    """{(kind, name, t): the change in total cost for one more}"""
    hours, periods = problem.get("period_minutes", 60) / 60, schedule["periods"]
    lists = {("reserve", None): (periods["reserve_price"], hours)}
    lists |= {("bus", bus["name"]): (bus["price"], hours) for bus in schedule["buses"]}
    lists |= {} if schedule["buses"] else {("bus", None): (periods["energy_price"], hours)}
    lists |= {("reserve", reserve["name"]): (reserve["price"], hours) for reserve in schedule["reserves"]}
    for line in schedule["lines"]:
        lists["line", line["name"]] = line.get("price") or [0] * len(line["flow_mw"]), -hours
    for rule, row in zip(problem.get("constraints", []), schedule["constraints"], strict=True):
        lists["constraint", rule["name"]] = row["price"], 1 if "window_hours" in rule else hours
    return {(*part, t): price * scale for part, (prices, scale) in lists.items() for t, price in enumerate(prices)}


def wrong_prices(problem, schedule, pick=list):
    """Where the cost has a kink, any price between its two slopes is right. `pick` chooses the prices to try."""
    commitment = {unit["name"]: unit["on"] for unit in schedule["units"]}
    problem = _with_needed_modes_held(problem, schedule, commitment)
    cost, prices, faults = optimum(problem, commitment), stated_prices(problem, schedule), []
    tolerance = TOLERANCE * (1 + any(unit.get("cost_quadratic") for unit in problem["units"]))
    for key in pick(list(prices)):
        below, above = ((optimum(problem, commitment, {key: step}) - cost) / step for step in (-STEP, STEP))
        # Demand that rises from 0 may be shed, which can make the slope above the lesser one.
        if not min(below, above) - tolerance <= prices[key] <= above + tolerance:
            faults.append(f"{key}: priced at {prices[key]:.4f}, but the slopes are {below:.4f} and {above:.4f}")
    return faults


def _with_needed_modes_held(problem, schedule, commitment):
    """If it would pay a store to charge and discharge at once, then what it does is part of the commitment."""
    relaxed = copy.deepcopy(problem)
    for store in relaxed.get("storage", []):
        store["simultaneous"] = True
    if optimum(relaxed, commitment) >= optimum(problem, commitment) - 1e-6:
        return problem
    for store, given, row in zip(relaxed["storage"], problem["storage"], schedule["storage"]):
        if not given.get("simultaneous"):
            store["held_at_0"] = {key: [mw < 1e-6 for mw in row[key]] for key in ("charge_mw", "discharge_mw")}
    return relaxed
