"""A network's lines, and where flows break their limits."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.schema.topology import line_ends, listed_outages, radial_lines
from gridcommit.solver.kernel import Floats, Ints
from gridcommit.solver.network.factors import ShiftFactors
from gridcommit.solver.network.outages import Outages

INTACT = -1
NEGLIGIBLE = 1e-11  # a shift factor this small is the rounding error of a zero


class Limits(NamedTuple):
    """Each (lines, periods), infinite for none."""

    normal: Floats
    emergency: Floats


class Overloads(NamedTuple):
    """The worst case of each line and period that has one, in flat lists."""

    line: Ints
    period: Ints
    outage: Ints
    sign: Ints  # 1 forwards, -1 backwards
    mw: Floats


class Grid:
    """Knows nothing of periods, so that the windows of a long horizon share one."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self.factors = problem, ShiftFactors(problem)

    @cached_property
    def outages(self) -> Outages | None:
        problem = self._problem
        listed = listed_outages(problem)
        radial = radial_lines(line_ends(problem), len(problem.buses)) if listed else set()
        lost = np.array([line for line in listed if line not in radial], np.int64)
        watched = [
            n for n, line in enumerate(problem.lines) if (line.limit_mw, line.emergency_limit_mw) != (None, None)
        ]
        return Outages(self.factors, lost, np.array(watched, np.int64)) if len(lost) and watched else None

    def overloads(self, injection: Floats, limits: Limits, noise: float) -> Overloads:
        flows = self.factors.flows(injection)
        excess = np.abs(flows) - limits.normal
        outage, sign = np.full(flows.shape, INTACT), np.where(flows > 0, 1, -1)
        if self.outages is not None:
            lines, most, lost = self.outages.worst(flows, limits.emergency)
            for side, direction in enumerate((1, -1)):
                after = most[:, side] - limits.emergency[lines]
                row, t = np.nonzero(after > np.maximum(excess[lines] + noise, 0))
                worse = lines[row], t
                excess[worse], outage[worse], sign[worse] = after[row, t], lost[row, side, t], direction
        line, period = found = np.nonzero(excess > noise)
        return Overloads(line, period, outage[found], sign[found], excess[found])

    def shift_factors(self, lines: Ints, outages: Ints, load: Floats) -> Floats:
        """(n, buses): the flow on each line after its outage, for one MW that enters at each bus.

        An island balances, so a constant can be taken off. Taking the median over load: (buses,) leaves a
        pocket's row sparse, and puts its weights on the side that exports.
        """
        table, after = self.factors.of_lines(lines), np.flatnonzero(outages != INTACT)
        if len(after):
            assert self.outages is not None
            shares = np.array([self.outages.factor(line, lost) for line, lost in zip(lines[after], outages[after])])
            table[after] += shares[:, None] * self.factors.of_lines(outages[after])
        island = self.factors.island
        for row, line in zip(table, lines):
            inside = np.flatnonzero(island == island[self.factors.ends[line, 0]])
            order = inside[np.argsort(row[inside])]
            below = np.cumsum(load[order] + 1e-9)
            row[inside] -= row[order[np.searchsorted(below, below[-1] / 2)]]
        table[np.abs(table) < NEGLIGIBLE] = 0
        return table
