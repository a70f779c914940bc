"""What a thermal unit costs to run, start and stop."""

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.schema.unit import Unit
from gridcommit.solver.validation.tables import Table, table_of


class UnitCosts:
    def __init__(self, problem: Problem) -> None:
        units = problem.units
        self.shutdown = table_of(units, "shutdown_cost")[:, 0]
        self._coefficients = [table_of(units, f"cost_{term}") for term in ("quadratic", "linear", "constant")]
        adder = table_of(units, "cost_adder")
        self._adder = adder if adder.any() else None
        self._curves = [
            (index, np.array([point.mw for point in curve]), np.array([point.cost for point in curve]))
            for index, curve in enumerate(unit.cost_curve for unit in units)
            if curve is not None
        ]
        self._tier_hours, self._tier_costs = _tiers(units, problem.period_minutes / 60)

    def hourly(self, on: Table, output: Table) -> Table:
        """(units,): the cost per hour, summed over the periods."""
        a, b, c = self._coefficients
        hourly = (a * output + b) * output + c
        for index, mw, cost in self._curves:
            hourly[index] = np.interp(output[index], mw, cost)
        if self._adder is not None:
            hourly += self._adder * output
        return np.asarray((hourly * on).sum(1))

    def startup(self, starts: Table, hours_off: Table) -> Table:
        units, _ = np.nonzero(starts)
        tier = (self._tier_hours[units] <= hours_off[starts][:, None]).sum(1) - 1
        return np.bincount(units, self._tier_costs[units, tier], len(starts))


def _tiers(units: list[Unit], period_hours: float) -> tuple[Table, Table]:
    """For each unit, the hours off from which each start cost applies, and those costs."""
    slack = 1e-9 * period_hours
    width = max([2, *(len(unit.startup_costs or ()) for unit in units)])
    hours, costs = np.full((len(units), width), np.inf), np.zeros((len(units), width))
    for index, unit in enumerate(units):
        for level, tier in enumerate(unit.startup_costs or ()):
            hours[index, level], costs[index, level] = tier.after_hours - slack, tier.cost
        if unit.startup_costs is None:
            hours[index, 1] = max(period_hours, unit.min_down_hours) + unit.cold_start_hours + 2 * slack
            costs[index, :2] = unit.hot_start_cost, unit.cold_start_cost or unit.hot_start_cost
    hours[:, 0] = 0
    return hours, costs
