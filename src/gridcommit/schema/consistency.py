"""Rules between the parts of a problem: names, lengths, ranges and references."""

from collections.abc import Iterable, Iterator
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any

from gridcommit.schema.values import refuse

if TYPE_CHECKING:
    from gridcommit.schema.problem import Problem

PLANT_KEYS = ("units", "renewables", "storage", "bids")
SERIES = {
    "units": ("available_mw", "fixed_status", "cost_adder"),
    "renewables": ("min_mw", "max_mw", "cost_linear"),
    "storage": ("discharge_mw", "charge_mw", "capacity_mwh", "min_mwh", "inflow_mw", "charge_cost", "discharge_cost"),
    "bids": ("min_mw", "max_mw", "price"),
    "reserves": ("requirement_mw",),
    "buses": ("demand_mw",),
    "lines": ("limit_mw", "emergency_limit_mw"),
    "links": ("min_mw", "max_mw", "cost_linear"),
}
RANGES = {
    "renewables": ("min_mw", "max_mw"),
    "bids": ("min_mw", "max_mw"),
    "links": ("min_mw", "max_mw"),
    "storage": ("min_mwh", "capacity_mwh"),
    "constraints": ("min", "max"),
}
MOST_COMPARED = 30  # characters of a name, in looking for the one that was meant
Path = tuple[str | int, ...]


def check_consistency(problem: "Problem") -> None:
    _check_demand(problem)
    for keys in (PLANT_KEYS, ("lines", "links"), ("buses",), ("reserves",), ("constraints",)):
        _check_unique((part.name, (key, index, "name")) for key, index, part in _parts(problem, keys))
    _check_lengths(problem)
    _check_windows(problem)
    _check_ranges(problem)
    _check_buses(problem)
    _check_references(problem)


def _parts(problem: "Problem", keys: Iterable[str]) -> Iterator[tuple[str, int, Any]]:
    return ((key, index, part) for key in keys for index, part in enumerate(getattr(problem, key)))


def _check_demand(problem: "Problem") -> None:
    stray = "demand_share" if problem.demand_mw is None else "demand_mw"
    for index, bus in enumerate(problem.buses):
        if stray in bus.model_fields_set:
            reason = "the problem has no demand_mw to share" if stray == "demand_share" else "the problem has one too"
            refuse(f"{stray} is given, but {reason}", "buses", index, stray)
    if problem.demand_mw is None and not problem.periods:
        refuse("demand_mw is required" + ": the problem's, or a list at some bus" * bool(problem.buses), "demand_mw")
    if problem.demand_mw is not None and problem.buses and not any(bus.demand_share for bus in problem.buses):
        refuse("no bus has a demand_share above 0", "buses")


def _check_unique(names: Iterable[tuple[str, Path]]) -> None:
    seen: set[str] = set()
    for name, path in names:
        if name in seen:
            refuse(f"the name {name!r} is used twice", *path)
        seen.add(name)


def _check_lengths(problem: "Problem") -> None:
    periods = problem.periods
    series: list[tuple[object, Path]] = [(problem.reserve_mw, ("reserve_mw",))]
    series += [
        (getattr(part, name), (key, n, name)) for key, n, part in _parts(problem, SERIES) for name in SERIES[key]
    ]
    for values, path in series:
        if isinstance(values, list) and len(values) != periods:
            horizon = "the first bus's demand_mw" if problem.demand_mw is None else "demand_mw"
            refuse(f"{path[-1]} has {len(values)} values, but {horizon} has {periods}", *path)


def _check_windows(problem: "Problem") -> None:
    minutes = problem.period_minutes
    for index, rule in enumerate(problem.constraints):
        length = rule.window_periods(minutes)
        if rule.window_hours is not None and (length == 0 or abs(rule.window_hours * 60 / minutes - length) > 1e-6):
            reason = f"window_hours {rule.window_hours:g} is not a whole number of periods of {minutes:g} minutes"
            refuse(reason, "constraints", index, "window_hours")
        count, what = -(-problem.periods // length), "periods" if rule.window_hours is None else "windows"
        for key in ("min", "max"):
            if isinstance(values := getattr(rule, key), list) and len(values) != count:
                refuse(f"{key} has {len(values)} values, but there are {count} {what}", "constraints", index, key)


def _check_ranges(problem: "Problem") -> None:
    for key, index, part in _parts(problem, RANGES):
        low_key, high_key = RANGES[key]
        lows, highs = getattr(part, low_key), getattr(part, high_key)
        if lows is None or highs is None:
            continue
        step = "window" if getattr(part, "window_hours", None) else "period"
        for period, (low, high) in enumerate(zip(problem.expand(lows), problem.expand(highs))):
            if low > high:
                refuse(f"{low_key} {low:.12g} is above {high_key} {high:.12g} in {step} {period}", key, index, low_key)
    for index, link in enumerate(problem.links):
        if link.one_way and min(problem.expand(link.lowest_mw())) < 0:
            reason = "min_mw is negative, but a link with a loss or a cost runs one way: add a second for the other"
            refuse(reason, "links", index, "min_mw")


def _check_buses(problem: "Problem") -> None:
    buses = {bus.name for bus in problem.buses}
    for key, index, plant in _parts(problem, PLANT_KEYS):
        if plant.bus is None and buses:
            refuse("bus is required, since the problem has buses", key, index, "bus")
        if plant.bus is not None and not buses:
            refuse(f"bus is {plant.bus!r}, but the problem has no buses", key, index, "bus")
        if plant.bus is not None:
            _check_known(plant.bus, buses, "bus", (key, index, "bus"))
    for key, index, branch in _parts(problem, ("lines", "links")):
        for end in ("from_bus", "to_bus"):
            _check_known(getattr(branch, end), buses, "bus", (key, index, end))


def _check_references(problem: "Problem") -> None:
    plants, lines = {plant.name for plant in problem.plants()}, {line.name for line in problem.lines}
    for index, name in enumerate(() if problem.contingencies == "all" else problem.contingencies):
        _check_known(name, lines, "line", ("contingencies", index))
    for index, reserve in enumerate(problem.reserves):
        names = (each if isinstance(each, str) else each.name for each in reserve.providers or ())
        providers: list[tuple[str, Path]] = [
            (name, ("reserves", index, "providers", n)) for n, name in enumerate(names)
        ]
        _check_unique(providers)
        for name, path in providers:
            _check_known(name, plants, "plant", path)
    targets = {
        "output": (plants, "plant"),
        "on": ({unit.name for unit in problem.units}, "unit"),
        "flow": (lines | {link.name for link in problem.links}, "line or link"),
    }
    for index, rule in enumerate(problem.constraints):
        for key, (known, kind) in targets.items():
            for name in getattr(rule, key):
                _check_known(name, known, kind, ("constraints", index, key, name))


def _check_known(name: str, known: set[str], kind: str, path: Path) -> None:
    if name not in known:
        spellings = {each[:MOST_COMPARED].strip().casefold(): each for each in sorted(known)}
        near = get_close_matches(name[:MOST_COMPARED].strip().casefold(), spellings, 1, 0.8)
        refuse(
            f"there is no {kind} named {name!r}" + "".join(f"; the nearest is {spellings[n]!r}" for n in near), *path
        )
