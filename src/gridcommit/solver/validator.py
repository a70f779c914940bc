"""The contract's rules, applied to a finished schedule.

This shares no logic with the search. It reads the problem itself, and reasons in hours, not periods.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gridcommit.schema.problem import Problem
from gridcommit.schema.values import MAX_HOURS
from gridcommit.solver.submitted import read_schedule

UNIT_TOLERANCE_MW = 1e-4
SYSTEM_TOLERANCE_MW = 1e-3
MOST_VIOLATIONS = 200  # listed for one rule

Table = NDArray[Any]


@dataclass(frozen=True)
class Audit:
    """What a schedule breaks, costs and offers."""

    violations: list[str]
    costs: dict[str, float]
    unit_costs: Table  # (units,)
    reserve: Table  # (units, periods)
    missed: dict[str, Table]  # MW of shortfall, surplus and reserve shortfall, each (periods,)
    final_hours: Table  # (units,): how long each has held its last status

    @property
    def total_cost(self) -> float:
        return sum(self.costs.values())


@dataclass(frozen=True)
class Verdict:
    violations: list[str]
    total_cost: float | None


def check(problem: Problem, schedule: Mapping[str, Any]) -> Verdict:
    """Judge anyone's schedule, given as the JSON of `GET /jobs/{id}/schedule`."""
    faults, on, output, renewable = read_schedule(problem, schedule)
    if faults:
        return Verdict(faults, None)
    audit = Validator(problem).audit(on, output, renewable)
    stated, cost = schedule.get("total_cost"), audit.total_cost
    if stated is not None and not (isinstance(stated, int | float) and abs(stated - cost) <= 1e-6 * abs(cost) + 0.01):
        faults = [f"total_cost is given as {str(stated)[:40]}, but the schedule costs {cost:.2f}"]
    return Verdict(audit.violations + faults, cost)


