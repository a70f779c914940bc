"""All plants together. Tables of all plants have their rows in the order of `Problem.plants`."""

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.solver.validation.findings import Findings
from gridcommit.solver.validation.operation import Operation
from gridcommit.solver.validation.plants.flexible import bid_rules, renewable_rules
from gridcommit.solver.validation.plants.storage import StoreRules
from gridcommit.solver.validation.plants.units import UnitAudit, UnitRules
from gridcommit.solver.validation.tables import Table, table_of


class Fleet:
    def __init__(self, problem: Problem) -> None:
        self._units, self._min_mw = UnitRules(problem), table_of(problem.units, "min_mw")
        self._renewables, self._bids = renewable_rules(problem), bid_rules(problem)
        self.stores = StoreRules(problem)

    def audit(self, operation: Operation, findings: Findings) -> UnitAudit:
        units = self._units.audit(operation.on, operation.output, findings)
        self._renewables.audit(operation.renewable, findings)
        self.stores.audit(operation, findings)
        self._bids.audit(operation.served, findings)
        return units

    def room(self, operation: Operation, headroom: Table, direction: str) -> Table:
        """(plants, periods): the MW that each can hold in reserve."""
        renewable, served, net = operation.renewable, operation.served, operation.discharge - operation.charge
        if direction == "up":
            stores = self.stores.most_discharge - net
            return np.vstack([headroom, self._renewables.high - renewable, stores, served - self._bids.low])
        units = np.maximum(operation.output - self._min_mw, 0) * operation.on
        stores = self.stores.most_charge + net
        return np.vstack([units, renewable - self._renewables.low, stores, self._bids.high - served])
