"""A MATPOWER case: one hour, with no commitment to choose."""

import math
from collections.abc import Iterator

from gridcommit.app.intake.errors import shorten
from gridcommit.app.intake.limits import Limits
from gridcommit.app.readers.mapping.branches import add_bounded_line, add_lossy_link, small_reactance
from gridcommit.app.readers.mapping.conversion import Conversion, Part
from gridcommit.app.readers.mapping.notes import Origin
from gridcommit.app.readers.mapping.record import Record
from gridcommit.app.readers.matpower.generators import read_generator
from gridcommit.app.readers.matpower.rows import rows
from gridcommit.app.readers.matpower.text import read_fields
from gridcommit.schema.network import NO_LIMIT_MW

ISOLATED = 4
LABELS = ("areas", "gentype", "bus_name", "gen_name", "branch_name", "name", "f", "success", "et", "iterations")
WORDS = {
    "demand_mw": "`PD` + `GS`",
    "from_bus": "`F_BUS`",
    "to_bus": "`T_BUS`",
    "reactance": "`BR_X`",
    "limit_mw": "`RATE_A`",
}

Buses = dict[str, float | None]
"""Demand by number; None at an isolated bus."""


def read_matpower(content: bytes, limits: Limits) -> Conversion:
    conversion = Conversion("MATPOWER", limits, WORDS)
    conversion.set_horizon(1, 60)
    case = Record(conversion, Origin("MATPOWER case"), read_fields(content, limits.max_request_bytes // 8))
    if case.text("version", "2") != "2":
        case.refuse("`version` must be '2'")
    for field in ("bus", "gen", "gencost"):
        if not case.items(field):
            case.refuse(f"`{field}` is empty")
    buses = _read_buses(case)
    _read_generators(case, buses)
    _read_dc_lines(case, buses)
    for bus in rows(case, "bus"):
        if (demand := buses[bus.name]) is not None:
            conversion.add_bus(bus.origin, demand, WORDS)
    if "buses" not in conversion.problem:
        case.refuse("every `bus` is isolated")
    _read_branches(case, buses)
    for field in case.unread():
        if field not in LABELS:
            case.lacks(f"the field `{shorten(field)}`")
    case.note_unread()
    case.warn(
        "read as a DC optimal power flow of one hour, with every generator that is in service running; resistance, "
        "voltages, reactive power, ramps and start-up costs play no part"
    )
    return conversion


def _read_buses(case: Record) -> Buses:
    buses: Buses = {}
    for bus in rows(case, "bus"):
        if bus.name in buses:
            bus.refuse("its number is used twice")
        if isolated := bus.number("BUS_TYPE") == ISOLATED:
            bus.leave_out("`BUS_TYPE` is 4, isolated")
        buses[bus.name] = None if isolated else bus.number("PD") + bus.number("GS")
    return buses


def _in_service(case: Record, field: str, buses: Buses, status: str, *ends: str) -> Iterator[Record]:
    for row in rows(case, field):
        if row.number(status) > 0 and all(buses[row.reference(end, buses, "bus")] is not None for end in ends):
            yield row
        else:
            row.leave_out(f"`{status}` is 0, or its bus is isolated")


def _read_generators(case: Record, buses: Buses) -> None:
    costs, count, fuels = list(rows(case, "gencost")), len(case.items("gen")), case.items("genfuel", [])
    if len(costs) not in (count, 2 * count):  # A second half prices reactive power.
        case.refuse(f"`gencost` has {len(costs):,} rows, but `gen` has {count:,}")
    for generator in _in_service(case, "gen", buses, "GEN_STATUS", "GEN_BUS"):
        at = int(generator.name) - 1
        labels = {"name": f"gen {generator.name}", "bus": generator.text("GEN_BUS")}
        read_generator(generator, costs[at], labels | {"fuel": fuels[at] or None if len(fuels) == count else None})


def _ends(row: Record) -> Part:
    return {"name": f"{row.origin.kind} {row.name}", "from_bus": row.text("F_BUS"), "to_bus": row.text("T_BUS")}


def _read_dc_lines(case: Record, buses: Buses) -> None:
    for line in _in_service(case, "dcline", buses, "BR_STATUS", "F_BUS", "T_BUS"):
        if (low := line.number("PMIN")) > (high := line.number("PMAX")):
            line.refuse(f"`PMIN` {low:g} is above `PMAX` {high:g}")
        add_lossy_link(line, _ends(line), (low, high), 0.0, 1 - line.number("LOSS1"), WORDS | {"efficiency": "`LOSS1`"})
        buses[line.text("T_BUS")] = (buses[line.text("T_BUS")] or 0) + line.number("LOSS0")
        line.warn("in use here, as it is in MATPOWER only after `toggle_dcline`")


def _read_branches(case: Record, buses: Buses) -> None:
    try:
        base = case.as_number("baseMVA", float(case.text("baseMVA")))
    except ValueError:
        case.refuse("`baseMVA` must be a number")
    branches = list(_in_service(case, "branch", buses, "BR_STATUS", "F_BUS", "T_BUS"))
    reactances = [branch.number("BR_X") * (branch.number("TAP") or 1) for branch in branches]
    least = small_reactance(reactances)
    for branch, reactance in zip(branches, reactances):
        if not reactance:
            branch.warn("`BR_X` is 0, and a very small one is used in its place")
        line = _ends(branch) | {
            "reactance": reactance or least,
            "limit_mw": min(branch.number("RATE_A"), NO_LIMIT_MW) or None,
        }
        mw_per_degree = math.radians(base) / (reactance or least)
        low, high = branch.number("ANGMIN", 0), branch.number("ANGMAX", 0)
        angles = (
            -math.inf if low <= -360 or low == high == 0 else low,
            math.inf if high >= 360 or low == high == 0 else high,
        )
        one, other = sorted(angle * mw_per_degree for angle in angles)
        add_bounded_line(branch, line, branch.number("SHIFT") * mw_per_degree, (one, other), WORDS)
