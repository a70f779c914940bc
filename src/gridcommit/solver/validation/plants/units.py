"""Thermal units: their status, range and ramps, what they cost, and their room for reserve."""

from typing import NamedTuple

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.schema.values import MAX_HOURS
from gridcommit.solver.validation.findings import PLANT_TOLERANCE_MW, Findings
from gridcommit.solver.validation.plants.unit_costs import UnitCosts
from gridcommit.solver.validation.tables import Table, outside, table_of


class UnitAudit(NamedTuple):
    costs: Table  # (units,)
    headroom: Table  # (units, periods), as the reserve rule counts it
    final_hours: Table  # (units,)


class UnitRules:
    def __init__(self, problem: Problem) -> None:
        units, hours = problem.units, problem.period_minutes / 60
        self._units, self._hours, self._costs = units, hours, UnitCosts(problem)
        self._deliverable = problem.reserve_rule == "deliverable"
        self._low = table_of(units, "min_mw")
        self._high = np.minimum(table_of(units, "available_mw", np.inf), table_of(units, "max_mw"))
        self._ramp_up = table_of(units, "ramp_up_mw_per_hour", np.inf) * hours
        self._ramp_down = table_of(units, "ramp_down_mw_per_hour", np.inf) * hours
        self._start_limit = table_of(units, "startup_limit_mw", np.inf)
        self._stop_limit = table_of(units, "shutdown_limit_mw", np.inf)
        self._stop_reach = np.maximum(self._stop_limit, table_of(units, "shutdown_reserve_limit_mw", 0))
        self._min_up, self._min_down = table_of(units, "min_up_hours"), table_of(units, "min_down_hours")
        self._initial_mw = table_of(units, "initial_mw", np.nan)
        initial = table_of(units, "initial_hours", -MAX_HOURS)
        self._was_on = initial > 0
        self._history = np.maximum(1, np.floor(np.abs(initial) / hours + 1e-9)) * hours
        given = table_of(units, "fixed_status", np.nan)
        self._must_be_off = (given == 0) | (np.isnan(given) & (self._high < np.maximum(self._low, 1e-9)))
        self._must_be_on = (given == 1) | ((table_of(units, "must_run") > 0) & ~self._must_be_off)

    def audit(self, on: Table, output: Table, findings: Findings) -> UnitAudit:
        was_on = np.hstack([self._was_on, on[:, :-1]])
        before = np.hstack([self._initial_mw, output[:, :-1]])
        starts, stops, stays = on & ~was_on, was_on & ~on, on & was_on
        held = self._hours_held(starts | stops)
        slack, tolerance, prior = 1e-9 * self._hours, PLANT_TOLERANCE_MW, held[:, :-1]
        for rule, broken in {
            "is on, but must be off": on & self._must_be_off,
            "is off, but must be on": ~on & self._must_be_on,
            "output is outside its range": outside(output, self._low * on, self._high * on, tolerance),
            "starts before its minimum down time is over": starts & (prior < self._min_down - slack),
            "stops before its minimum up time is over": stops & (prior < self._min_up - slack),
            "output is above its start-up limit": starts & (output > self._start_limit + tolerance),
            "stops from above its shut-down limit": stops & (before > self._stop_limit + tolerance),
            "ramps up too fast": stays & (output - before > self._ramp_up + tolerance),
            "ramps down too fast": stays & (before - output > self._ramp_down + tolerance),
        }.items():
            findings.forbid(self._units, broken, rule)
        spent = {
            "fuel": self._costs.hourly(on, output) * self._hours,
            "startup": self._costs.startup(starts, prior),
            "shutdown": stops.sum(1) * self._costs.shutdown,
        }
        findings.costs |= {key: float(cost.sum()) for key, cost in spent.items()}
        headroom = np.where(on, np.maximum(self._reach(before, starts, stops, stays) - output, 0), 0.0)
        return UnitAudit(np.sum(list(spent.values()), 0), headroom, held[:, -1])

    def _hours_held(self, switches: Table) -> Table:
        """(units, periods + 1): for how long the status had held when each period began, and at the end."""
        clock = np.arange(switches.shape[1] + 1)
        last = np.maximum.accumulate(np.where(switches, clock[:-1], -1), axis=1)
        last = np.hstack([np.full((len(last), 1), -1), last])
        return np.where(last < 0, self._history + clock * self._hours, (clock - last) * self._hours)

    def _reach(self, before: Table, starts: Table, stops: Table, stays: Table) -> Table:
        """The most that output and reserve may add up to."""
        if not self._deliverable:
            return self._high
        reach = np.where(starts, np.minimum(self._high, self._start_limit), self._high)
        reach = np.where(stays, np.fmin(reach, before + self._ramp_up), reach)
        reach[:, :-1] = np.where(stops[:, 1:], np.minimum(reach[:, :-1], self._stop_reach), reach[:, :-1])
        return reach
