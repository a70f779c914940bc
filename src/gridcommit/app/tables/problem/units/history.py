"""A unit's state before the first period: signed hours, on or off, or hours on and hours off."""

from gridcommit.app.tables.columns.roster import Roster
from gridcommit.app.tables.columns.row import Row
from gridcommit.app.tables.spelling.measures import HOURS, POWER
from gridcommit.app.tables.spelling.numbers import flag, spelled

_LONG_ON_HOURS = 8760.0


def settle_history(roster: Roster) -> None:
    """A column called status holds signed hours in papers, and on or off elsewhere."""
    status = roster.columns.get("status")
    if status is None or any(key in roster for key in ("initial_hours", "hours_on", "hours_off")):
        return
    if status.measure or any(spelled(cell.value) and flag(cell.text) is None for cell in status.cells):
        roster.columns["initial_hours"] = roster.columns.pop("status")
        if status.measure is None:
            status.warn("was read as initial_hours: hours on (+) or off (-) before the first period.")


def read_history(row: Row) -> None:
    output = row.amount("initial_mw", POWER)
    hours, running = _hours(row), _running(row)
    if hours is not None and running is not None:
        if running and hours < 0:
            row.fail("status", f"the unit is on, but its hours, {hours:g}, say that it is off.")
        hours = abs(hours) if running else -abs(hours)
    elif hours is None and (running or (running is None and output)):
        hours = max(_LONG_ON_HOURS, row.part.keys.get("min_up_hours", 0))
        row.note("on at the start with no hours given, so taken as on for long enough to be free to stop")
    row.put("initial_hours", hours)
    row.put("initial_mw", output)


def _running(row: Row) -> bool | None:
    return False if row.text("status") == "-1" else row.flag("status")


def _hours(row: Row) -> float | None:
    if row.has("initial_hours"):
        return row.amount("initial_hours", HOURS)
    on, off = row.amount("hours_on", HOURS), row.amount("hours_off", HOURS)
    if on and off:
        row.fail("hours_off", f"the unit cannot have been both on for {on:g} h and off for {off:g} h. Make one 0.")
    return on or (-abs(off) if off else None)
