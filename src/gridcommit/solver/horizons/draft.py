"""A long horizon's schedule and prices, filled in window by window."""

import math

import numpy as np

from gridcommit.schema.warm_start import WarmStart
from gridcommit.solver.kernel import Floats
from gridcommit.solver.rows.multipliers import constraint_names, name_prices, restore_prices
from gridcommit.solver.run import Dispatch, Quality, Run
from gridcommit.solver.validation.operation import Operation

Named = dict[str, Floats]


class Draft:
    def __init__(self, run: Run, stride: int) -> None:
        self._stride = stride
        system, self._run = run.system, run
        self.operation = system.plants.operation(
            np.zeros(system.fleet.fixed.shape, bool), np.zeros(system.quantities.low.shape)
        )
        self.usage = np.zeros((len(run.task.problem.constraints), system.periods))  # of each piece, in its first period
        self._estimated = np.zeros(system.periods, bool)  # where no exact dispatch gave the prices
        self.multipliers: Named = {}
        self.marginal_costs: Named = {}

    def enter(self, window: Run, first: int, length: int) -> None:
        """The first `length` periods of a window's best schedule, from period `first`."""
        assert window.best is not None
        (dispatch, audit), into = window.best, slice(first, first + length)
        found = window.system.plants.operation(dispatch.on, dispatch.values)
        for whole, part in zip(_tables(self.operation), _tables(found)):
            whole[:, into] = part[:, :length]
        for row, rule, values in zip(self.usage, window.task.problem.constraints, audit.constraint_values):
            pieces = row[into][:: rule.window_periods(window.task.problem.period_minutes)]
            pieces[:] = values[: len(pieces)]
        self._estimated[into] = dispatch.quality == "feasible"
        if dispatch.prices is not None:
            self.enter_prices(self.marginal_costs, window, dispatch.prices, into)

    def enter_prices(self, named: Named, window: Run, prices: Floats, into: slice) -> None:
        for series in list(named.values()):
            series[into] = 0
        for name, own in name_prices(window.task.problem, window.coupling, prices).items():
            named.setdefault(name, np.zeros(self._run.system.periods))[into] = own[: into.stop - into.start]

    def warm_start(self, first: int, end: int) -> WarmStart:
        units = self._run.task.problem.units
        commitment = {unit.name: on[first:end].tolist() for unit, on in zip(units, self.operation.on)}
        prices = {name: series[first:end].tolist() for name, series in list(self.multipliers.items())}
        return WarmStart.model_construct(commitment=commitment, multipliers=prices)

    def prices(self, named: Named, *, folds: bool = True) -> Floats | None:
        """A constraint that was cut into pieces gets the mean of their prices."""
        problem = self._run.task.problem
        lists = {name: series.tolist() for name, series in named.items()}
        for number, rule in enumerate(problem.constraints):
            length = rule.window_periods(problem.period_minutes)
            window = np.arange(problem.periods) // length
            pieces = np.bincount(window[:: math.gcd(length, self._stride)])
            for name in set(constraint_names(problem, self._run.coupling, number)) & set(named):
                lists[name] = (np.bincount(window, named[name]) / pieces)[window].tolist()
        return restore_prices(problem, self._run.coupling, lists, folds=folds)

    def dispatch(self, *, priced: bool) -> Dispatch:
        """priced: whether the windows' marginal costs can stand for those of the whole."""
        system, prices = self._run.system, self.prices(self.marginal_costs, folds=False)
        values = system.plants.values(self.operation, system.quantities)
        quality: Quality = "rolling" if priced and not self._estimated.any() else "feasible"
        return Dispatch(self.operation.on.copy(), values, prices, quality)


def _tables(operation: Operation) -> list[np.ndarray]:
    return [table for field in operation for table in (field if isinstance(field, list) else [field])]
