"""Puts a job together from its tables, and traces a fault in the job back to its cell."""

from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from gridcommit.app.intake.errors import Fault, InputError
from gridcommit.app.intake.limits import Limits
from gridcommit.app.intake.submission import Submission, validate_job
from gridcommit.app.tables.cells.sheet import Sheet, listing
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.roster import Plant
from gridcommit.app.tables.columns.series import Series, aligned, read_series
from gridcommit.app.tables.problem.demand import Demand, is_series_header, read_demand, read_reserve
from gridcommit.app.tables.problem.outages import read_outages
from gridcommit.app.tables.problem.profiles import Fleet
from gridcommit.app.tables.problem.settings import RESERVE_KEYS, overlay, read_settings
from gridcommit.app.tables.problem.units.thermal import read_units

_PROFILE_SHEETS = {"profiles": "max_mw", "availability": "available_mw", "status": "fixed_status"}


def assemble(sheets: Mapping[str, Sheet], fields: Mapping[str, Any], limits: Limits) -> Submission:
    """`sheets` are keyed by their part in the problem; units and demand are always there."""
    warnings = sheets["units"].warnings
    stored, places = read_settings(sheets["settings"]) if "settings" in sheets else ({}, {})
    problem = overlay(stored, fields, warnings)
    job = {key: problem.pop(key) for key in ("name", "tags") if key in problem}
    series = read_series(sheets["demand"], is_series_header, limits)
    _settle_periods(series, problem)
    fleet = Fleet(read_units(sheets["units"], series.timeline, limits), series.timeline)
    if "renewables" in sheets:
        fleet.read_renewables(sheets["renewables"])
    for part, key in _PROFILE_SHEETS.items():
        if part in sheets:
            fleet.read_profiles(sheets[part], key)
    demand = _read_demand_table(series, fleet)
    if "outages" in sheets:
        read_outages(sheets["outages"], fleet.unit_named, series.timeline)
    fleet.check()
    origins = {"demand_mw": demand.column}
    _add_reserve(problem, origins, series, demand, sheets.get("reserve"))
    problem |= {"demand_mw": demand.mw, "units": [unit.keys for unit in fleet.units]}
    if fleet.renewables:
        problem["renewables"] = [plant.keys for plant in fleet.renewables]
    try:
        valid = validate_job(job | {"problem": problem}, limits)
    except InputError as error:
        places = {key: place for key, place in places.items() if key not in fields}
        raise InputError([_located(fault, fleet, origins, places) for fault in error.errors], error.status) from None
    _check_scale(demand, fleet)
    return Submission(valid.job, list(dict.fromkeys(warnings + valid.warnings)))


def _settle_periods(series: Series, problem: dict[str, Any]) -> None:
    timeline, sheet = series.timeline, series.table.sheet
    given = problem.get("period_minutes")
    if given is not None and not 0.01 <= given <= 44_640:
        raise InputError(
            [Fault(f"period_minutes must be from 0.01 to 44,640, but is {given:g}.", "/problem/period_minutes")]
        )
    if given and timeline.period_minutes and abs(given - timeline.period_minutes) > 1e-6:
        sheet.fail(f"its times are {timeline.period_minutes:g} minutes apart, but period_minutes is {given:g}.")
    timeline.period_minutes = given or timeline.period_minutes
    hourly = any(column.title.lower().startswith(("hour", "hr", "stunde")) for column in series.table.columns)
    if timeline.period_minutes:
        problem["period_minutes"] = timeline.period_minutes
    elif len(timeline) != 24 and not hourly:
        sheet.warn(f"no times, so each of the {len(timeline)} periods lasts 60 minutes. Set period_minutes if not.")
    if timeline.times:
        problem.setdefault("start_time", timeline.times[0].isoformat())
    elif "start_time" in problem:
        try:
            start = datetime.fromisoformat(problem["start_time"])
            timeline.times = [start + timedelta(hours=timeline.hours * at) for at in range(len(timeline))]
        except (ValueError, OverflowError):
            pass  # Validation will say what is wrong with it.


def _read_demand_table(series: Series, fleet: Fleet) -> Demand:
    """Beside demand it may hold any plant's series."""
    rest = []
    for column in series.columns:
        name, key = fleet.owner(column.title) or (None, None)
        # A bare unit's name may as well be the region that the unit stands in.
        if name is not None and (key is not None or name not in fleet.unit_named):
            fleet.add(series, column, name, key or "max_mw")
        elif not column.is_blank:
            rest.append(column)
    demand = read_demand(series, rest)
    titles = listing(column.title for column in demand.renewables)
    if demand.renewables and (demand.is_net or fleet.renewables):
        reason = "demand is already net of it" if demand.is_net else "renewables have a table of their own"
        series.table.sheet.warn(f"ignored {titles}, as {reason}.")
    elif demand.renewables:
        series.table.sheet.warn(f"{titles}: read as renewable output that may be curtailed, and not as demand.")
        for column in demand.renewables:
            fleet.add_renewable(series, column)
    return demand


def _add_reserve(
    problem: dict[str, Any], origins: dict[str, Column], series: Series, demand: Demand, sheet: Sheet | None
) -> None:
    if sheet is not None:
        own = aligned(read_series(sheet, is_series_header), series.timeline)
        demand.reserve += [column for column in own.columns if column.has_numbers()]
        series = own
    given = next((key for key in RESERVE_KEYS if key in problem), None)
    if demand.reserve and given:
        demand.reserve[0].fail(f"this column gives the reserve, and so does {given}. Keep one.")
    if demand.reserve:
        problem["reserve_mw"], origins["reserve_mw"] = read_reserve(series, demand), demand.reserve[0]
    elif not given:
        series.table.sheet.warnings.append("No reserve is required. Set reserve_fraction, or add a reserve column.")


def _check_scale(demand: Demand, fleet: Fleet) -> None:
    """Demand far from the fleet's size is most often in other units, or misread."""
    sizes = [plant.keys["max_mw"] for plant in fleet.units + fleet.renewables]
    capacity, peak = sum(max(size) if isinstance(size, list) else size for size in sizes), max(demand.mw)
    if peak > 2 * capacity or 0 < peak < capacity / 50:
        demand.column.sheet.warn(f"peak demand is {peak:,g} MW, and the fleet has {capacity:,g} MW. Check the units.")


def _located(fault: Fault, fleet: Fleet, origins: dict[str, Column], places: dict[str, str]) -> Fault:
    _, _, key, *path = [*fault.pointer.split("/"), "", "", "", ""]
    place = places.get(key)
    if key in origins:
        place = origins[key].where(int(path[0]) if path[0].isdecimal() else None)
    elif key in ("units", "renewables") and path[0].isdecimal():
        place = _place_of(getattr(fleet, key)[int(path[0])], path[1], path[2])
    return Fault(f"{place}: {fault.detail}", fault.pointer) if place else fault


def _place_of(plant: Plant, key: str, period: str) -> str | None:
    column, row = plant.origins.get(key), plant.row
    if row is not None and (column is None or column in row.roster.table.columns):
        return (column or row.roster.name_column).where(row.index)
    column = column or next(iter(plant.origins.values()), None)
    return column.where(int(period) if period.isdecimal() else None) if column else None
