"""Every rule of a problem, applied to an operation."""

import threading
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.solver.validation.balance import audit_imbalance, one_bus
from gridcommit.solver.validation.constraints import ConstraintRules
from gridcommit.solver.validation.findings import Findings
from gridcommit.solver.validation.operation import Operation
from gridcommit.solver.validation.plants.fleet import Fleet
from gridcommit.solver.validation.reserves import ReserveRules
from gridcommit.solver.validation.tables import Table

if TYPE_CHECKING:
    from gridcommit.solver.validation.network.buses import NetworkRules


@dataclass(frozen=True)
class Audit:
    """What a schedule breaks, costs and offers."""

    violations: list[str]
    costs: dict[str, float]
    unit_costs: Table  # (units,)
    reserve: Table  # (units, periods): what each has left after the upward products
    missed: dict[str, Table]  # MW of shortfall, surplus and reserve shortfall that are paid for, each (periods,)
    final_hours: Table  # (units,): how long each has held its last status
    flows: Table  # (lines, periods), with the network intact
    overload: Table  # (lines, periods): the most MW above a limit, intact or after a loss; at least 0
    contingency: Table  # (lines, periods): the lost line that is worst, or -1. Right only at or above a limit.
    product_shortfall: Table  # (products, periods)
    constraint_values: list[Table]  # for each constraint, (windows,)
    constraint_missed: list[Table]

    @property
    def total_cost(self) -> float:
        return sum(self.costs.values())


class Validator:
    """Threads may share one."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._fleet = problem, Fleet(problem)
        self._reserves, self._constraints = ReserveRules(problem, self._fleet), ConstraintRules(problem)
        self._demand, self._reserve_required = (
            np.array([problem.total_demand()]),
            np.array([problem.reserve_required()]),
        )
        self._network: NetworkRules | None = None
        self._lock = threading.Lock()

    def prepare(self) -> None:
        """Study the network now, which the first audit would otherwise do."""
        with self._lock:
            if self._problem.buses and self._network is None:
                from gridcommit.solver.validation.network.buses import NetworkRules

                self._network = NetworkRules(self._problem)

    def audit(self, operation: Operation) -> Audit:
        self.prepare()
        problem, findings = self._problem, Findings(self._problem.period_minutes / 60)
        units = self._fleet.audit(operation, findings)
        reserve, product_shortfall = self._reserves.audit(operation, units.headroom, findings)
        if self._network is None:
            imbalance = one_bus(self._demand, operation)
            flows = overload = contingency = np.zeros((0, self._demand.shape[1]), int)
        else:
            imbalance, flows = self._network.audit(operation, findings)
            overload, contingency = self._network.lines.audit(flows, findings)
        missed = audit_imbalance(problem, problem.buses or None, imbalance, findings)
        short = self._reserve_required - reserve.sum(0)
        missed["reserve_shortfall_mw"] = findings.miss(None, short, "reserve is short", problem.reserve_penalty)
        constraint_values, constraint_missed = self._constraints.audit(operation, flows, findings)
        return Audit(
            violations=findings.violations,
            costs=findings.costs,
            unit_costs=units.costs,
            reserve=reserve,
            missed=missed,
            final_hours=units.final_hours,
            flows=flows,
            overload=overload,
            contingency=contingency,
            product_shortfall=product_shortfall,
            constraint_values=constraint_values,
            constraint_missed=constraint_missed,
        )
