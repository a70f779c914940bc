"""Demand in a network: a column for each bus or for each area, or a total that the buses share."""

from collections import defaultdict

from gridcommit.app.tables.cells.sheet import listing
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.column import Column, tidy
from gridcommit.app.tables.columns.periods.series import Series, amounts, settle_unit
from gridcommit.app.tables.columns.row import Part
from gridcommit.app.tables.problem.demand.roles import DEMAND, is_plain, name_words, role
from gridcommit.app.tables.problem.lists.network import AREAS, plain_number
from gridcommit.app.tables.spelling.headers import words
from gridcommit.app.tables.spelling.measures import known

_FILLERS = DEMAND | {"mw", "bus", "node", "z", *AREAS}


def spread_demand(series: Series, columns: list[Column], buses: list[Part]) -> list[Column]:
    """Gives the buses the columns that are named for them or for their areas. Returns the columns that it used."""
    if any(column.title == "demand_mw" or (column.chosen and is_plain(name_words(column.title))) for column in columns):
        return []
    numbers = [column for column in columns if column.has_numbers() or column.has_errors()]
    groupings = [_groups(buses, key) for key in (None, "name", *AREAS)]
    matches = [_matched(numbers, groups) for groups in groupings]
    # Areas 1 to 3 are also the names of buses, so the reading that leaves the least demand uncovered wins.
    matched = max(
        matches, key=lambda found: (len(found), sum(_weight(bus) for group in found.values() for bus in group))
    )
    rest = [column for column in numbers if column not in matched and role(column) == "load"]
    strays = [column for column in rest if not is_plain(name_words(column.title))]
    if not matched or (len(matched) == 1 and rest and not strays):
        return []
    if strays:
        strays[0].fail(f"there is no bus or area of this name. Give one with {strays[0].flag_for('NAME')}, or ignore.")
    for column, group in matched.items():
        _give(series, column, group)
    if any(len(group) > 1 for group in matched.values()):
        series.table.sheet.warn("each area's demand was split among its buses, in proportion to their loads.")
    covered = {bus for group in matched.values() for bus in group}
    if idle := [bus.name for bus in buses if bus not in covered and _is_nominal(bus) and _weight(bus)]:
        series.table.sheet.warn(f"no column for the buses {listing(idle)}, so they have no demand.", Gravity.GRAVE)
    for bus in buses:
        if bus not in covered and _is_nominal(bus):
            bus.keys.pop("demand_mw", None)
        bus.keys.pop("demand_share", None)
    return list(matched)


def share_demand(buses: list[Part]) -> None:
    """Under a total, the loads in the table of buses are their shares of it."""
    for bus in buses:
        if bus.row and not isinstance(bus.keys.get("demand_mw", []), list):
            load = bus.keys.pop("demand_mw")
            if "demand_share" not in bus.row.roster or not bus.row.roster.gives("demand_share"):
                bus.row.put("demand_share", load, "demand_mw")
                bus.row.roster.columns["demand_mw"].warn("gives each bus its share of demand.")


def _groups(buses: list[Part], tag: str | None) -> dict[str, list[Part]]:
    groups = defaultdict(list)
    for bus in buses:
        if name := bus.name if tag is None else bus.keys.get("tags", {}).get(tag):
            groups[name].append(bus)
    return groups


def _matched(columns: list[Column], groups: dict[str, list[Part]]) -> dict[Column, list[Part]]:
    loose: dict[tuple[str, ...], list[str]] = defaultdict(list)
    for name in groups:
        loose[_core(words(plain_number(name)))].append(name)
    found: dict[str, Column] = {}
    for column in columns if groups else ():
        names = [name for name in (column.title.removesuffix(" demand_mw"), column.title) if name in groups][:1]
        core = () if names else _core(name_words(plain_number(column.title)))
        names = names or (loose.get(core, []) if core else [])
        if len(names) == 1 and (other := found.setdefault(names[0], column)) is not column:
            column.fail(
                f"this column and {listing([other.header])} are for one place. Add {column.flag_for('ignore')}."
            )
    return {column: groups[name] for name, column in found.items()}


def _core(said: list[str]) -> tuple[str, ...]:
    return tuple(word for word in said if word not in _FILLERS)


def _weight(bus: Part) -> float:
    weight = bus.keys.get("demand_share", bus.keys.get("demand_mw", 0))
    return float(sum(weight) / len(weight) if isinstance(weight, list) else weight)


def _is_nominal(bus: Part) -> bool:
    """Whether its figure is a share or a usual load, as against demand that holds in every period."""
    if "demand_mw" not in bus.keys:
        return True
    return bool(bus.row and bus.row.has("demand_mw") and bus.row.roster.columns["demand_mw"].title != "demand_mw")


def _give(series: Series, column: Column, group: list[Part]) -> None:
    settle_unit(series, column, column.title.removeprefix(group[0].name).strip(" _:.-"))
    column.measure = column.measure or known("MW")
    values, weights = amounts(series, column), [_weight(bus) for bus in group]
    total = sum(weights)
    if len(group) > 1 and total <= 0:
        column.fail("no bus of this area has a load or a demand_share, so its demand cannot be split.")
    for bus, weight in zip(group, weights):
        bus.keys.pop("demand_mw", None)
        if len(group) == 1 or weight:
            share = weight / total if len(group) > 1 else 1
            bus.keys["demand_mw"] = values if share == 1 else [tidy(mw * share) for mw in values]
            bus.origins["demand_mw"] = column
