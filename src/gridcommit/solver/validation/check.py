"""The verdict on anyone's schedule."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.solver.validation.findings import FLOW_TOLERANCE_MW, MOST_VIOLATIONS
from gridcommit.solver.validation.submitted import Submitted, is_number
from gridcommit.solver.validation.tables import Table, outside
from gridcommit.solver.validation.validator import Audit, Validator


@dataclass(frozen=True)
class Verdict:
    violations: list[str]
    total_cost: float | None


def check(problem: Problem, schedule: Mapping[str, Any]) -> Verdict:
    """Judge the JSON of `GET /jobs/{id}/schedule`. With `costs` it is a whole answer, whose lists must be true."""
    submitted = Submitted(problem, schedule)
    operation = submitted.operation()
    if submitted.faults:
        return Verdict(submitted.faults, None)
    audit = Validator(problem).audit(operation)
    untrue = _untrue_lists(submitted, audit) if "costs" in schedule else []
    return Verdict(audit.violations + untrue + _untrue_costs(schedule, audit.total_cost), audit.total_cost)


def _untrue_lists(submitted: Submitted, audit: Audit) -> list[str]:
    lines, products, constraints = map(submitted.rows, ("lines", "reserves", "constraints"))
    for rows, key, truths in (
        (lines, "flow_mw", list(audit.flows)),
        (lines, "overload_mw", list(audit.overload)),
        (products, "shortfall_mw", list(audit.product_shortfall)),
        (constraints, "value", audit.constraint_values),
    ):
        for row, truth in zip(rows, truths):
            known = len(submitted.faults)
            stated = submitted.series(row, key, len(truth), required=key != "overload_mw")
            if row is not None and len(submitted.faults) == known:
                submitted.faults += _difference(f"{row['name']}: {key}", stated, truth)
    return submitted.faults[:MOST_VIOLATIONS]


def _difference(what: str, stated: Table, truth: Table) -> list[str]:
    rounding = 1e-7 * np.abs(truth)
    wrong = np.flatnonzero(outside(stated, truth - rounding, truth + rounding, FLOW_TOLERANCE_MW))
    return [f"{what}[{at}] is given as {stated[at]:.4f}, but is {truth[at]:.4f}" for at in wrong[:1]]


def _untrue_costs(schedule: Mapping[str, Any], cost: float) -> list[str]:
    def is_true(stated: Any) -> bool:
        return is_number(stated) and abs(stated - cost) <= 1e-6 * abs(cost) + 0.01

    total, parts = schedule.get("total_cost"), schedule.get("costs")
    if total is None:
        return []
    if not is_true(total):
        return [f"total_cost is given as {str(total)[:40]}, but the schedule costs {cost:.2f}"]
    if parts is None or (
        isinstance(parts, dict) and all(map(is_number, parts.values())) and is_true(sum(parts.values()))
    ):
        return []
    return [f"costs must be an object of numbers that sum to the total, {cost:.2f}"]
