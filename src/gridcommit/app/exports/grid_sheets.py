"""The sheets for stores, bids, reserve products, constraints and the network, each only where there are any."""

from collections import Counter
from statistics import fmean

from gridcommit.app.exports.congestion import Binding, bindings, loading
from gridcommit.app.exports.parts import windowed
from gridcommit.app.exports.sheets import Series, Sheets
from gridcommit.app.exports.workbook import Row
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule

_STORE_SERIES = ("charge_mw", "discharge_mw", "spill_mw", "level_mwh")


def add_grid_sheets(sheets: Sheets, problem: Problem, schedule: Schedule) -> None:
    if schedule.storage:
        series = [((store.name, key), getattr(store, key)) for store in schedule.storage for key in _STORE_SERIES]
        sheets.across("storage", ["store", "quantity"], series)
    if schedule.bids:
        sheets.across("bids", ["bid"], [((bid.name,), bid.served_mw) for bid in schedule.bids])
    if schedule.reserves:
        _add_reserves(sheets, problem, schedule)
    if schedule.constraints:
        _add_constraints(sheets, problem, schedule)
    if schedule.buses:
        _add_buses(sheets, problem, schedule)
    if schedule.lines or schedule.links:
        flows = [((line.name, "line"), line.flow_mw) for line in schedule.lines]
        sheets.across(
            "flows", ["name", "kind"], flows + [((link.name, "link"), link.flow_mw) for link in schedule.links]
        )
    if schedule.lines:
        _add_lines(sheets, problem, schedule)


def _add_reserves(sheets: Sheets, problem: Problem, schedule: Schedule) -> None:
    series: list[Series] = []
    for given, product in zip(problem.reserves, schedule.reserves):
        series.append(((product.name, "requirement_mw", None), problem.expand(given.requirement_mw)))
        series += [((product.name, key, None), getattr(product, key)) for key in ("shortfall_mw", "price")]
        series += [((product.name, "held_mw", holder.name), holder.held_mw) for holder in product.providers]
    sheets.across("reserves", ["product", "quantity", "provider"], series)


def _add_constraints(sheets: Sheets, problem: Problem, schedule: Schedule) -> None:
    rows = (
        [rule.name, period, sheets.time(period), *values]
        for rule, kept in zip(problem.constraints, schedule.constraints)
        for period, *values in zip(
            range(0, problem.periods, rule.window_periods(problem.period_minutes)),
            *(kept.value, windowed(rule.min, len(kept.value)), windowed(rule.max, len(kept.value)), kept.price),
        )
    )
    sheets.down("constraints", ["constraint", "period", "time", "value", "min", "max", "price"], rows, labels=3)


def _add_buses(sheets: Sheets, problem: Problem, schedule: Schedule) -> None:
    hours, keys = problem.period_minutes / 60, ("shortfall_mw", "surplus_mw")
    totals = (
        [
            *(bus.name, given.latitude, given.longitude, fmean(bus.price), min(bus.price), max(bus.price)),
            *(sum(getattr(bus, key) or ()) * hours for key in keys),
        ]
        for given, bus in zip(problem.buses, schedule.buses)
    )
    prices = ["mean_price", "lowest_price", "highest_price"]
    sheets.down("buses", ["bus", "latitude", "longitude", *prices, "shortfall_mwh", "surplus_mwh"], totals)
    sheets.across("bus_prices", ["bus"], [((bus.name,), bus.price) for bus in schedule.buses])
    if missed := [((bus.name, key), mw) for bus in schedule.buses for key in keys if (mw := getattr(bus, key))]:
        sheets.across("bus_imbalance", ["bus", "quantity"], missed)


def _add_lines(sheets: Sheets, problem: Problem, schedule: Schedule) -> None:
    hours, pairs = problem.period_minutes / 60, list(zip(problem.lines, schedule.lines))
    totals: list[Row] = []
    for line, solved in pairs:
        bound = bindings(problem, line, solved)
        peak = max((share for share in loading(problem, line, solved) if share is not None), default=None)
        usual = Counter(each.contingency for each in bound).most_common(1)
        totals.append(
            [
                *(line.name, line.from_bus, line.to_bus, max(map(abs, solved.flow_mw)), peak, len(bound) * hours),
                *(usual[0][0] if usual else None, sum(each.rent for each in bound)),
                sum(solved.overload_mw or ()) * hours,
            ]
        )
    congestion = ["hours_binding", "usual_contingency", "rent", "overload_mwh"]
    sheets.down("lines", ["line", "from_bus", "to_bus", "peak_flow_mw", "peak_loading", *congestion], totals)
    rows = (
        [line.name, each.period, sheets.time(each.period), *each[1:]]
        for line, solved in pairs
        for each in bindings(problem, line, solved)
    )
    sheets.down("binding", ["line", "period", "time", *Binding._fields[1:]], rows, labels=3)
