"""Renewables, bids and links: any MW between two series, at a price."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from gridcommit.schema.problem import Problem
from gridcommit.solver.validation.findings import PLANT_TOLERANCE_MW, Findings
from gridcommit.solver.validation.tables import Table, outside, table, table_of


@dataclass(frozen=True)
class FlexibleRules:
    key: str  # in the costs
    quantity: str  # as a violation calls it
    parts: Sequence[Any]
    low: Table
    high: Table
    price: Table

    def audit(self, mw: Table, findings: Findings) -> None:
        if self.parts:
            broken = outside(mw, self.low, self.high, PLANT_TOLERANCE_MW)
            findings.forbid(self.parts, broken, f"{self.quantity} is outside its range")
            findings.pay(self.key, self.price, mw)


def renewable_rules(problem: Problem) -> FlexibleRules:
    low, high, cost = (table_of(problem.renewables, key) for key in ("min_mw", "max_mw", "cost_linear"))
    return FlexibleRules("renewables", "output", problem.renewables, low, high, cost)


def bid_rules(problem: Problem) -> FlexibleRules:
    low, high, price = (table_of(problem.bids, key) for key in ("min_mw", "max_mw", "price"))
    return FlexibleRules("bids", "what it is served", problem.bids, low, high, -price)


def link_rules(problem: Problem) -> FlexibleRules:
    high, cost = (table_of(problem.links, key) for key in ("max_mw", "cost_linear"))
    return FlexibleRules(
        "links", "flow", problem.links, table([link.lowest_mw() for link in problem.links]), high, cost
    )
