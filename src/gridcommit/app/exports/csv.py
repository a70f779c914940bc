"""A schedule as tidy CSV: a row for each unit and period."""

import csv
import io

from gridcommit.app.exports.labels import period_times, tag_keys
from gridcommit.schema.problem import Problem
from gridcommit.schema.results import RenewableSchedule, UnitSchedule
from gridcommit.schema.solution import Schedule

_HEADER = ("unit", "period", "time", "on", "output_mw", "reserve_mw", "kind", "fuel")
# Each tag is a column in every row, so a fleet whose tags are all different would square the file's size.
_MOST_TAG_COLUMNS = 20


def schedule_csv(problem: Problem, schedule: Schedule) -> bytes:
    starts = period_times(problem)
    times = [start.isoformat() for start in starts] if starts else [""] * problem.periods
    tags = tag_keys(schedule)[:_MOST_TAG_COLUMNS]
    out = io.StringIO()
    writer = csv.writer(out)
    writer.writerow([*_HEADER, *(f"tag:{key}" for key in tags)])
    for unit in schedule.units:
        name, labels = _inert(unit.name), _labels("thermal", unit, tags)
        for period, (time, on, mw, reserve) in enumerate(zip(times, unit.on, unit.output_mw, unit.reserve_mw)):
            writer.writerow([name, period, time, int(on), _rounded(mw), _rounded(reserve), *labels])
    for plant in schedule.renewables:
        name, labels = _inert(plant.name), _labels("renewable", plant, tags)
        for period, (time, mw) in enumerate(zip(times, plant.output_mw)):
            writer.writerow([name, period, time, int(mw > 0), _rounded(mw), 0.0, *labels])
    text = out.getvalue()
    # Excel reads UTF-8 only behind a byte-order mark, which trips other readers: so only where it is needed.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _labels(kind: str, plant: UnitSchedule | RenewableSchedule, tags: list[str]) -> list[str]:
    return [kind, _inert(plant.fuel or ""), *(_inert((plant.tags or {}).get(key, "")) for key in tags)]


def _inert(text: str) -> str:
    """Text that a spreadsheet will not run as a formula."""
    return f"'{text}" if text.startswith(("\t", "\r")) or text.lstrip().startswith(("=", "+", "-", "@")) else text


def _rounded(mw: float) -> float:
    return round(mw, 9) + 0.0  # Adding zero turns -0.0 into 0.0.
