"""Demand against supply, at one bus or at each."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gridcommit.schema.network import Bus
from gridcommit.schema.problem import Problem
from gridcommit.solver.validation.findings import Findings
from gridcommit.solver.validation.operation import Operation
from gridcommit.solver.validation.tables import Table


class Imbalance(NamedTuple):
    """Each is (buses, periods)."""

    demand: Table
    made: Table  # by units and renewables, and discharged by stores
    shortfall: Table
    surplus: Table


def one_bus(demand: Table, operation: Operation) -> Imbalance:
    made = operation.output.sum(0) + operation.renewable.sum(0) + operation.discharge.sum(0)
    excess = made - operation.charge.sum(0) - operation.served.sum(0) - demand
    return Imbalance(demand, made[None], np.maximum(-excess, 0), np.maximum(excess, 0))


def audit_imbalance(
    problem: Problem, buses: Sequence[Bus] | None, imbalance: Imbalance, findings: Findings
) -> dict[str, Table]:
    """Returns the MW that are paid for in each period."""
    demand, made, shortfall, surplus = imbalance
    missed = {
        "shortfall_mw": findings.miss(buses, shortfall, "output is below demand", problem.shortfall_penalty),
        "surplus_mw": findings.miss(buses, surplus, "output is above demand", problem.surplus_penalty),
    }
    if problem.shortfall_penalty is not None:
        findings.limit(buses, shortfall - np.maximum(demand, 0), "shortfall is above the demand")
    if buses:
        findings.limit(buses, surplus - made - np.maximum(-demand, 0), "surplus is above what is made there")
        findings.limit(buses, -np.minimum(shortfall, surplus), "shortfall or surplus is below 0")
    return missed
