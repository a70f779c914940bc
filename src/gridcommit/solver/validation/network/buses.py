"""What enters the network at each bus, and the flows that follow."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from gridcommit.schema.problem import Problem
from gridcommit.schema.topology import line_ends
from gridcommit.solver.validation.balance import Imbalance
from gridcommit.solver.validation.findings import Findings
from gridcommit.solver.validation.network.lines import LineRules
from gridcommit.solver.validation.network.powerflow import PowerFlow
from gridcommit.solver.validation.operation import Operation
from gridcommit.solver.validation.plants.flexible import link_rules
from gridcommit.solver.validation.tables import Table, numbers, table_of


class NetworkRules:
    def __init__(self, problem: Problem) -> None:
        buses, number = problem.buses, numbers(problem.buses)

        def at_buses(parts: Sequence[object], key: str = "bus") -> sparse.csr_array:
            return _summing([number[getattr(part, key)] for part in parts], len(buses))

        self._units, self._renewables = at_buses(problem.units), at_buses(problem.renewables)
        self._stores, self._bids = at_buses(problem.storage), at_buses(problem.bids)
        self._senders, self._receivers = at_buses(problem.links, "from_bus"), at_buses(problem.links, "to_bus")
        self._links, self._efficiency = link_rules(problem), table_of(problem.links, "efficiency")
        if problem.demand_mw is None:
            self._demand = table_of(buses, "demand_mw")
        else:
            shares = table_of(buses, "demand_share")
            self._demand = shares / shares.sum() * np.array(problem.demand_mw)
        ends, reactance = np.array(line_ends(problem), int).reshape(-1, 2), table_of(problem.lines, "reactance")[:, 0]
        self._power_flow, self.lines = PowerFlow(len(buses), ends, reactance), LineRules(problem, ends, reactance)
        self._references = [buses[bus] for bus in self._power_flow.references]
        self._islands = _summing(self._power_flow.island.tolist(), len(self._references))

    def audit(self, operation: Operation, findings: Findings) -> tuple[Imbalance, Table]:
        """Returns each bus's imbalance, and each line's flow with the network intact."""
        self._links.audit(operation.link_flow, findings)
        made = self._units @ operation.output + self._renewables @ operation.renewable
        made += self._stores @ operation.discharge
        taken = self._demand + self._stores @ operation.charge + self._bids @ operation.served
        imported = self._receivers @ (self._efficiency * operation.link_flow) - self._senders @ operation.link_flow
        injections = made - taken + imported + operation.shortfall - operation.surplus
        findings.limit(self._references, np.abs(self._islands @ injections), "its island is out of balance")
        imbalance = Imbalance(self._demand, made, operation.shortfall, operation.surplus)
        return imbalance, self._power_flow.flows(injections)


def _summing(groups: list[int], count: int) -> sparse.csr_array:
    """The matrix that adds each row of a table to its group's."""
    places = np.array(groups, int), np.arange(len(groups))
    return sparse.csr_array((np.ones(len(groups)), places), shape=(count, len(groups)))
