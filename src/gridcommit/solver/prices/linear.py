"""The linear plants' answer to prices: a sign, or a small program for those with rules of their own."""

from typing import Any

import numpy as np

from gridcommit.solver.kernel import Floats
from gridcommit.solver.model.highs import load, money_scale, new_highs, run_highs
from gridcommit.solver.system import System


class LinearResponder:
    def __init__(self, system: System) -> None:
        self._quantities = quantities = system.quantities
        self._scale, rules = money_scale(system.typical_price), quantities.linear_rules
        self._cells = np.unique(rules.matrix.indices)
        self._highs: Any = None
        if len(rules.need):
            self._highs = new_highs({"presolve": "off"})
            low, high = (table.ravel()[self._cells] for table in (quantities.low, quantities.high))
            most = np.where(rules.equal, rules.need, np.inf)
            load(self._highs, 0 * low, low, high, rules.matrix[:, self._cells], rules.need, most)

    def __call__(self, earnings: Floats, values: Floats) -> Floats:
        """Enter their best values, and return terms whose sum no plan of theirs costs less than.

        Their own rules are priced too, and earnings: (quantities, periods) changed to match. The terms then hold
        whatever the program's tolerances, or if it fails.
        """
        quantities, linear = self._quantities, self._quantities.linear
        solution, worth = None, 0.0
        if self._highs is not None:
            solution, worth = self._price_rules(earnings)
        values[linear] = np.where(earnings[linear] > 0, quantities.high[linear], quantities.low[linear])
        terms = -(earnings[linear] * values[linear]).sum(1)
        if solution is not None:
            values.ravel()[self._cells] = solution
        return np.append(terms, worth)

    def _price_rules(self, earnings: Floats) -> tuple[Floats | None, float]:
        cells, rules = self._cells, self._quantities.linear_rules
        self._highs.changeColsCost(
            len(cells), np.arange(len(cells), dtype=np.int32), -self._scale * earnings.ravel()[cells]
        )
        outcome = run_highs(self._highs, self._scale)
        if not outcome.finished:
            return None, 0.0
        prices = np.where(rules.equal, outcome.duals, np.maximum(outcome.duals, 0))
        earnings += (rules.matrix.T @ prices).reshape(earnings.shape)
        return outcome.solution, float(prices @ rules.need)
