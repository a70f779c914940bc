"""Tables of other tools, whose columns have units and meanings that their headers do not state."""

from gridcommit.app.tables.columns.roster import Roster
from gridcommit.app.tables.spelling.headers import squash
from gridcommit.app.tables.spelling.measures import known

_PYPSA_UNITS = {
    **dict.fromkeys(("minuptime", "mindowntime", "uptimebefore", "downtimebefore"), "periods"),
    **dict.fromkeys(("ramplimitup", "ramplimitdown", "ramplimitstartup", "ramplimitshutdown"), "pu"),
}


def settle_dialect(roster: Roster) -> None:
    if roster.has_header("pnom") and roster.has_header("pminpu", "marginalcost", "committable", "carrier"):
        _pypsa(roster)
    if roster.has_header("mbase", "vg") and "status" in roster:
        roster.columns["in_service"] = roster.columns.pop("status")
        roster.columns["in_service"].warn("was read as MATPOWER means it: 1 is in service, 0 is out.")
    if "ramp_30" in roster and not any(key in roster for key in ("ramp", "ramp_up_mw_per_hour")):
        roster.columns["ramp"] = column = roster.columns.pop("ramp_30")
        column.measure = known("MW/30min")
        column.cells = [cell._replace(value=None) if cell.text in ("0", "0.0") else cell for cell in column.cells]
        column.warn("was read as MATPOWER means it: MW in 30 minutes, and 0 for no limit.")


def _pypsa(roster: Roster) -> None:
    for column in roster.columns.values():
        if column.measure is None and (unit := _PYPSA_UNITS.get(squash(column.title))):
            column.measure = known(unit)
    roster.min_optional = True
    roster.sheet.warn("read as PyPSA generators: times count periods, and ramp limits are shares of p_nom per period.")
