"""A user's own linear rules."""

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.schema.rules import Constraint
from gridcommit.solver.validation.findings import FLOW_TOLERANCE_MW, MOST_VIOLATIONS, Findings
from gridcommit.solver.validation.operation import Operation
from gridcommit.solver.validation.tables import Table, numbers, table

RELATIVE_TOLERANCE = 1e-7  # a year's emissions cannot be kept to a hundredth of a tonne


class _Rule:
    def __init__(self, problem: Problem, constraint: Constraint, rows: dict[str, dict[str, int]]) -> None:
        self.constraint, hours = constraint, problem.period_minutes / 60
        self.terms = {
            key: (np.array([rows[key][name] for name in weights]), np.array(list(weights.values())))
            for key in rows
            if (weights := getattr(constraint, key))
        }
        self.low, self.high = table([constraint.min], -np.inf)[0], table([constraint.max], np.inf)[0]
        self.window_starts = np.arange(0, problem.periods, constraint.window_periods(problem.period_minutes))
        # A window's value already counts hours; a period's does not, so its penalty must.
        self.value_hours, self.penalty_hours = (1.0, hours) if constraint.window_hours is None else (hours, 1.0)

    def value(self, quantities: dict[str, Table]) -> Table:
        """(windows,)"""
        by_period = np.zeros(quantities["on"].shape[1])
        for key, (rows, weights) in self.terms.items():
            by_period += np.einsum("i,it->t", weights, quantities[key][rows])
        return np.asarray(np.add.reduceat(by_period, self.window_starts) * self.value_hours)

    def judge(self, value: Table, findings: Findings) -> Table:
        """By how much each window is missed."""
        missed: Table = np.maximum(np.maximum(self.low - value, value - self.high), 0)
        if self.constraint.penalty is not None:
            findings.costs["penalties"] += self.constraint.penalty * self.penalty_hours * float(missed.sum())
            return missed
        kept = missed <= FLOW_TOLERANCE_MW + RELATIVE_TOLERANCE * np.abs(value)
        step = "period" if self.constraint.window_hours is None else "the window from period"
        findings.violations += [
            f"{self.constraint.name}, {step} {self.window_starts[window]}: is missed by {missed[window]:.4f}"
            for window in np.flatnonzero(~kept)[:MOST_VIOLATIONS]
        ]
        return missed


class ConstraintRules:
    def __init__(self, problem: Problem) -> None:
        branches = [*problem.lines, *problem.links]
        rows = {"output": numbers(problem.plants()), "on": numbers(problem.units), "flow": numbers(branches)}
        self._rules = [_Rule(problem, constraint, rows) for constraint in problem.constraints]

    def audit(self, operation: Operation, flows: Table, findings: Findings) -> tuple[list[Table], list[Table]]:
        """For each constraint, its value in each window, and by how much that is missed."""
        if not self._rules:
            return [], []
        outputs = [operation.output, operation.renewable, operation.discharge - operation.charge, operation.served]
        quantities = {"output": np.vstack(outputs), "on": operation.on, "flow": np.vstack([flows, operation.link_flow])}
        values = [rule.value(quantities) for rule in self._rules]
        return values, [rule.judge(value, findings) for rule, value in zip(self._rules, values)]
