"""Decides what the columns of a unit's limits mean, before any row is read."""

import math
from statistics import median

from gridcommit.app.tables.cells.sheet import listing, quote
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.roster import Roster
from gridcommit.app.tables.problem.units.dialects import PYPSA
from gridcommit.app.tables.spelling.headers import squash
from gridcommit.app.tables.spelling.measures import known
from gridcommit.app.tables.spelling.numbers import flag, is_empty

RAMPS = ("ramp_up_mw_per_hour", "ramp_down_mw_per_hour")
# Among units of this size, a column that never exceeds 1 is hardly in MW.
_LARGE_MW = 10
# Few units take more than ten hours to ramp through their range, so a smaller share may be of a minute.
_SLOWEST_RAMP = 0.1


def settle_capacity(roster: Roster) -> None:
    columns = roster.columns
    if "capacity" in roster and ("max_mw" not in roster or columns["capacity"].chosen > columns["max_mw"].chosen):
        roster.ignored += [columns["max_mw"]] if "max_mw" in roster else []
        columns["max_mw"] = columns.pop("capacity")
    if "capacity" in roster and (unit := columns["max_mw"].measure) and unit.dimension.share:
        columns["available_mw"], columns["max_mw"] = columns["max_mw"], columns.pop("capacity")
    elif (
        "capacity" in roster and not (most := columns["max_mw"]).chosen and most.measure == columns["capacity"].measure
    ):
        size = columns["capacity"]
        if max(most.bare_numbers(), default=0) > 2 * max(size.bare_numbers(), default=math.inf):
            most.fail(f"this is far above {quote(size.header)}, and may be a limit on what can be built. Add "
                      f"{size.flag_for('max_mw')} or {most.flag_for('max_mw')}.")  # fmt: skip


def settle_limits(roster: Roster) -> None:
    columns = roster.columns
    settle_capacity(roster)
    if "min_share" in roster and "min_mw" not in roster:
        columns["min_mw"] = share = columns.pop("min_share")
        share.measure = share.measure or known("%" if max(share.bare_numbers(), default=0) > 1 else "pu")
    for key, example in (("max_mw", "Pmax or Capacity"), ("min_mw", "Pmin or Min stable level")):
        if key not in roster and not (key == "min_mw" and roster.dialect == PYPSA):
            titles = listing((column.header for column in roster.table.columns if column.header), 12) or "no headers"
            advice = f'Choose one with --column "HEADER={key}".'
            roster.sheet.fail(f"there is no column for {key} (such as {example}); the table has {titles}. {advice}")
    _settle_availability(roster)
    for column in filter(None, map(columns.get, ("min_mw", "available_mw"))):
        if column.measure == known("%") and _within_one(column):
            advice = f"Write 40 for 40%, or add {column.flag_for(_key(roster, column) + ' (pu)')}."
            column.fail(f"the header says %, but no value is above 1. {advice}")
    _settle_shares(roster)
    for column in filter(None, map(columns.get, ("ramp", *RAMPS))):
        if column.measure is None and column.bare_numbers():
            slow = 0 < 24 * median(column.bare_numbers()) < median(columns["max_mw"].bare_numbers() or [0])
            advice = (
                f" That is very slow: if it is per minute, add {column.flag_for(_key(roster, column) + ' (MW/min)')}."
            )
            column.warn(
                f"has no unit, and was read as MW per hour.{advice * slow}", Gravity.GRAVE if slow else Gravity.GUESS
            )
        elif column.measure and not column.measure.dimension.time and roster.period_hours != 1:
            column.warn("was read as a change from one period to the next.")
    if both := columns.pop("min_up_and_down", None):
        columns |= {key: both for key in ("min_up_hours", "min_down_hours") if key not in roster}
    for key in ("start_cost", "shutdown_cost"):
        if (vague := columns.get(key)) and vague.measure is None and vague.title.lower() in ("su", "sd"):
            advice = f"Add {vague.flag_for(key)} or {vague.flag_for(vague.title + ' (MW)')}."
            vague.fail(f"this is a cost in some papers and a limit in others. {advice}")
    if missing := [key for key in ("min_up_hours", "min_down_hours") if not roster.gives(key)]:
        roster.sheet.warn(f"no column for {' or '.join(missing)}, so that is one period.")


def _settle_availability(roster: Roster) -> None:
    if (available := roster.columns.get("available_mw")) and available.measure is None:
        if "in_service" not in roster and all(is_empty(c) or flag(c.text) is not None for c in available.cells):
            roster.columns["in_service"] = roster.columns.pop("available_mw")
        elif _within_one(available):
            available.measure = known("pu")
            available.warn("was read as a share of max_mw that caps output in every period.")
        elif available.bare_numbers():
            available.warn("has no unit, and was read as MW.")


def _settle_shares(roster: Roster) -> None:
    """Limits without a unit that never exceed 1."""
    size = roster.columns["max_mw"]
    scale = size.measure or roster.table.power
    if (scale and scale.scale != 1) or median(size.bare_numbers() or [0]) < _LARGE_MW:
        return
    for key in ("min_mw", "startup_limit_mw", "shutdown_limit_mw", "ramp", *RAMPS):
        column, is_ramp = roster.columns.get(key), key.startswith("ramp")
        if column is None or "mw" in squash(column.title) or not _within_one(column):
            continue
        if column.measure and (column.chosen or column.measure not in (known("%"), known("%/h"))):
            continue
        values, per = [value for value in column.bare_numbers() if value], "/h" * is_ramp
        share, plain = (column.flag_for(f"{key} ({unit}{per})") for unit in ("pu", "MW"))
        if is_ramp and min(values) >= _SLOWEST_RAMP:
            column.measure = known("pu/h")
            column.warn(f"never exceeds 1, and was read as a share of max_mw in an hour. If it is not, give its "
                        f"unit, as in {plain}.", Gravity.GRAVE)  # fmt: skip
        elif is_ramp or (min(values) < 1 and max(values) > 0.1):  # A minimum of 0.1 or 1 only keeps a unit off 0.
            minutes = f", {column.flag_for(f'{key} (pu/min)')}" * is_ramp
            column.fail(f"no value is above 1, so this may be a share of max_mw. Add {share}{minutes} or {plain}.")


def _within_one(column: Column) -> bool:
    return 0 < max(column.bare_numbers(), default=0) <= 1


def _key(roster: Roster, column: Column) -> str:
    return next(key for key, each in roster.columns.items() if each is column)
