"""A schedule as a workbook: summary, commitment, dispatch, reserve, prices, units, final state and the grid."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from gridcommit.app.exports.calendar import add_calendar_sheets
from gridcommit.app.exports.cells import MOST_COLUMNS
from gridcommit.app.exports.grid_sheets import add_grid_sheets
from gridcommit.app.exports.labels import tag_keys
from gridcommit.app.exports.parts import net_output
from gridcommit.app.exports.sheets import AMOUNT, NAME_WIDTH, Sheets
from gridcommit.app.exports.workbook import Value
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule


def schedule_xlsx(problem: Problem, schedule: Schedule, name: str | None) -> bytes:
    sheets, units = Sheets(problem), schedule.units
    book = sheets.book
    book.add_sheet("summary", ["item", "value"], _summary(problem, schedule, name), widths=[NAME_WIDTH, 26])

    running = {"type": "cell", "criteria": "==", "value": 1, "format": book.style(bg_color="#9CCBEB")}
    statuses = [((unit.name,), list(map(int, unit.on))) for unit in units]
    for sheet in sheets.across("commitment", ["unit"], statuses, "General"):
        sheet.conditional_format(1, 1, max(len(units), 1), min(problem.periods, MOST_COLUMNS - 1), running)
    outputs = [
        *(((unit.name,), unit.output_mw) for unit in units),
        *(((plant.name,), plant.output_mw) for plant in schedule.renewables),
        *(((store.name,), net_output(store)) for store in schedule.storage),
    ]
    sheets.across("dispatch", ["unit"], outputs)
    sheets.across("reserve", ["unit"], [((unit.name,), unit.reserve_mw) for unit in units])

    columns = schedule.periods.model_dump()
    columns = {key: columns.pop(key) for key in ("energy_price", "reserve_price")} | columns
    rows = ([at, sheets.time(at), *values] for at, values in enumerate(zip(*columns.values())))
    book.add_sheet("prices", ["period", "time", *columns], rows, widths=[8, 17], number_format=AMOUNT, labels=2)

    tags = tag_keys([*units, *schedule.renewables])[:100]
    header = ["unit", "fuel", "energy_mwh", "hours_on", "starts", "cost", *(f"tag:{key}" for key in tags)]
    book.add_sheet("units", header, _totals(problem, schedule, tags), widths=[NAME_WIDTH, 12, 14, 10, 8, 16])
    states = ((state.name, state.initial_hours, state.initial_mw) for state in schedule.final_state)
    book.add_sheet("final_state", ["name", "initial_hours", "initial_mw"], states, widths=[NAME_WIDTH])
    add_grid_sheets(sheets, problem, schedule)
    add_calendar_sheets(sheets, problem, schedule)
    return book.close()


def _summary(problem: Problem, schedule: Schedule, name: str | None) -> Iterator[tuple[str, Value]]:
    hours, periods = problem.period_minutes / 60, schedule.periods
    yield "name", name
    yield "total_cost", schedule.total_cost
    yield from ((f"cost: {part}", cost) for part, cost in schedule.costs)
    yield "lower_bound", schedule.lower_bound
    yield "gap", schedule.gap
    yield "stop_reason", schedule.stop_reason
    yield "units", len(schedule.units)
    yield "renewables", len(schedule.renewables)
    yield "periods", len(periods.demand_mw)
    yield "period_minutes", problem.period_minutes
    yield "start_time", problem.start_time
    yield "demand_mwh", sum(periods.demand_mw) * hours
    yield "shortfall_mwh", sum(periods.shortfall_mw) * hours
    yield "surplus_mwh", sum(periods.surplus_mw) * hours
    yield "reserve_shortfall_mwh", sum(periods.reserve_shortfall_mw) * hours
    if schedule.lines:
        yield "overload_mwh", sum(sum(line.overload_mw or ()) for line in schedule.lines) * hours


def _totals(problem: Problem, schedule: Schedule, tags: list[str]) -> Iterator[Sequence[Value]]:
    hours = problem.period_minutes / 60
    for given, unit in zip(problem.units, schedule.units):
        starts = sum(on and not before for before, on in pairwise([(given.initial_hours or -1) > 0, *unit.on]))
        totals = (round(sum(unit.output_mw) * hours, 3), sum(unit.on) * hours, starts, round(unit.cost, 2))
        yield [unit.name, unit.fuel, *totals, *((unit.tags or {}).get(key) for key in tags)]
