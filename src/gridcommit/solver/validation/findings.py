"""What an audit has found so far, and how far off a hard rule may be."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gridcommit.schema.solution import Costs
from gridcommit.solver.validation.tables import Table

PLANT_TOLERANCE_MW = 1e-4
SYSTEM_TOLERANCE_MW = 1e-3
LEVEL_TOLERANCE_MWH = 1e-3
FLOW_TOLERANCE_MW = 1e-2  # and of a constraint's value
ROUNDING_MW = 1e-6  # a priced miss below this is paid for, but not reported
MOST_VIOLATIONS = 200  # listed for one rule


class Findings:
    """`parts` are the named things that a table's rows stand for; None for a table of the whole system."""

    def __init__(self, hours: float) -> None:
        self.violations: list[str] = []
        self.costs = dict.fromkeys(Costs.model_fields, 0.0)
        self._hours = hours

    def pay(self, key: str, price: Table | float, mw: Table) -> None:
        self.costs[key] += float((price * mw).sum()) * self._hours

    def forbid(self, parts: Sequence[Any], broken: Table, rule: str) -> None:
        self.violations += [f"{_place(parts, row, period)}: {rule}" for row, period in cells(broken)]

    def limit(
        self, parts: Sequence[Any] | None, excess: Table, rule: str, tolerance: float = SYSTEM_TOLERANCE_MW
    ) -> None:
        for row, period in cells(~(excess <= tolerance)):
            self.violations.append(f"{_place(parts, row, period)}: {rule} by {excess[row, period]:.4f} MW")

    def miss(self, parts: Sequence[Any] | None, mw: Table, rule: str, penalty: float | None) -> Table:
        """Pay for a miss or, if its rule is hard, forbid it. Returns the MW paid for in each period."""
        if penalty is None:
            self.limit(parts, mw, rule)
            return np.zeros(mw.shape[1])
        self.pay("penalties", penalty, np.maximum(mw, 0))
        paid: Table = np.where(mw > ROUNDING_MW, mw, 0.0).sum(0)
        return paid


def cells(broken: Table) -> list[list[int]]:
    return np.argwhere(broken)[:MOST_VIOLATIONS].tolist() if broken.any() else []


def _place(parts: Sequence[Any] | None, row: int, period: int) -> str:
    return f"period {period}" if parts is None else f"{parts[row].name}, period {period}"
