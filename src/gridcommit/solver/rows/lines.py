"""Line limits, intact and after an outage. Of millions, only those that some schedule breaks become rows."""

from typing import NamedTuple

import numpy as np

from gridcommit.schema.network import NO_LIMIT_MW
from gridcommit.schema.problem import Problem
from gridcommit.solver.data.arrays import series_table
from gridcommit.solver.kernel import Floats, Ints
from gridcommit.solver.network.grid import INTACT, Grid, Limits
from gridcommit.solver.rows.folding import Folder
from gridcommit.solver.rows.rows import Batch, Kind
from gridcommit.solver.rows.shapes import Shapes
from gridcommit.solver.system import System

NOISE_MW = 1e-5


class LineCase(NamedTuple):
    line: int
    outage: int
    sign: int  # 1 for the limit forwards
    period: int


class LineRows:
    def __init__(self, problem: Problem, system: System, grid: Grid, shapes: Shapes) -> None:
        self._system, self._grid, self._shapes, self._folder = system, grid, shapes, Folder(system, shapes)
        normal = [np.inf if line.limit_mw is None else line.limit_mw for line in problem.lines]
        emergency = [
            mw if line.emergency_limit_mw is None else line.emergency_limit_mw
            for line, mw in zip(problem.lines, normal)
        ]
        tables = (series_table(series, system.periods) for series in (normal, emergency))
        self.limits = Limits(*(np.where(table < NO_LIMIT_MW, table, np.inf) for table in tables))
        own = [
            problem.overload_penalty if line.overload_penalty is None else line.overload_penalty
            for line in problem.lines
        ]
        self._penalty = np.array([np.inf if penalty is None else penalty * system.hours for penalty in own])
        self._shape_of: dict[tuple[int, int], int] = {}
        self._group_of: dict[tuple[int, int], int] = {}
        self.row_of: dict[LineCase, int] = {}

    def broken(self, injection: Floats, most: int) -> list[LineCase]:
        """The worst cases that are no rows yet, at most that many in each period. injection: (buses, periods)."""
        found = self._grid.overloads(injection, self.limits, NOISE_MW)
        order = np.argsort(-found.mw, kind="stable")
        columns = (values[order].tolist() for values in (found.line, found.outage, found.sign, found.period))
        cases, taken = [], [0] * self._system.periods
        for case in map(LineCase._make, zip(*columns)):
            if case not in self.row_of and taken[case.period] < most:
                taken[case.period] += 1
                cases.append(case)
        return cases

    def exists(self, case: LineCase) -> bool:
        """Whether the problem has such a limit."""
        if case.outage == INTACT:
            return bool(self.limits.normal[case.line, case.period] < np.inf)
        outages = self._grid.outages
        lost = outages is not None and case.outage != case.line and outages.covers(case.outage)
        return lost and bool(self.limits.emergency[case.line, case.period] < np.inf)

    def add(self, cases: list[LineCase], batch: Batch) -> None:
        line, outage, sign, period = np.array(cases).T
        shape = self._shapes_of(list(zip(line.tolist(), outage.tolist())))
        limit = np.where(outage == INTACT, self.limits.normal[line, period], self.limits.emergency[line, period])
        numbers = range(batch.end, batch.end + len(cases))
        self.row_of.update(zip(cases, numbers))
        group = [self._group_of.setdefault((case.line, case.period), number) for case, number in zip(cases, numbers)]
        room = limit + sign * self._shapes.demand[shape, period]
        folds = self._folder.find(shape, sign, period, room)
        fields = {"owner": line, "outage": outage, "sign": -sign, "period": period, "group": np.array(group)}
        fields |= {"penalty": self._penalty[line], "scale": folds.scale}
        rows = batch.rows(Kind.LINE, -room, folded=folds.whole, **fields)
        batch.by_shape.add(rows, shape * self._system.periods + period, -1.0 * sign)
        self._folder.add(folds, {key: values[folds.row] for key, values in (fields | {"parent": rows}).items()}, batch)

    def _shapes_of(self, pairs: list[tuple[int, int]]) -> Ints:
        if new := [pair for pair in dict.fromkeys(pairs) if pair not in self._shape_of]:
            lines, outages = np.array(new).T
            numbers = self._shapes.add(self._grid.shift_factors(lines, outages, self._shapes.load))
            self._shape_of.update(zip(new, numbers.tolist()))
        return np.array([self._shape_of[pair] for pair in pairs])
