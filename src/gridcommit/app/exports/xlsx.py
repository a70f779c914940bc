"""A schedule as a workbook: summary, commitment, dispatch, reserve, prices, units and final state."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from gridcommit.app.exports.labels import period_times, tag_keys
from gridcommit.app.exports.workbook import Value, Workbook
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule

_NAME_WIDTH = 24
_AMOUNT = "#,##0.00"


def schedule_xlsx(problem: Problem, schedule: Schedule, name: str | None) -> bytes:
    book, units = Workbook(), schedule.units
    book.add_sheet("summary", ["item", "value"], _summary(problem, schedule, name), widths=[_NAME_WIDTH, 26])

    times = period_times(problem)
    periods = [f"{time:%Y-%m-%d %H:%M}" for time in times] if times else list(map(str, range(problem.periods)))
    header, widths = ["unit", *periods], [_NAME_WIDTH, *[16 if times else 9] * len(periods)]
    statuses: Iterator[list[Value]] = ([unit.name, *map(int, unit.on)] for unit in units)
    sheet = book.add_sheet(
        "commitment", header, statuses, widths=widths if times else [_NAME_WIDTH, *[4] * len(periods)]
    )
    running = {"type": "cell", "criteria": "==", "value": 1, "format": book.style(bg_color="#9CCBEB")}
    sheet.conditional_format(1, 1, len(units), len(periods), running)

    outputs = [(unit.name, unit.output_mw) for unit in units] + [(p.name, p.output_mw) for p in schedule.renewables]
    reserves = [(unit.name, unit.reserve_mw) for unit in units]
    for title, series in (("dispatch", outputs), ("reserve", reserves)):
        book.add_sheet(title, header, ([label, *mw] for label, mw in series), widths=widths, number_format=_AMOUNT)

    columns = schedule.periods.model_dump()
    columns = {key: columns.pop(key) for key in ("energy_price", "reserve_price")} | columns
    rows = ([at, times[at] if times else None, *values] for at, values in enumerate(zip(*columns.values())))
    book.add_sheet("prices", ["period", "time", *columns], rows, widths=[8, 17], number_format=_AMOUNT, labels=2)

    tags = tag_keys(schedule)[:100]
    header = ["unit", "fuel", "energy_mwh", "hours_on", "starts", "cost", *(f"tag:{key}" for key in tags)]
    book.add_sheet("units", header, _totals(problem, schedule, tags), widths=[_NAME_WIDTH, 12, 14, 10, 8, 16])
    states = ((state.name, state.initial_hours, state.initial_mw) for state in schedule.final_state)
    book.add_sheet("final_state", ["name", "initial_hours", "initial_mw"], states, widths=[_NAME_WIDTH])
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


def _totals(problem: Problem, schedule: Schedule, tags: list[str]) -> Iterator[Sequence[Value]]:
    hours = problem.period_minutes / 60
    for given, unit in zip(problem.units, schedule.units):
        starts = sum(on and not before for before, on in pairwise([(given.initial_hours or -1) > 0, *unit.on]))
        totals = (round(sum(unit.output_mw) * hours, 3), sum(unit.on) * hours, starts, round(unit.cost, 2))
        yield [unit.name, unit.fuel, *totals, *((unit.tags or {}).get(key) for key in tags)]
