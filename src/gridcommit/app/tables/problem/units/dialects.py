"""Tables of other tools, whose columns have units and meanings that their headers do not state."""

import re

from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.roster import Roster
from gridcommit.app.tables.columns.table import Table
from gridcommit.app.tables.columns.vocabulary import meaning
from gridcommit.app.tables.spelling.headers import squash
from gridcommit.app.tables.spelling.measures import known
from gridcommit.app.tables.spelling.numbers import flag

PYPSA = "PyPSA"
# For each tool: headers of which its table has one from every group; the key and unit of its columns; and a summary.
_DIALECTS: dict[str, tuple[tuple[str, ...], dict[str, tuple[str, str]], str]] = {
    PYPSA: (
        ("pnom", "pminpu marginalcost committable carrier"),
        {
            "minuptime": ("min_up_hours", "periods"),
            "mindowntime": ("min_down_hours", "periods"),
            "uptimebefore": ("hours_on", "periods"),
            "downtimebefore": ("hours_off", "periods"),
            "ramplimitup": ("ramp_up_mw_per_hour", "pu"),
            "ramplimitdown": ("ramp_down_mw_per_hour", "pu"),
            "ramplimitstartup": ("startup_limit_mw", "pu"),
            "ramplimitshutdown": ("shutdown_limit_mw", "pu"),
        },
        "times count periods, and ramp limits are shares of p_nom per period",
    ),
    "GenX": (
        ("existingcapmw capsize", "minpower rampuppercentage"),
        {
            "minpower": ("min_mw", "pu"),
            "rampuppercentage": ("ramp_up_mw_per_hour", "pu/h"),
            "rampdnpercentage": ("ramp_down_mw_per_hour", "pu/h"),
        },
        "Min_Power and the hourly ramps are shares of capacity, and nothing is built",
    ),
    "Dispa-SET": (
        ("powercapacity", "partloadmin"),
        {
            "rampuprate": ("ramp_up_mw_per_hour", "pu/min"),
            "rampdownrate": ("ramp_down_mw_per_hour", "pu/min"),
            "startupcostpu": ("start_cost", "money/MW"),
            "noloadcostpu": ("cost_constant", "money/MW/h"),
        },
        "ramps are shares of capacity in a minute, and costs that end in _pu are per MW",
    ),
    "ASSUME": (
        ("unitoperator", "maxpower"),
        {
            **{f"{state}startcost": (f"{state}_start_cost", "money/MW") for state in ("hot", "warm", "cold")},
            "additionalcost": ("vom", "money/MWh"),
        },
        "start costs are per MW of capacity",
    ),
    "PowNet": (
        ("operationcost varom", "fixedcost fixom", "startupcost stcost", "maxcapacity maxcap"),
        {
            **dict.fromkeys(("operationcost", "varom"), ("vom", "money/MWh")),
            **dict.fromkeys(("fixedcost", "fixom"), ("cost_constant", "money/MW/h")),
            **dict.fromkeys(("startupcost", "stcost"), ("start_cost", "money/MW")),
        },
        "the fixed cost and the start cost are per MW of capacity",
    ),
}
_BUILD_LIMIT = re.compile("(min|max)(imum)?(charge)?cap(acity)?(mwh?)?")


def build_limits(table: Table) -> list[Column]:
    """Beside an existing capacity, a least and a most are limits on what may be built."""
    names = {column: squash(column.title) for column in table.columns if not column.chosen}
    existing = any(name.startswith("existingcap") for name in names.values())
    return [column for column, name in names.items() if existing and _BUILD_LIMIT.fullmatch(name)]


def foreign_columns(table: Table) -> set[Column]:
    """Those that read like a unit's own, but are about building it or about a store."""
    columns = [column for column in table.columns if not column.chosen]
    sizes = {c: m.measure for c in columns if (m := meaning(c.title)) and m.key in ("capacity", "max_mw")}
    energies = [column for column, unit in sizes.items() if unit and unit.dimension == known("MWh").dimension]
    of_charging = [column for column in columns if squash(column.title) == "varomcostpermwhin"]
    return {*build_limits(table), *of_charging, *(energies if len(energies) < len(sizes) else ())}


def settle_dialect(roster: Roster) -> None:
    for tool, (groups, columns, summary) in _DIALECTS.items():
        if all(roster.headed(*group.split()) for group in groups):
            for header, (key, unit) in columns.items():
                if column := roster.headed(header):
                    roster.assign(key, column, unit)
            roster.dialect = tool
            roster.sheet.warn(f"read as a table of {tool}: {summary}.")
    if (extendable := roster.headed("pnomextendable")) and any(flag(cell.text) for cell in extendable.cells):
        extendable.warn("was ignored: nothing is built, so each capacity is p_nom.", Gravity.GRAVE)
        roster.ignored.remove(extendable)
    if roster.headed("mbase", "vg") and "status" in roster:
        roster.columns["in_service"] = roster.columns.pop("status")
        roster.columns["in_service"].warn("was read as MATPOWER means it: 1 is in service, 0 is out.")
    if "ramp_30" in roster and not any(key in roster for key in ("ramp", "ramp_up_mw_per_hour")):
        roster.columns["ramp"] = column = roster.columns.pop("ramp_30")
        column.measure = known("MW/30min")
        column.cells = [cell._replace(value=None) if cell.text in ("0", "0.0") else cell for cell in column.cells]
        column.warn("was read as MATPOWER means it: MW in 30 minutes, and 0 for no limit.")
