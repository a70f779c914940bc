"""Transmission lines and contingencies."""

from gridcommit.app.intake.errors import shorten
from gridcommit.app.readers.mapping.record import Record
from gridcommit.schema.network import NO_LIMIT_MW

WORDS = {
    "from_bus": "`Source bus`",
    "to_bus": "`Target bus`",
    "reactance": "the inverse of `Susceptance (S)`",
    "limit_mw": "`Normal flow limit (MW)`",
    "emergency_limit_mw": "`Emergency flow limit (MW)`",
    "overload_penalty": "`Flow limit penalty ($/MW)`",
}


def read_network(case: Record, buses: set[str], per_hour: float) -> None:
    """With no lines, UnitCommitment.jl balances all buses as one."""
    conversion, section = case.conversion, case.section("Transmission lines")
    if len(buses) == 1 or not section.values:
        case.skip("Contingencies")
        return conversion.merge_buses()
    for line in case.children("Transmission lines", "line"):
        _read_line(line, buses, per_hour)
    lost = [name for outage in case.children("Contingencies", "contingency") for name in _lost(outage, section)]
    conversion.problem["contingencies"] = list(dict.fromkeys(lost))
    if any("limit_mw" in line or line["emergency_limit_mw"] != NO_LIMIT_MW for line in conversion.problem["lines"]):
        section.warn(
            "flows are exact here, where UnitCommitment.jl drops shift factors under 0.005 and outage factors "
            "under 0.001, so its optimum can differ a little"
        )


def _read_line(line: Record, buses: set[str], per_hour: float) -> None:
    if not (susceptance := line.number("Susceptance (S)")):
        line.refuse("`Susceptance (S)` is 0, so it carries nothing: remove it")
    if line.series("Investment cost ($)", 0):
        line.lacks("`Investment cost ($)`")
    line.skip("Reactance (ohms)")  # The susceptance alone sets the flows.
    part = {
        "from_bus": line.reference("Source bus", buses, "bus"),
        "to_bus": line.reference("Target bus", buses, "bus"),
        "reactance": 1 / susceptance,
        "limit_mw": line.series("Normal flow limit (MW)") if line.has("Normal flow limit (MW)") else None,
        "emergency_limit_mw": line.series("Emergency flow limit (MW)", NO_LIMIT_MW),
        "overload_penalty": line.steady("Flow limit penalty ($/MW)", 5000) * per_hour,
    }
    line.add("lines", part, WORDS)


def _lost(outage: Record, lines: Record) -> list[str]:
    for key in ("Affected generators", "Affected units"):
        if outage.get(key):
            outage.lacks(f"the loss of a generator, in `{key}`,")
    names = [str(name) for name in outage.items("Affected lines", [])]
    if len(names) > 1:
        outage.lacks("the loss of several `Affected lines` at once")
    for name in names:
        if name not in lines.values:
            outage.refuse(f"`Affected lines` has '{shorten(name)}', but there is no such line")
    return names
