"""One thermal unit, from its row."""

from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.column import tidy
from gridcommit.app.tables.columns.periods.timeline import Timeline
from gridcommit.app.tables.columns.row import Row
from gridcommit.app.tables.problem.series.outages import outage_in_row
from gridcommit.app.tables.problem.units.costs.running import read_running_cost
from gridcommit.app.tables.problem.units.costs.starts import read_start_costs
from gridcommit.app.tables.problem.units.dialects import PYPSA
from gridcommit.app.tables.problem.units.history import read_history
from gridcommit.app.tables.problem.units.limits import RAMPS
from gridcommit.app.tables.spelling.measures import ENERGY_COST, EVENT_COST, HOURS, NUMBER, POWER, RAMP, Quantity, known

# A start-up limit is often called a ramp, and given per hour.
_RUN_END_LIMIT = Quantity("MW", {**POWER.forms, known("MW/h").dimension: ()})
_RUN_END_LIMITS = ("startup_limit_mw", "shutdown_limit_mw", "shutdown_reserve_limit_mw")
_OF_COMMITMENT = ("cost_constant", "hot_start_cost", "shutdown_cost", "min_up_hours", "min_down_hours")


def read_unit(row: Row, timeline: Timeline) -> int:
    """Returns how many such units the row stands for."""
    count = _read_range(row)
    read_running_cost(row)
    read_start_costs(row)
    if row.has("cost_adder"):
        row.put("cost_adder", row.amount("cost_adder", ENERGY_COST))
    if row.has("shutdown_cost"):
        row.put("shutdown_cost", row.amount("shutdown_cost", EVENT_COST))
    for key in ("min_up_hours", "min_down_hours"):
        if row.has(key):
            row.put(key, row.amount(key, HOURS))
        else:
            row.note_if_empty(key, f"{key} is one period")
    read_history(row)
    _read_ramps(row)
    _read_status(row, len(timeline))
    outage_in_row(row, timeline)
    row.put_labels()
    return count


def _read_range(row: Row) -> int:
    if (size := row.amount("max_mw", POWER)) is None:
        row.fail("max_mw", "max_mw is missing.")
    count, size = _cluster(row, size)
    row.part.keys["max_mw"] = row.factors["capacity"] = size
    least = row.amount("min_mw", POWER)
    if least is None and not row.lenient and row.roster.dialect != PYPSA:
        row.fail("min_mw", "min_mw is missing.")
    row.put("min_mw", least or 0.0)
    if row.has("available_mw"):
        row.put("available_mw", row.amount("available_mw", POWER))
    return count


def _cluster(row: Row, size: float) -> tuple[int, float]:
    """How many units a row stands for, and the size of each."""
    if row.has("count"):
        count = row.amount("count", NUMBER) or 0.0
        if count < 0 or not count.is_integer():
            row.fail("count", f"the number of units must be whole, but is {count:g}.")
        if count != 1:
            row.note("the row stands for as many units as its count says, each with the row's figures")
        return int(count), size
    # GenX writes a size of 0 or 1 for a resource that is not committed in units.
    if row.has("unit_size") and not row.lenient and (each := row.amount("unit_size", POWER) or 0) > 1:
        count = max(round(size / each), 1)
        if count > 1:
            row.note("the capacity was split into equal units, of about the size that the row gives")
        return count, tidy(size / count)
    return 1, size


def _read_ramps(row: Row) -> None:
    for key in RAMPS:
        source = key if row.has(key) or "ramp" not in row.roster.columns else "ramp"
        if not row.has(source):
            row.note_if_empty(source, "that ramp has no limit")
            continue
        row.put(key, ramp := row.limit(source, RAMP), source)
        if ramp == 0 and row.part.keys["min_mw"] < row.part.keys["max_mw"]:
            row.note("a ramp limit of 0 holds output still; leave the cell empty for no limit", Gravity.GRAVE)
    if row.has("least_ramp"):  # minpower bounds the change in output from both sides, so this is negative.
        row.put(RAMPS[1], -(row.amount("least_ramp", RAMP) or 0), "least_ramp")
    for key in filter(row.has, _RUN_END_LIMITS):
        row.put(key, row.limit(key, _RUN_END_LIMIT))


def _read_status(row: Row, periods: int) -> None:
    keys = row.part.keys
    for key in filter(row.has, ("must_run", "base_unit")):
        row.put(key, row.flag(key))
    if row.has("fixed_status") and (fixed := row.flag("fixed_status")) is not None:
        keys["fixed_status"] = [fixed] * periods
    committable = row.flag("committable")
    if row.roster.dialect == PYPSA:
        committable = _pypsa_status(row, committable)
    if committable is False:
        row.put("must_run", True, "committable")
        keys["initial_hours"] = max(keys.get("initial_hours", 0), row.roster.period_hours)
        row.note("not committable, so on from the start and in every period")
    if row.has("in_service") and row.flag("in_service") is False:
        row.put("available_mw", 0.0, "in_service")
        row.note("out of service, so available_mw is 0")


def _pypsa_status(row: Row, committable: bool | None) -> bool | None:
    """PyPSA leaves out a column that has only its default: not committable, and on for the period before."""
    keys = row.part.keys
    if committable:
        if "initial_hours" not in keys and not row.has("hours_on"):
            keys["initial_hours"] = row.roster.period_hours
        return True
    if unused := [key for key in _OF_COMMITMENT if keys.get(key)]:
        row.note("PyPSA uses start, stop and stand-by costs and minimum times only where committable is true, so they "
                 "were left out", Gravity.GRAVE)  # fmt: skip
        for key in unused:
            del keys[key]
    return False if keys["min_mw"] else committable
