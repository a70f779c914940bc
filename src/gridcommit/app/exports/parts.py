"""Every named part of a schedule with its series, in the shape of the CSV."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from gridcommit.app.exports.congestion import limits
from gridcommit.schema.problem import Problem
from gridcommit.schema.results import PartSchedule, PlantSchedule, StoreSchedule
from gridcommit.schema.solution import Schedule

Cells = Sequence[float | str | None]


class Part(NamedTuple):
    kind: str
    name: str
    solved: PlantSchedule | PartSchedule
    columns: Mapping[str, Cells | str | None]
    """A value for each period, or one text for them all."""
    every: int = 1
    """The periods from one value to the next: a constraint's window."""


def net_output(store: StoreSchedule) -> list[float]:
    return [out - into for out, into in zip(store.discharge_mw, store.charge_mw)]


def parts(problem: Problem, schedule: Schedule) -> list[Part]:
    return [*_plants(problem, schedule), *_rules(problem, schedule), *_network(problem, schedule)]


def _lists(solved: PlantSchedule | PartSchedule) -> dict[str, Cells]:
    return {key: value for key, value in solved if isinstance(value, list) and key != "providers"}


def _plants(problem: Problem, schedule: Schedule) -> Iterator[Part]:
    bus, zeros = {plant.name: {"bus": plant.bus} for plant in problem.plants()}, problem.expand(0.0)
    for unit in schedule.units:
        yield Part("thermal", unit.name, unit, {**_lists(unit), **bus[unit.name]})
    for plant in schedule.renewables:
        running: dict[str, Cells] = {
            "on": [mw > 0 for mw in plant.output_mw],
            "output_mw": plant.output_mw,
            "reserve_mw": zeros,
        }
        yield Part("renewable", plant.name, plant, {**running, **bus[plant.name]})
    for store in schedule.storage:
        yield Part("storage", store.name, store, {"output_mw": net_output(store), **bus[store.name], **_lists(store)})
    for bid in schedule.bids:
        yield Part("bid", bid.name, bid, {**bus[bid.name], **_lists(bid)})


def _rules(problem: Problem, schedule: Schedule) -> Iterator[Part]:
    for given, product in zip(problem.reserves, schedule.reserves):
        required = problem.expand(given.requirement_mw)
        yield Part("reserve", product.name, product, {"requirement_mw": required, **_lists(product)})
        for holder in product.providers:
            yield Part("holding", holder.name, product, {"product": product.name, "held_mw": holder.held_mw})
    for rule, kept in zip(problem.constraints, schedule.constraints):
        bounds = {key: windowed(getattr(rule, key), len(kept.value)) for key in ("min", "max")}
        every = rule.window_periods(problem.period_minutes)
        yield Part("constraint", kept.name, kept, {**_lists(kept), **bounds}, every)


def windowed(bound: float | list[float] | None, windows: int) -> Sequence[float | None]:
    return bound if isinstance(bound, list) else [bound] * windows


def _network(problem: Problem, schedule: Schedule) -> Iterator[Part]:
    for bus in schedule.buses:
        yield Part("bus", bus.name, bus, _lists(bus))
    for line, solved in zip(problem.lines, schedule.lines):
        ends = {"bus": line.from_bus, "to_bus": line.to_bus}
        yield Part("line", line.name, solved, {**ends, "limit_mw": limits(problem, line.limit_mw), **_lists(solved)})
    for link, sent in zip(problem.links, schedule.links):
        ends = {"bus": link.from_bus, "to_bus": link.to_bus}
        yield Part("link", link.name, sent, {**ends, "limit_mw": problem.expand(link.max_mw), **_lists(sent)})
