"""An Egret model."""

from typing import Any

from gridcommit.app.intake.errors import shorten
from gridcommit.app.intake.limits import Limits
from gridcommit.app.readers.egret.elements import Element
from gridcommit.app.readers.egret.generators import read_generator
from gridcommit.app.readers.egret.network import read_network, read_security_constraint
from gridcommit.app.readers.egret.storage import read_storage
from gridcommit.app.readers.mapping.conversion import Conversion
from gridcommit.app.readers.mapping.notes import Origin, listing
from gridcommit.app.readers.mapping.plants import Terms
from gridcommit.app.readers.mapping.series import Series, add, is_zero, scale

MISMATCH_COST = 1e6
SERVICES = (
    *("spinning_reserve", "non_spinning_reserve", "supplemental_reserve"),
    *("regulation_up", "regulation_down", "flexible_ramp_up", "flexible_ramp_down"),
)
WORDS = {
    "demand_mw": "the sum of `p_load`",
    "period_minutes": "`time_period_length_minutes`",
    "shortfall_penalty": "`load_mismatch_cost`",
    "surplus_penalty": "`load_mismatch_cost`",
    "reserve_mw": "`reserve_requirement`",
    "requirement_mw": "`reserve_requirement`",
    "reserve_penalty": "`reserve_shortfall_cost`",
}


def read_egret(data: dict[str, Any], limits: Limits) -> Conversion:
    conversion = Conversion("Egret", limits, WORDS)
    model = Element(conversion, Origin(""), data)
    system, elements = model.section("system"), model.section("elements")
    hours = _read_horizon(system)
    mismatch = system.number("load_mismatch_cost", MISMATCH_COST)
    conversion.problem |= {"shortfall_penalty": mismatch, "surplus_penalty": mismatch}
    buses, bids = _read_demand(elements)
    plants: dict[str, dict[str, Terms]] = {}
    for kind, read in (("generator", read_generator), ("storage", read_storage)):
        plants[kind] = {
            each.name: read(each, each.reference("bus", buses, "bus"), hours) for each in elements.in_service(kind)
        }
    _read_reserve(system, elements, bids, mismatch)
    read_network(elements, system, buses, mismatch)
    for rule in elements.in_service("security_constraint"):
        read_security_constraint(rule, plants)
    for supply in elements.in_service("fuel_supply"):
        supply.lacks("a limit on fuel")
    if len(conversion.problem["buses"]) == 1:
        conversion.merge_buses()
    system.skip("baseMVA", "reference_bus", "reference_bus_angle", "name")  # None of these changes a flow in MW.
    for record in (system, elements, model):
        record.note_unread()
    return conversion


def _read_horizon(system: Element) -> float:
    """Gives a period's hours."""
    keys, minutes = system.items("time_keys"), system.number("time_period_length_minutes", 60)
    if not keys or not 1 <= minutes <= 44_640:
        system.refuse("`time_keys` must not be empty, and `time_period_length_minutes` must be from 1 to 44,640")
    system.conversion.set_horizon(len(keys), minutes)
    system.conversion.set_start(keys)
    return minutes / 60


def _read_demand(elements: Element) -> tuple[set[str], list[str]]:
    """Gives the names of the buses, and of the loads that bid."""
    buses = {bus.name: bus for bus in elements.in_service("bus")}
    if not buses:
        elements.refuse("`bus` must have at least one bus in service")
    loads: dict[str, list[Series]] = {name: [] for name in buses}
    bids = []
    for load in elements.in_service("load"):
        mw = load.series("p_load")
        if load.has("p_price"):
            bid = {"bus": load.reference("bus", buses, "bus"), "max_mw": mw, "price": load.series("p_price")}
            bids.append(load.add("bids", bid, {"max_mw": "`p_load`", "price": "`p_price`"}))
            continue
        for name, share in _shares(load, buses).items():
            load.conversion.spend(load.conversion.periods)
            loads[name].append(scale(mw, share))
    for shunt in elements.in_service("shunt"):
        if shunt.text("shunt_type", "fixed") == "fixed":
            loads[shunt.reference("bus", buses, "bus")].append(shunt.number("gs", 0))
    for name, bus in buses.items():
        elements.conversion.add_bus(bus.origin, add(*loads[name]), WORDS)
    return set(buses), bids


def _shares(load: Element, buses: dict[str, Element]) -> dict[str, float]:
    if not isinstance(spread := load.get("bus"), dict):
        return {load.reference("bus", buses, "bus"): 1.0}
    shares = Element(load.conversion, load.origin, spread.get("values"))
    for name in shares.values.keys() - buses.keys():
        load.refuse(f"`bus` has a share for '{shorten(name)}', but there is no such bus")
    return {name: shares.number(name) for name in shares.values}


def _read_reserve(system: Element, elements: Element, bids: list[str], mismatch_cost: float) -> None:
    for region in (system, *elements.in_service("area"), *elements.in_service("zone")):
        _check_services(region)
    problem, need = system.conversion.problem, system.series("reserve_requirement", 0)
    penalty = system.number("reserve_shortfall_cost", mismatch_cost / 10)
    if is_zero(need):
        return
    if bids:  # Egret measures reserve against fixed demand alone, so what a bid is served counts towards it.
        providers = [unit["name"] for unit in problem["units"]] + bids
        system.add("reserves", {"name": "reserve", "requirement_mw": need, "penalty": penalty, "providers": providers})
    else:
        problem |= {"reserve_mw": need, "reserve_penalty": penalty}


def _check_services(region: Element) -> None:
    keys = [f"{service}_requirement" for service in SERVICES]
    if needed := [f"`{key}`" for key in keys if not is_zero(region.series(key, 0))]:
        region.lacks(f"the stack of nested and offline reserves ({listing(needed, len(keys))})")
