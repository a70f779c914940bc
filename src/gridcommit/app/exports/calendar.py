"""Totals by day and by month, for a horizon too long to read by the period."""

from itertools import groupby
from statistics import fmean

from gridcommit.app.exports.labels import period_times
from gridcommit.app.exports.parts import net_output
from gridcommit.app.exports.sheets import NAME_WIDTH, Sheets
from gridcommit.app.exports.workbook import Row
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule

_FEWEST_DAYS = 7


def add_calendar_sheets(sheets: Sheets, problem: Problem, schedule: Schedule) -> None:
    hours, times = problem.period_minutes / 60, period_times(problem)
    if problem.periods * hours < 24 * _FEWEST_DAYS:
        return
    if times:
        steps = {"by_day": [f"{time:%Y-%m-%d}" for time in times], "by_month": [f"{time:%Y-%m}" for time in times]}
    else:
        steps = {"by_day": [f"day {int(period * hours / 24 + 1e-9) + 1}" for period in range(problem.periods)]}
    energies = [
        *(("system", f"{key}h", getattr(schedule.periods, key)) for key in ("demand_mw", "shortfall_mw", "surplus_mw")),
        *((unit.name, "output_mwh", unit.output_mw) for unit in schedule.units),
        *((plant.name, "output_mwh", plant.output_mw) for plant in schedule.renewables),
        *((store.name, "output_mwh", net_output(store)) for store in schedule.storage),
        *((bid.name, "served_mwh", bid.served_mw) for bid in schedule.bids),
    ]
    for sheet, labels in steps.items():
        runs = {label: list(run) for label, run in groupby(range(problem.periods), labels.__getitem__)}
        spans = [slice(run[0], run[-1] + 1) for run in runs.values()]
        rows: list[Row] = [["system", "mean_price", [fmean(schedule.periods.energy_price[span]) for span in spans]]]
        rows += [[name, what, [sum(mw[span]) * hours for span in spans]] for name, what, mw in energies]
        widths = [NAME_WIDTH, *[14] * (len(runs) + 1)]
        sheets.book.add_sheet(
            sheet, ["name", "quantity", *runs], rows, widths=widths, number_format="#,##0.0", labels=2
        )
