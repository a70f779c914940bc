"""A long horizon's schedule and prices, filled in window by window."""

import numpy as np

from gridcommit.schema.warm_start import WarmStart
from gridcommit.solver.kernel import Floats
from gridcommit.solver.rows.multipliers import name_prices, restore_prices
from gridcommit.solver.run import Dispatch, Run
from gridcommit.solver.validation.operation import Operation

Named = dict[str, Floats]


class Draft:
    def __init__(self, run: Run) -> None:
        system, self._run = run.system, run
        self.operation = system.plants.operation(
            np.zeros(system.fleet.fixed.shape, bool), np.zeros(system.quantities.low.shape)
        )
        self.usage = np.zeros((len(run.task.problem.constraints), system.periods))  # of each piece, in its first period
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
        lists = {name: series.tolist() for name, series in named.items()}
        return restore_prices(self._run.task.problem, self._run.coupling, lists, folds=folds)

    def dispatch(self) -> Dispatch:
        values = self._run.system.plants.values(self.operation, self._run.system.quantities)
        return Dispatch(self.operation.on.copy(), values, self.prices(self.marginal_costs, folds=False), "rolling")


def _tables(operation: Operation) -> list[np.ndarray]:
    return [table for field in operation for table in (field if isinstance(field, list) else [field])]
