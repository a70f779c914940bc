"""The problem's periods, from the times of demand, the settings or an earlier problem."""

from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

from gridcommit.app.intake.errors import Fault, InputError
from gridcommit.app.tables.columns.periods.series import Series
from gridcommit.app.tables.columns.periods.timeline import Timeline


def settle_periods(series: Series | None, problem: dict[str, Any], base: Mapping[str, Any]) -> Timeline:
    """Also gives `problem` the length of a period and the start, where the times tell them."""
    given = problem.get("period_minutes")
    if given is not None and not 0.01 <= given <= 44_640:
        detail = f"period_minutes must be from 0.01 to 44,640, but is {given:g}."
        raise InputError([Fault(detail, "/problem/period_minutes")])
    timeline = series.timeline if series else Timeline(_periods(base))
    if series and given and timeline.period_minutes and abs(given - timeline.period_minutes) > 1e-6:
        series.table.sheet.fail(
            f"its times are {timeline.period_minutes:g} minutes apart, but period_minutes is {given:g}."
        )
    timeline.period_minutes = given or timeline.period_minutes or base.get("period_minutes")
    if timeline.period_minutes:
        problem["period_minutes"] = timeline.period_minutes
    elif series and not base and len(timeline) != 24 and not _counts_hours(series):
        advice = "Set period_minutes if not."
        series.table.sheet.warn(f"no times, so each of the {len(timeline)} periods lasts 60 minutes. {advice}")
    if timeline.times:
        problem.setdefault("start_time", timeline.times[0].isoformat())
    elif start := problem.get("start_time", base.get("start_time")):
        with suppress(ValueError, OverflowError):  # Validation will say what is wrong with it.
            first = datetime.fromisoformat(start)
            timeline.times = [first + timedelta(hours=timeline.hours * at) for at in range(len(timeline))]
    return timeline


def _periods(base: Mapping[str, Any]) -> int:
    demands = (base.get("demand_mw"), *(bus.get("demand_mw") for bus in base.get("buses", ())))
    return next(len(demand) for demand in demands if isinstance(demand, list))


def _counts_hours(series: Series) -> bool:
    return any(column.title.lower().startswith(("hour", "hr", "stunde")) for column in series.table.columns)
