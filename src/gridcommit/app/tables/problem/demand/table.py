"""The demand table, which may also hold reserve, renewables and any part's series."""

import math
from dataclasses import dataclass

from gridcommit.app.tables.cells.sheet import listing, quote
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.column import Column, tidy
from gridcommit.app.tables.columns.periods.series import Series, amounts, settle_unit
from gridcommit.app.tables.problem.demand.buses import share_demand, spread_demand
from gridcommit.app.tables.problem.demand.choice import choose_demand
from gridcommit.app.tables.problem.demand.roles import role
from gridcommit.app.tables.problem.series.owners import owners
from gridcommit.app.tables.problem.series.profiles import Profiles
from gridcommit.app.tables.spelling.headers import words
from gridcommit.app.tables.spelling.measures import known


@dataclass
class Demand:
    mw: list[float] | None
    """None where the buses have their own."""
    column: Column
    reserve: list[Column]


def read_demand(series: Series, profiles: Profiles) -> Demand:
    sheet, buses = series.table.sheet, profiles.parts.lists["buses"]
    had_renewables = bool(profiles.parts.lists["renewables"])
    columns = [column for column in series.columns if not column.is_blank]
    used = spread_demand(series, columns, buses) if buses else []
    taken = set(used)
    columns = [column for column in columns if column not in taken]
    roles = {column: role(column) for column in columns if not _give_to_owner(series, column, profiles)}
    mw = None
    if not used:
        used = choose_demand(series, roles)
        each = [amounts(series, column) for column in used]
        mw = each[0] if len(each) == 1 else [tidy(math.fsum(values)) for values in zip(*each)]
        share_demand(buses)
        if buses and len(used) > 1:
            text = "no bus or area is named as its columns are, so all buses share their sum."
            sheet.warn(f"{text} To place one, add {used[0].flag_for('NAME')}.", Gravity.GRAVE)
    taken = set(used)
    unused = [c for c, kind in roles.items() if c not in taken and kind not in ("reserve", "renewable")]
    if unused:
        titles = listing((column.header or "a column without a header" for column in unused), 30)
        rivals = [] if used[0].chosen else [column for column in unused if roles[column] == "load"]
        advice = (
            f" Demand is {quote(used[0].header)}; another is chosen as in {rivals[0].flag_for('demand')}."
            if rivals and mw
            else ""
        )
        sheet.warn(f"ignored {titles}.{advice}", Gravity.GUESS if advice else Gravity.ASIDE)
    renewables = [column for column, kind in roles.items() if kind == "renewable"]
    titles = listing(column.header for column in renewables)
    is_net = bool({"net", "residual", "residuallast"} & {*words(used[0].title), *words(used[0].header)})
    if renewables and (is_net or had_renewables):
        reason = "demand is already net of it" if is_net else "renewables are given elsewhere"
        sheet.warn(f"ignored {titles}, as {reason}.")
    elif renewables:
        advice = f"If demand is already net of one, add {renewables[0].flag_for('ignore')}."
        sheet.warn(f"{titles}: read as renewable output that may be curtailed, and not as demand. {advice}")
        for column in renewables:
            profiles.add_renewable(series, column)
    return Demand(mw, used[0], [column for column, kind in roles.items() if kind == "reserve"])


def _give_to_owner(series: Series, column: Column, profiles: Profiles) -> bool:
    found = owners(profiles.parts, column.title)
    # The bare name of anything but a renewable may as well be the region that it stands in.
    if column.title in ("demand_mw", "reserve_mw") or not any(o.key or o.table == "renewables" for o in found):
        return False
    owner = profiles.owner(column)
    assert owner
    profiles.add(series, column, owner)
    return True


def read_reserve(series: Series, columns: list[Column], demand: list[float]) -> list[float]:
    columns = [column for column in columns if column.chosen] or columns
    column = columns[0]
    if len(columns) > 1:
        advice = f"Choose one with {column.flag_for('reserve')}, or add them up."
        columns[1].fail(f"this column and {quote(column.header)} both give reserve. {advice}")
    settle_unit(series, column)
    small = 0 < max(column.bare_numbers(), default=0) <= 1
    if small and column.measure == known("%"):
        column.fail(
            f"the header says %, but no value is above 1. Write 10 for 10%, or add {column.flag_for('reserve (pu)')}."
        )
    if column.measure is None and small and max(demand) > 20:
        column.measure = known("pu")
        column.warn("was read as reserve, as a fraction of demand.")
    elif column.measure is None:
        column.warn("was read as the spinning reserve needed, in MW.")
    return amounts(series, column, demand)
