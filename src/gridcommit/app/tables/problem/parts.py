"""The problem's lists while they are read, and the series that are added to them."""

from collections.abc import Iterable, Mapping
from copy import deepcopy
from typing import Any

from gridcommit.app.intake.limits import Limits
from gridcommit.app.tables.columns.periods.timeline import Timeline
from gridcommit.app.tables.columns.row import Part

PLANTS = ("units", "renewables", "storage", "bids")
LISTS = (*PLANTS, "reserves", "constraints", "buses", "lines", "links")


class Parts:
    def __init__(self, timeline: Timeline, base: Mapping[str, Any], limits: Limits) -> None:
        """`base` is an earlier problem, whose lists stand unless they are replaced."""
        self.timeline, self.limits = timeline, limits
        self.lists: dict[str, list[Part]] = {}
        self.named: dict[str, dict[str, Part]] = {}
        self.unsteady: list[Part] = []
        """The plants that need a profile."""
        for key in LISTS:
            self.replace(key, (Part(deepcopy(keys)) for keys in base.get(key, ())))

    def replace(self, key: str, parts: Iterable[Part]) -> None:
        self.lists[key], self.named[key] = [], {}
        self.extend(key, parts)

    def extend(self, key: str, parts: Iterable[Part]) -> None:
        for part in parts:
            self.lists[key].append(part)
            self.named[key][part.name] = part
        if key not in ("reserves", "constraints"):  # Before a few cells are spread over every period.
            self.limits.check_size(len(self.lists[key]), len(self.timeline), key)

    def release(self) -> None:
        """A part and its row refer to each other, which would keep every cell until garbage is next collected."""
        for parts in self.lists.values():
            for part in parts:
                part.row = None

    def as_given(self) -> dict[str, list[dict[str, Any]]]:
        return {key: [part.keys for part in parts] for key, parts in self.lists.items() if parts or key == "units"}
