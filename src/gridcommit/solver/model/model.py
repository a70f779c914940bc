"""A formulation alive in HiGHS, with the coupling rows that have been needed so far."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from gridcommit.solver.data.arrays import Sparse, padded
from gridcommit.solver.kernel import Flags, Floats, Ints
from gridcommit.solver.model.formulation import Formulation, Scope
from gridcommit.solver.model.highs import Outcome, Settings, configure, load, money_scale, new_highs, run_highs
from gridcommit.solver.model.slack import Slack
from gridcommit.solver.rows.rows import Kind, Rows
from gridcommit.solver.run import Dispatch, Run
from gridcommit.solver.stop import StopRule

LINEAR = {"presolve": "off"}  # on these programs it takes longer than the simplex
WATCHED_FROM = 100_000  # entries; a smaller linear program ends sooner than it pays to ask the stop rule at each pivot


class Model:
    def __init__(
        self,
        run: Run,
        scope: Scope,
        *,
        lazy: Flags | None = None,
        slack: Slack | None = None,
        integer: bool = False,
        folds: bool = True,
        stop: StopRule | None = None,
    ) -> None:
        """lazy: which of the lazy rows to begin with. Without `folds`, a fold's parent takes its place."""
        self._coupling, self._stop, self._folds = run.coupling, stop or run.stop, folds
        self._slack, self._integer = slack or Slack(), integer
        self.formulation = plants = Formulation(run.system, scope, run.coupling.rows.dormant)
        self._scale, matrix, rows = money_scale(run.system.typical_price), plants.matrix, run.coupling.rows
        self._highs, worth = new_highs({} if integer else LINEAR), self._scale * self._slack.counts_costs
        self.has_integers = integer and bool(matrix.integer.any())
        columns = plants.cost * worth, matrix.low, matrix.high
        load(self._highs, *columns, *plants.rows(), matrix.integer & integer, plants.offset * worth)
        self.present = np.zeros(len(rows), bool)
        self._numbers, self._first = np.empty(0, np.int64), self._highs.getNumRow()
        wanted = ~rows.lazy & (rows.table["penalty"] > 0)
        if lazy is not None:
            chosen = np.flatnonzero(lazy)
            wanted[chosen if folds else rows.table["parent"][chosen]] |= rows.lazy[chosen]
        self.add_rows(np.flatnonzero(wanted))

    def add_rows(self, numbers: Ints) -> None:
        rows, plants, highs = self._coupling.rows, self.formulation, self._highs
        self.present = np.r_[self.present, np.zeros(len(rows) - len(self.present), bool)]
        self.present[numbers] = True
        matrix, need = plants.translate(rows.matrix[numbers], rows.need[numbers])
        if rows.lazy[numbers].any():
            kept = ~rows.lazy[numbers] | plants.can_break(matrix, need)
            numbers, matrix, need = numbers[kept], matrix[kept], need[kept]
        costs, slack = self._slack.columns(rows, numbers, highs.getNumCol())
        highs.addCols(len(costs), costs * self._scale, 0 * costs, np.full(len(costs), np.inf), 0, [], [], [])
        matrix.resize(slack.shape)
        matrix = matrix + slack
        if not len(self._numbers):
            self._covers = _covers(rows, numbers)
            matrix, need = self._covers @ matrix, self._covers @ need
        entries = matrix.nnz, matrix.indptr[:-1].astype(np.int32), matrix.indices.astype(np.int32), matrix.data
        highs.addRows(len(need), need, np.where(rows.equal[numbers], need, np.inf), *entries)
        self._numbers = np.r_[self._numbers, numbers]

    def run(
        self, settings: Settings | None = None, on_event: Callable[[Any], None] | None = None, cutoff: float = math.inf
    ) -> Outcome:
        """Solve with the rows at hand. `on_event` may subscribe to HiGHS's callbacks. Give up at a cost of `cutoff`."""
        highs, stop = self._highs, self._stop

        def interrupt(event: Any) -> None:
            if stop():
                event.interrupt()

        configure(highs, {"objective_bound": cutoff * self._scale, **(settings or {})})
        if self.has_integers:
            highs.cbMipInterrupt.subscribe(interrupt)
        elif highs.getNumNz() >= WATCHED_FROM:
            highs.cbSimplexInterrupt.subscribe(interrupt)
        if on_event:
            on_event(highs)
        try:
            return run_highs(highs, self._scale, integer=self.has_integers)
        finally:
            highs.clearCallbacks()  # they refer back to the solver, which would keep its memory until a collection

    def solve(self, rounds: float = math.inf) -> Outcome:
        """Solve, and again with the rows that the solution breaks, until it breaks none."""
        while True:
            outcome, rounds = self.run(), rounds - 1
            if not outcome.finished or outcome.solution is None or not rounds or not self.separate(outcome.solution):
                return outcome
            if self._stop():
                return outcome._replace(ending="stopped")

    def separate(self, solution: Floats) -> bool:
        """Add the rows that a solution breaks. False if there are none."""
        broken = self._coupling.separate(self.formulation.values(solution), self.present, folds=self._folds)
        if len(broken):
            self.add_rows(broken)
        return len(broken) > 0

    def prices(self, outcome: Outcome) -> Floats:
        """(rows,): the marginal cost of each row's need."""
        duals, first = padded(outcome.duals[self._first :], len(self._numbers)).copy(), self._covers.shape[0]
        duals[:first] = self._covers.T @ duals[:first]
        prices = np.zeros(len(self._coupling.rows))
        prices[self._numbers] = duals
        return prices

    def holds(self, rows: int) -> Flags:
        """(rows,): those in the program. Others that are `present` were left out because it cannot break them."""
        return np.bincount(self._numbers, minlength=rows) > 0

    def bound_columns(self, columns: Ints, low: float, high: float) -> None:
        columns = np.unique(columns)
        ones = np.ones(len(columns))
        self._highs.changeColsBounds(len(columns), columns.astype(np.int32), low * ones, high * ones)

    def charge_columns(self, columns: Ints, costs: Floats) -> None:
        self._highs.changeColsCost(len(columns), columns.astype(np.int32), costs * self._scale)

    def start_from(self, start: Dispatch) -> None:
        columns, values = self.formulation.start_from(start)
        if len(columns):
            self._highs.setSolution(len(columns), columns.astype(np.int32), values)

    def in_money(self, cost: float) -> float:
        return cost / self._scale


def _covers(rows: Rows, numbers: Ints) -> Sparse:
    """Adds a period's balance to its spinning reserve. The sum has no outputs in it: it is sparser, and gives cuts."""
    table, own = rows.table[numbers], np.arange(len(numbers))
    spinning, balance = own[table["kind"] == Kind.SPINNING], own[table["kind"] == Kind.BALANCE]
    balance = balance.reshape(-1, table["period"][balance].max() + 1)[:, table["period"][spinning]]
    places = np.r_[own, np.tile(spinning, len(balance))], np.r_[own, balance.ravel()]
    return sparse.csr_array((np.ones(len(places[0])), places), shape=(len(own), len(own)))