class Validator:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._hours = problem, problem.period_minutes / 60
        units, hours = problem.units, self._hours
        self._low, self._high = self._column("min_mw"), self._column("max_mw")
        self._ramp_up = self._column("ramp_up_mw_per_hour", np.inf) * hours
        self._ramp_down = self._column("ramp_down_mw_per_hour", np.inf) * hours
        self._start_limit = self._column("startup_limit_mw", np.inf)
        self._stop_limit = self._column("shutdown_limit_mw", np.inf)
        self._min_up, self._min_down = self._column("min_up_hours"), self._column("min_down_hours")
        self._initial_mw, self._stop_cost = self._column("initial_mw", np.nan), self._column("shutdown_cost")
        self._coefficients = [self._column(f"cost_{term}") for term in ("quadratic", "linear", "constant")]
        initial = self._column("initial_hours", -MAX_HOURS)
        self._was_on, self._history = initial > 0, np.maximum(1, np.floor(np.abs(initial) / hours + 1e-9)) * hours
        available = self._table([unit.max_mw if unit.available_mw is None else unit.available_mw for unit in units])
        self._available = np.minimum(available, self._high)
        given = self._table([np.nan if unit.fixed_status is None else unit.fixed_status for unit in units])
        self._must_be_off = (given == 0) | (np.isnan(given) & (self._available < np.maximum(self._low, 1e-9)))
        self._must_be_on = (given == 1) | ((self._column("must_run") > 0) & ~self._must_be_off)
        self._curves = [
            (index, np.array([point.mw for point in curve]), np.array([point.cost for point in curve]))
            for index, curve in enumerate(unit.cost_curve for unit in units)
            if curve is not None
        ]
        self._tier_hours, self._tier_costs = self._tiers()
        self._green_low = self._table([plant.min_mw for plant in problem.renewables])
        self._green_high = self._table([plant.max_mw for plant in problem.renewables])
        self._green_price = np.array([plant.cost_linear for plant in problem.renewables], float)

    def audit(self, on: Table, output: Table, renewable: Table) -> Audit:
        """on, output: (units, periods). renewable: (renewables, periods)."""
        problem, hours = self._problem, self._hours
        was_on = np.hstack([self._was_on, on[:, :-1]])
        before = np.hstack([self._initial_mw, output[:, :-1]])
        starts, stops, stays = on & ~was_on, was_on & ~on, on & was_on
        held = self._hours_held(starts | stops)
        reserve = self._reserve(on, output, before, starts, stops, stays)
        slack, tolerance, prior = 1e-9 * hours, UNIT_TOLERANCE_MW, held[:, :-1]
        in_range = (output >= self._low * on - tolerance) & (output <= self._available * on + tolerance)
        broken = {
            "is on, but must be off": on & self._must_be_off,
            "is off, but must be on": ~on & self._must_be_on,
            "output is outside its range": ~in_range,
            "starts before its minimum down time is over": starts & (prior < self._min_down - slack),
            "stops before its minimum up time is over": stops & (prior < self._min_up - slack),
            "output is above its start-up limit": starts & (output > self._start_limit + tolerance),
            "stops from above its shut-down limit": stops & (before > self._stop_limit + tolerance),
            "ramps up too fast": stays & (output - before > self._ramp_up + tolerance),
            "ramps down too fast": stays & (before - output > self._ramp_down + tolerance),
        }
        violations = [line for rule, where in broken.items() for line in _list(problem.units, where, rule)]
        green_in_range = (renewable >= self._green_low - tolerance) & (renewable <= self._green_high + tolerance)
        violations += _list(problem.renewables, ~green_in_range, "output is outside its range")
        missed, penalties, unpriced = self._balance(output.sum(0) + renewable.sum(0), reserve.sum(0))
        spent = {
            "fuel": self._fuel(on, output) * hours,
            "startup": self._startup(starts, prior),
            "shutdown": stops.sum(1) * self._stop_cost[:, 0],
        }
        costs = {key: float(value.sum()) for key, value in spent.items()}
        costs |= {"renewables": float((self._green_price * renewable.sum(1)).sum() * hours), "penalties": penalties}
        return Audit(violations + unpriced, costs, np.sum(list(spent.values()), 0), reserve, missed, held[:, -1])

    def _hours_held(self, switches: Table) -> Table:
        """(units, periods + 1): for how long the status had held when each period began, and at the end."""
        clock = np.arange(switches.shape[1] + 1)
        last = np.maximum.accumulate(np.where(switches, clock[:-1], -1), axis=1)
        last = np.hstack([np.full((len(last), 1), -1), last])
        return np.where(last < 0, self._history + clock * self._hours, (clock - last) * self._hours)

    def _reserve(self, on: Table, output: Table, before: Table, starts: Table, stops: Table, stays: Table) -> Table:
        reach = self._available
        if self._problem.reserve_rule == "deliverable":
            reach = np.where(starts, np.minimum(reach, self._start_limit), reach)
            reach = np.where(stays, np.fmin(reach, before + self._ramp_up), reach)
            reach[:, :-1] = np.where(stops[:, 1:], np.minimum(reach[:, :-1], self._stop_limit), reach[:, :-1])
        return np.where(on, np.maximum(reach - output, 0), 0.0)

    def _balance(self, made: Table, reserve: Table) -> tuple[dict[str, Table], float, list[str]]:
        problem, missed, cost, violations = self._problem, {}, 0.0, []
        for key, wording, amount, penalty in (
            ("shortfall_mw", "output is below demand", problem.total_demand() - made, problem.shortfall_penalty),
            ("surplus_mw", "output is above demand", made - problem.total_demand(), problem.surplus_penalty),
            ("reserve_shortfall_mw", "reserve is short", problem.reserve_required() - reserve, problem.reserve_penalty),
        ):
            missed[key] = np.where((amount > 1e-6) & (penalty is not None), amount, 0.0)
            if penalty is None:
                periods = np.flatnonzero(amount > SYSTEM_TOLERANCE_MW)[:MOST_VIOLATIONS]
                violations += [f"period {period}: {wording} by {amount[period]:.4f} MW" for period in periods]
            else:
                cost += penalty * self._hours * float(np.maximum(amount, 0).sum())
        return missed, cost, violations

    def _fuel(self, on: Table, output: Table) -> Table:
        a, b, c = self._coefficients
        hourly = (a * output + b) * output + c
        for index, mw, cost in self._curves:
            hourly[index] = np.interp(output[index], mw, cost)
        return np.asarray((hourly * on).sum(1))

    def _startup(self, starts: Table, hours_off: Table) -> Table:
        units, _ = np.nonzero(starts)
        tier = (self._tier_hours[units] <= hours_off[starts][:, None]).sum(1) - 1
        return np.bincount(units, self._tier_costs[units, tier], len(starts))

    def _tiers(self) -> tuple[Table, Table]:
        """For each unit, the hours off from which each start cost applies, and those costs."""
        units, slack = self._problem.units, 1e-9 * self._hours
        width = max(2, *(len(unit.startup_costs or ()) for unit in units))
        hours, costs = np.full((len(units), width), np.inf), np.zeros((len(units), width))
        for index, unit in enumerate(units):
            for level, tier in enumerate(unit.startup_costs or ()):
                hours[index, level], costs[index, level] = tier.after_hours - slack, tier.cost
            if unit.startup_costs is None:
                hours[index, 1] = max(self._hours, unit.min_down_hours) + unit.cold_start_hours + 2 * slack
                costs[index, :2] = unit.hot_start_cost, unit.cold_start_cost or unit.hot_start_cost
        hours[:, 0] = 0
        return hours, costs

    def _column(self, key: str, absent: float = 0.0) -> Table:
        values = (getattr(unit, key) for unit in self._problem.units)
        return np.array([absent if value is None else value for value in values], float)[:, None]

    def _table(self, rows: list[Any]) -> Table:
        table = np.empty((len(rows), self._problem.periods))
        for index, row in enumerate(rows):
            table[index] = row
        return table


def _list(plants: list[Any], where: Table, rule: str) -> list[str]:
    if not where.any():
        return []
    return [f"{plants[index].name}, period {period}: {rule}" for index, period in np.argwhere(where)[:MOST_VIOLATIONS]]
