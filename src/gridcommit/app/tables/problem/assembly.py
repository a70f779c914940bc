"""Puts a job together from its tables, and traces a fault in the job back to its cell."""

from collections.abc import Mapping
from typing import Any

from gridcommit.app.intake.errors import Fault, InputError
from gridcommit.app.intake.limits import Limits
from gridcommit.app.intake.submission import Submission, validate_job
from gridcommit.app.tables.cells.warnings import Gravity, Warnings
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.periods.series import Series, aligned, read_series
from gridcommit.app.tables.problem.demand.buses import share_demand
from gridcommit.app.tables.problem.demand.periods import settle_periods
from gridcommit.app.tables.problem.demand.roles import is_series_header
from gridcommit.app.tables.problem.demand.table import Demand, read_demand, read_reserve
from gridcommit.app.tables.problem.lists.fleet import Sheets, lists_plants, read_lists
from gridcommit.app.tables.problem.lists.rules import read_contingencies
from gridcommit.app.tables.problem.parts import LISTS, Parts
from gridcommit.app.tables.problem.series.outages import read_outages
from gridcommit.app.tables.problem.series.profiles import Profiles
from gridcommit.app.tables.problem.series.rows import read_series_rows
from gridcommit.app.tables.problem.settings import RESERVE_KEYS, Fields, overlay, read_settings
from gridcommit.schema.problem import Problem

_PROFILES = {"renewables": "max_mw", "profiles": "max_mw", "availability": "available_mw", "status": "fixed_status"}


def assemble(sheets: Sheets, fields: Fields, base: Mapping[str, Any], limits: Limits, told: Warnings) -> Submission:
    """`base` is an earlier problem, or empty. Each table replaces that part of it."""
    stored, places = read_settings(sheets["settings"][0]) if "settings" in sheets else ({}, {})
    problem = overlay(stored, fields.settings, told)
    job = {key: problem.pop(key) for key in ("name", "tags") if key in problem}
    series = read_series(sheets["demand"][0], is_series_header, limits) if "demand" in sheets else None
    parts = Parts(settle_periods(series, problem, base), base, limits)
    profiles = Profiles(parts, parts.named["renewables"])
    read_lists(sheets, parts, fields.fuel_prices)
    for table, key in _PROFILES.items():
        for sheet in sheets.get(table, ()):
            if table != "renewables" or not lists_plants(sheet):
                profiles.read(sheet, key)
    demand = read_demand(series, profiles) if series else None
    if demand is None and "demand_mw" in base:
        share_demand(parts.lists["buses"])
    for sheet in sheets.get("series", ()):
        read_series_rows(sheet, parts)
    profiles.check()
    for sheet in sheets.get("outages", ()):
        read_outages(sheet, parts.named["units"], parts.named["renewables"], parts.timeline)
    problem |= {"demand_mw": demand.mw if demand else base.get("demand_mw")}
    origins = {"demand_mw": demand.column} if demand else {}
    origins |= _add_reserve(problem, parts, series, demand, sheets)
    _add_contingencies(problem, parts, sheets)
    earlier = {key: value for key, value in base.items() if key not in LISTS}
    problem = overlay(earlier, problem, None) | parts.as_given()
    try:
        valid = validate_job(job | {"problem": problem}, limits)
    except InputError as error:
        places = {key: place for key, place in places.items() if key not in fields.settings}
        raise InputError([_located(fault, parts, origins, places) for fault in error.errors], error.status) from None
    parts.release()
    if demand and not base:
        _question(valid.job.problem, demand.column)
    for warning in valid.warnings:
        told.add(warning)
    return Submission(valid.job, told.ranked())


def _add_reserve(
    problem: dict[str, Any], parts: Parts, series: Series | None, demand: Demand | None, sheets: Sheets
) -> dict[str, Column]:
    columns = list(demand.reserve) if demand else []
    for sheet in sheets.get("reserve", ()):
        series = aligned(read_series(sheet, is_series_header, ends=parts.timeline.ends), parts.timeline)
        columns += [column for column in series.columns if column.has_numbers()]
    if series is None or not columns:
        return {}
    if given := next((key for key in RESERVE_KEYS if key in problem), None):
        columns[0].fail(
            f"this column gives the reserve, and so does {given}. Keep one: {columns[0].flag_for('ignore')}."
        )
    loads = (bus.keys.get("demand_mw", 0) for bus in parts.lists["buses"])
    each = (load if isinstance(load, list) else [load] * len(parts.timeline) for load in loads)
    problem["reserve_mw"] = read_reserve(series, columns, problem["demand_mw"] or list(map(sum, zip(*each))))
    return {"reserve_mw": columns[0]}


def _add_contingencies(problem: dict[str, Any], parts: Parts, sheets: Sheets) -> None:
    """The setting wins over a table of them, or marks among the lines."""
    listed = [read_contingencies(sheet) for sheet in sheets.get("contingencies", ())]
    listed.append([line.name for line in parts.lists["lines"] if line.row and line.row.flag("contingency")])
    if any(listed):
        names = dict.fromkeys(name for names in listed for name in names)
        problem.setdefault("contingencies", "all" if "all" in listed else list(names))


def _question(problem: Problem, demand: Column) -> None:
    if problem.reserve_mw is None and problem.reserve_fraction is None and not problem.reserves:
        demand.sheet.warnings.add("No reserve is required. Set reserve_fraction, or add a reserve column.")
    # Demand far from the fleet's size is most often in other units, or misread.
    sizes = [plant.max_mw for plant in problem.units] + [max(problem.expand(p.max_mw)) for p in problem.renewables]
    capacity = sum(sizes) + sum(max(problem.expand(store.discharge_mw)) for store in problem.storage)
    peak = max(problem.total_demand())
    if peak > 2 * capacity or 0 < peak < capacity / 50:
        text = f"peak demand is {peak:,g} MW, and the fleet has {capacity:,g} MW. Check the units."
        demand.sheet.warn(text, Gravity.GRAVE)


def _located(fault: Fault, parts: Parts, origins: dict[str, Column], places: dict[str, str]) -> Fault:
    _, _, key, *path = [*fault.pointer.split("/"), "", "", "", ""]
    place = places.get(key)
    if key in origins:
        place = origins[key].where(int(path[0]) if path[0].isdecimal() else None)
    elif key in LISTS and path[0].isdecimal():
        place = parts.lists[key][int(path[0])].where(path[1], int(path[2]) if path[2].isdecimal() else None)
    return Fault(f"{place}: {fault.detail}", fault.pointer) if place else fault
