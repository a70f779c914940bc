"""A native problem as a reader builds it, with the way back from each of its parts to the file."""

import re
from collections.abc import Mapping
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Any

from gridcommit.app.intake.errors import MOST_FAULTS, Fault, InputError
from gridcommit.app.intake.limits import Limits
from gridcommit.app.readers.mapping.notes import Notes, Origin
from gridcommit.app.readers.mapping.series import Series, add, expand, lowest

Part = dict[str, Any]
Words = Mapping[str, str]
"""The file's own word for each native key."""

PLANTS = ("units", "renewables", "storage", "bids")
# Lists whose names must differ from each other's share a scope.
NAME_SCOPE = dict.fromkeys(PLANTS, "plants") | {"links": "lines"}
VALUES_PER_UNIT_PERIOD = 10  # room for the series of the buses and lines, too
MOST_WARNINGS = 100
VALUES_PER_PART = 40  # what a part weighs without its series


class Conversion:
    def __init__(self, tool: str, limits: Limits, words: Words | None = None) -> None:
        self.tool, self.limits = tool, limits
        self.problem: Part = {"units": []}
        self.periods, self.hours = 0, 0.0
        self.differences = Notes()
        """Where our model departs from the tool's."""
        self.ignored = Notes()
        """What was left out because it cannot change the answer."""
        self.unsupported = Notes()
        """What our model lacks. Any of it refuses the file."""
        self._words = words or {}
        self._sources: dict[str, list[tuple[Origin, Words]]] = {}
        self._names: set[tuple[str, str]] = set()
        self._values = 0

    def set_horizon(self, periods: int, minutes: float) -> None:
        if periods > self.limits.max_periods:
            raise InputError([Fault(f"The file has {periods:,} periods; the limit is {self.limits.max_periods:,}.")])
        self.periods, self.hours = periods, periods * minutes / 60
        if minutes != 60:
            self.problem["period_minutes"] = minutes

    def set_start(self, labels: list[Any]) -> None:
        """From the periods' labels, if they are times and one period apart."""
        with suppress(ValueError, TypeError, IndexError):
            times = [datetime.fromisoformat(str(label)) for label in labels]
            step = timedelta(hours=self.hours / self.periods)
            if 1900 <= times[0].year <= 9000 and all(late - early == step for early, late in pairwise(times)):
                self.problem["start_time"] = times[0].isoformat()

    def add(self, key: str, part: Part, origin: Origin, words: Words | None = None) -> str:
        """Append to the list `key`, and give the part's name: its origin's, unless it has one or that is taken."""
        name = wanted = str(part.get("name", origin.name))
        scope, copy = NAME_SCOPE.get(key, key), 1
        while (scope, name) in self._names:
            name, copy = f"{wanted} ({origin.kind}{f' {copy}' * (copy > 1)})", copy + 1
        self._names.add((scope, name))
        given = {field: value for field, value in part.items() if value is not None and field != "name"}
        self.problem.setdefault(key, []).append({"name": name} | given)
        self._sources.setdefault(key, []).append((origin, words or {}))
        self.spend(VALUES_PER_PART + sum(len(value) for value in given.values() if isinstance(value, list | dict)))
        return name

    def add_bus(self, origin: Origin, demand: Series, words: Words, **more: Any) -> None:
        """The first bus gets a list, which sets the horizon."""
        demand = demand if "buses" in self.problem else expand(demand, self.periods)
        self.add("buses", {"demand_mw": demand} | more, origin, words)

    def merge_buses(self) -> None:
        """Make all buses one, for a model with no network."""
        buses = self.problem.pop("buses")
        demand = add(*(bus["demand_mw"] for bus in buses))
        kept = buses[0]["name"] if lowest(demand) < 0 else None  # Only a bus's demand may be negative.
        self.problem |= {"buses": [{"name": kept, "demand_mw": demand}]} if kept else {"demand_mw": demand}
        for plant in (plant for key in PLANTS for plant in self.problem.get(key, ())):
            del plant["bus"]
            plant |= {"bus": kept} if kept else {}

    def refuse_unsupported(self) -> None:
        if faults := self.unsupported.gathered():
            raise InputError(faults[:MOST_FAULTS])

    def warnings(self, native: list[str]) -> list[str]:
        """Gravest first. `native` are those about the converted problem."""
        differences, ignored = (
            [note.detail for note in notes.gathered()] for notes in (self.differences, self.ignored)
        )
        warnings = differences + [_translate(warning, self._words) for warning in native] + ignored
        more = len(warnings) - MOST_WARNINGS
        return warnings[:MOST_WARNINGS] + [f"There are {more:,} more warnings."] * (more > 0)

    def reword(self, fault: Fault) -> Fault:
        """A fault found in the native problem, told in the file's own names."""
        root, key, index = [*fault.pointer.split("/")[1:], "", "", ""][:3]
        if root != "problem":
            return fault
        sources = self._sources.get(key, [])
        if not index.isdigit() or int(index) >= len(sources):
            return Fault(_translate(fault.detail, self._words))
        origin, words = sources[int(index)]
        remark = re.sub(r"^\w+ ('.*?'|at index \d+): ", "", fault.detail).removesuffix(".")
        return origin.fault(_translate(remark, {**self._words, **words}))

    def spend(self, values: int) -> None:
        """A short file can ask for a long list in each of many parts, so stop as soon as no limit could hold them."""
        self._values += values
        if self._values > (most := VALUES_PER_UNIT_PERIOD * max(self.limits.max_unit_periods, 10**6)):
            raise InputError([Fault(f"The file makes a problem of over {most:,} values, too large for the limits.")])


def _translate(text: str, words: Words) -> str:
    """Native keys become the file's. What is in quotes is a name, and stays."""
    return re.sub(r"(?<!\w)'[^']*'|(\w+)(?:\[\d+\]\.\w+)?", lambda found: words.get(found[1], found[0]), text)
