"""Anyone's schedule, read from JSON into arrays for the validator."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.schema.rules import Reserve
from gridcommit.solver.validation.operation import Operation
from gridcommit.solver.validation.tables import Table

Rows = list[Mapping[str, Any] | None]


class Submitted:
    """Whatever is malformed reads as 0, and is noted in `faults`."""

    def __init__(self, problem: Problem, schedule: Mapping[str, Any]) -> None:
        self._problem, self._schedule, self._periods = problem, schedule, problem.periods
        self.faults: list[str] = []

    def operation(self) -> Operation:
        units, renewables, stores, bids, links = map(self.rows, ("units", "renewables", "storage", "bids", "links"))
        buses, products = self.rows("buses", required=False), self.rows("reserves", required=False)
        return Operation(
            on=self._table(units, "on", kind="booleans") > 0,
            output=self._table(units, "output_mw"),
            renewable=self._table(renewables, "output_mw"),
            served=self._table(bids, "served_mw"),
            charge=self._table(stores, "charge_mw"),
            discharge=self._table(stores, "discharge_mw"),
            spill=self._table(stores, "spill_mw", required=False),
            level=self._table(stores, "level_mwh"),
            held=[self._held(reserve, row or {}) for reserve, row in zip(self._problem.reserves, products)],
            link_flow=self._table(links, "flow_mw"),
            shortfall=self._table(buses, "shortfall_mw", required=False),
            surplus=self._table(buses, "surplus_mw", required=False),
        )

    def rows(self, key: str, required: bool = True) -> Rows:
        """The schedule's row for each part in the problem's list `key`."""
        return self._match(self._schedule.get(key), getattr(self._problem, key), key, required)

    def series(
        self, row: Mapping[str, Any] | None, key: str, length: int, kind: str = "numbers", required: bool = True
    ) -> Table:
        values = None if row is None else row.get(key)
        if isinstance(values, list) and len(values) == length and all(map(_ACCEPTS[kind], values)):
            return np.array(values, float)
        if row is not None and (required or values is not None):
            self.faults.append(f"{row['name']}: {key} must be a list of {length} {kind}")
        return np.zeros(length)

    def _table(self, rows: Rows, key: str, kind: str = "numbers", required: bool = True) -> Table:
        return np.reshape([self.series(row, key, self._periods, kind, required) for row in rows], (-1, self._periods))

    def _held(self, reserve: Reserve, row: Mapping[str, Any]) -> Table:
        """Any plant may be listed, but only a provider may hold anything."""
        providers = self._problem.providers_of(reserve)
        names = {provider.name for provider in providers}
        others = [plant for plant in self._problem.plants() if plant.name not in names]
        rows = self._match(row.get("providers"), [*providers, *others], f"providers of {reserve.name}", required=False)
        held = self._table(rows, "held_mw")
        for plant, mw in zip(others, held[len(providers) :]):
            if mw.any():
                self.faults.append(f"{plant.name}: not among the problem's providers of {reserve.name}")
        return held[: len(providers)]

    def _match(self, rows: Any, parts: Sequence[Any], what: str, required: bool) -> Rows:
        rows, known, found = rows or [], {part.name for part in parts}, {}
        if not isinstance(rows, list) or not all(map(_named, rows)):
            self.faults.append(f"{what} must be a list of objects, each with a name")
            return [None] * len(parts)
        for row in rows:
            if row["name"] in found:
                self.faults.append(f"{row['name'][:200]}: listed twice")
            elif row["name"] not in known:
                self.faults.append(f"{row['name'][:200]}: not among the problem's {what}")
            found[row["name"]] = row
        if required:
            missing = (part.name for part in parts if part.name not in found)
            self.faults += [f"{name}: missing from the schedule's {what}" for name in missing]
        return [found.get(part.name) for part in parts]


def is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e100


def _is_boolean(value: object) -> bool:
    return value in (True, False)


def _named(row: object) -> bool:
    return isinstance(row, dict) and isinstance(row.get("name"), str)


_ACCEPTS = {"numbers": is_number, "booleans": _is_boolean}
