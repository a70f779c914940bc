"""The units table."""

from copy import deepcopy

from gridcommit.app.intake.limits import Limits
from gridcommit.app.tables.cells.sheet import Sheet, listing
from gridcommit.app.tables.columns.roster import Plant, Roster, Row, find_roster
from gridcommit.app.tables.columns.timeline import Timeline
from gridcommit.app.tables.problem.outages import outage_in_row
from gridcommit.app.tables.problem.units.costs import read_running_cost, settle_costs
from gridcommit.app.tables.problem.units.curves import settle_curves
from gridcommit.app.tables.problem.units.dialects import settle_dialect
from gridcommit.app.tables.problem.units.history import read_history, settle_history
from gridcommit.app.tables.problem.units.starts import read_start_costs, settle_starts
from gridcommit.app.tables.spelling.measures import EVENT_COST, HOURS, NUMBER, POWER, RAMP, Quantity, known
from gridcommit.app.tables.spelling.numbers import flag, is_empty

_NO_LIMIT = ("inf", "+inf", "infinity", "∞", "unlimited", "no limit")
_RAMPS = ("ramp_up_mw_per_hour", "ramp_down_mw_per_hour")
# A start-up limit is often called a ramp, and given per hour.
_RUN_END_LIMIT = Quantity("MW", {**POWER.forms, known("MW/h").dimension: ()})


def read_units(sheet: Sheet, timeline: Timeline, limits: Limits) -> list[Plant]:
    roster = Roster(find_roster(sheet), timeline.hours)
    limits.check_size(len(roster.names), len(timeline))
    settle_dialect(roster)
    _settle_limits(roster)
    for settle in (settle_curves, settle_costs, settle_starts, settle_history):
        settle(roster)
    units = roster.plants(lambda row: _read_unit(row, timeline))
    counts = [_count(unit) for unit in units]
    limits.check_size(sum(counts), len(timeline))
    roster.report()
    return [copy for unit, count in zip(units, counts) for copy in _copies(unit, count)]


def read_labels(row: Row) -> None:
    source = "fuel" if "fuel" in row.roster else "technology"
    row.put("fuel", row.text(source), source)
    tags = {key[4:]: text for key in row.roster.columns if key.startswith("tag ") and (text := row.text(key))}
    row.put("tags", tags or None)


def _settle_limits(roster: Roster) -> None:
    columns = roster.columns
    if "capacity" in roster and (unit := columns["max_mw"].measure) and unit.dimension.share:
        columns["available_mw"], columns["max_mw"] = columns["max_mw"], columns.pop("capacity")
    for key, example in (("max_mw", "Pmax or Capacity"), ("min_mw", "Pmin or Min stable level")):
        if key not in roster and not (key == "min_mw" and roster.min_optional):
            titles = listing((column.title for column in roster.table.columns if column.title), 12) or "no headers"
            roster.sheet.fail(f"there is no column for {key} (such as {example}); the table has {titles}.")
    if (available := columns.get("available_mw")) and available.measure is None:
        if "in_service" not in roster and all(is_empty(c) or flag(c.text) is not None for c in available.cells):
            columns["in_service"] = columns.pop("available_mw")
        elif 0 < max(available.bare_numbers(), default=0) <= 1:
            available.measure = known("pu")
            available.warn("was read as a share of max_mw that caps output in every period.")
        elif available.bare_numbers():
            available.warn("has no unit, and was read as MW.")
    for column in filter(None, map(columns.get, ("min_mw", "available_mw"))):
        if column.measure == known("%") and 0 < max(column.bare_numbers(), default=0) <= 1:
            column.fail("the header says %, but no value is above 1. Write 40 for 40%, or head the column (pu).")
    for column in filter(None, map(columns.get, ("ramp", *_RAMPS))):
        if column.measure is None and column.bare_numbers():
            column.warn("has no unit, and was read as MW per hour.")
        elif column.measure and not column.measure.dimension.time and roster.period_hours != 1:
            column.warn("was read as a change from one period to the next.")
    if both := columns.pop("min_up_and_down", None):
        columns |= {key: both for key in ("min_up_hours", "min_down_hours") if key not in roster}
    for column in filter(None, map(columns.get, ("start_cost", "shutdown_cost"))):
        if column.measure is None and column.title.lower() in ("su", "sd"):
            column.fail(f"this is a cost in some papers and a limit in others. Head it {column.title} ($) or (MW).")
    if missing := [key for key in ("min_up_hours", "min_down_hours") if not roster.gives(key)]:
        roster.sheet.warn(f"no column for {' or '.join(missing)}, so that is one period.")


def _read_unit(row: Row, timeline: Timeline) -> None:
    _read_range(row)
    read_running_cost(row)
    read_start_costs(row)
    row.put("shutdown_cost", row.amount("shutdown_cost", EVENT_COST))
    for key in ("min_up_hours", "min_down_hours"):
        row.put(key, row.amount(key, HOURS))
        row.note_if_empty(key, f"{key} is one period")
    read_history(row)
    _read_ramps(row)
    _read_status(row, len(timeline))
    outage_in_row(row, timeline)
    read_labels(row)


def _read_range(row: Row) -> None:
    for key in ("max_mw", "min_mw"):
        amount = row.amount(key, POWER)
        if amount is None and not (key == "min_mw" and row.roster.min_optional):
            row.fail(key, f"{key} is missing.")
        row.put(key, amount or 0.0)
        row.factors["capacity"] = row.plant.keys["max_mw"]
    row.put("available_mw", row.amount("available_mw", POWER))


def _read_ramps(row: Row) -> None:
    for key in _RAMPS:
        source = key if row.has(key) or "ramp" not in row.roster else "ramp"
        row.put(key, ramp := _limit(row, source, RAMP), source)
        row.note_if_empty(source, "that ramp has no limit")
        if ramp == 0 and row.plant.keys["min_mw"] < row.plant.keys["max_mw"]:
            row.note("a ramp limit of 0 holds output still; leave the cell empty for no limit")
    for key in ("startup_limit_mw", "shutdown_limit_mw"):
        row.put(key, _limit(row, key, _RUN_END_LIMIT))


def _limit(row: Row, key: str, quantity: Quantity) -> float | None:
    return None if (row.text(key) or "").lower() in _NO_LIMIT else row.amount(key, quantity)


def _read_status(row: Row, periods: int) -> None:
    row.put("must_run", row.flag("must_run"))
    row.put("base_unit", row.flag("base_unit"))
    if (fixed := row.flag("fixed_status")) is not None:
        row.plant.keys["fixed_status"] = [fixed] * periods
    if row.flag("committable") is False:
        row.put("must_run", True, "committable")
        row.plant.keys["initial_hours"] = max(row.plant.keys.get("initial_hours", 0), row.roster.period_hours)
        row.note("not committable, so on from the start and in every period")
    if row.flag("in_service") is False:
        row.put("available_mw", 0.0, "in_service")
        row.note("out of service, so available_mw is 0")


def _count(unit: Plant) -> int:
    assert unit.row is not None
    count = unit.row.amount("count", NUMBER)
    if count is not None and (count < 0 or not count.is_integer()):
        unit.row.fail("count", f"the number of units must be whole, but is {count:g}.")
    if count not in (None, 1):
        unit.row.note("the row stands for as many units as its count says, each with the row's figures")
    return 1 if count is None else int(count)


def _copies(unit: Plant, count: int) -> list[Plant]:
    if count == 1:
        return [unit]
    names = (f"{unit.keys['name']}-{number + 1}" for number in range(count))
    return [Plant(deepcopy(unit.keys) | {"name": name}, unit.row, dict(unit.origins)) for name in names]
