"""A UnitCommitment.jl instance. Its costs and ramps are for each time step, where ours are for each hour."""

import re
from typing import Any

from gridcommit.app.intake.limits import Limits
from gridcommit.app.readers.mapping.conversion import Conversion
from gridcommit.app.readers.mapping.notes import Origin
from gridcommit.app.readers.mapping.record import Record
from gridcommit.app.readers.ucjl.network import read_network
from gridcommit.app.readers.ucjl.plants import read_bid, read_profiled, read_store
from gridcommit.app.readers.ucjl.reserves import Reserves
from gridcommit.app.readers.ucjl.thermal import read_thermal

NEWEST = (0, 4)
LATER_SECTIONS = ("Branches", "Interfaces", "Virtual transactions", "Shunt devices")
WORDS = {
    "shortfall_penalty": "`Power balance penalty ($/MW)`",
    "reserve_penalty": "`Reserve shortfall penalty ($/MW)`",
    "reserve_mw": "`Spinning (MW)`",
    "demand_mw": "`Load (MW)`",
}


def read_ucjl(data: dict[str, Any], limits: Limits) -> Conversion:
    conversion = Conversion("UnitCommitment.jl", limits, WORDS)
    case = Record(conversion, Origin(""), data)
    parameters = case.section("Parameters")
    _check_version(case, parameters)
    per_hour = _read_horizon(parameters)
    conversion.problem["shortfall_penalty"] = parameters.steady("Power balance penalty ($/MW)", 1000) * per_hour
    buses = _read_buses(case)
    reserves = Reserves(case, parameters, per_hour)
    for generator in case.children("Generators", "generator"):
        kind, bus = generator.text("Type", "Thermal").lower(), generator.reference("Bus", buses, "bus")
        if generator.series("Investment cost ($)", 0):
            generator.lacks("`Investment cost ($)`")
        if kind == "thermal":
            reserves.enrol(generator, read_thermal(generator, bus, per_hour))
        elif kind == "profiled":
            read_profiled(generator, bus, per_hour)
        else:
            generator.refuse("`Type` must be Thermal or Profiled")
    for store in case.children("Storage units", "storage unit"):
        read_store(store, store.reference("Bus", buses, "bus"), per_hour)
    for load in case.children("Price-sensitive loads", "price-sensitive load"):
        read_bid(load, load.reference("Bus", buses, "bus"), per_hour)
    reserves.add_products()
    read_network(case, buses, per_hour)
    parameters.skip("Scenario name", "Scenario weight")  # One file is one scenario, and so a sure one.
    parameters.note_unread()
    case.skip("SOURCE", "LICENSE")
    case.note_unread()
    return conversion


def _check_version(case: Record, parameters: Record) -> None:
    version = re.match(r"v?(\d{1,4})\.(\d{1,4})", str(parameters.get("Version", "0.2")))
    if not version or (int(version[1]), int(version[2])) > NEWEST:
        parameters.refuse("`Version` must be 0.2, 0.3 or 0.4: later formats of UnitCommitment.jl are not read")
    for section in LATER_SECTIONS:
        if case.get(section):
            case.refuse(f"the section `{section}` is from a format later than 0.4, which is not read")


def _read_horizon(parameters: Record) -> float:
    """Gives the time steps in an hour."""
    step = parameters.number("Time step (min)", 60)
    if step < 1 or 60 % step:
        parameters.refuse(f"`Time step (min)` must divide 60, but is {step:g}")
    spellings = {"Time horizon (min)": 1, "Time (h)": 60, "Time horizon (h)": 60}
    key = next((key for key in spellings if parameters.has(key)), "Time horizon (h)")
    steps = round(parameters.number(key) * spellings[key] / step, 6)
    if steps < 1 or not steps.is_integer():
        parameters.refuse(f"`{key}` must be a whole number of time steps, and at least one")
    parameters.conversion.set_horizon(int(steps), step)
    return 60 / step


def _read_buses(case: Record) -> set[str]:
    names = set()
    for bus in case.children("Buses", "bus"):
        case.conversion.add_bus(bus.origin, bus.series("Load (MW)"), WORDS)
        names.add(bus.name)
    if not names:
        case.refuse("`Buses` must have at least one bus")
    return names
