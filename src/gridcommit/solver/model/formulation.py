"""The problem as a program, with any part of its commitment and outputs decided beforehand."""

import math
from collections.abc import Sequence

import numpy as np

from gridcommit.solver.kernel import Flags, Floats, Ints, Status
from gridcommit.solver.model.commitment import add_commitment
from gridcommit.solver.model.merging import Merger
from gridcommit.solver.model.output import add_outputs, add_ramps_and_reach
from gridcommit.solver.model.program import Matrix, Program, shifted
from gridcommit.solver.run import Dispatch
from gridcommit.solver.system import Penalties, System


class Formulation:
    """Two rows couple the units in each period: output equals demand, and reach covers demand and reserve."""

    def __init__(
        self,
        system: System,
        status: Status,
        *,
        penalties: Penalties | None = None,
        touches: Sequence[Floats] = (),
        pinned: Floats | None = None,
        merger: Merger | None = None,
    ) -> None:
        """A merger needs equal units to have equal status, and nothing pinned."""
        self._merger = merger = merger or Merger(system.fleet, [])
        fleet, green, program, status = merger.fleet, system.renewables, Program(), status[merger.leaders]
        touches = [merger.highest(mw) for mw in touches]
        every = np.ones(len(system.demand), bool)
        self.system = system
        self._switches = add_commitment(program, fleet, status, merger.counts)
        self._outputs = add_outputs(program, fleet, self._switches, touches, pinned)
        self._balance = balance = program.rows(every, system.demand, system.demand, priced=True)
        self._cover = cover = program.rows(system.reserve > 0, low=system.demand + system.reserve, priced=True)
        program.add(balance, self._switches.on, fleet.units["low"][:, None])
        self._outputs.add_to(program, np.broadcast_to(balance, status.shape))
        add_ramps_and_reach(program, fleet, self._switches, self._outputs, cover)
        self._pooled = program.columns(np.ones(green.low.shape, bool), green.low, green.high)
        program.charge(self._pooled, green.price[:, None])
        prices = np.array(penalties or system.penalties)[:, None]
        self._missed = shortfall, surplus, reserve = program.columns(every & (prices < math.inf))
        program.charge(np.array(self._missed), prices)
        for rows in (balance, cover):
            program.add(rows, self._pooled)
            program.add(rows, shortfall)
            program.add(rows, surplus, -1.0)
        program.add(cover, reserve)
        self.matrix = program.matrix()

    def dispatch(self, solution: Floats) -> Dispatch:
        """The schedule in a solution of the matrix."""
        values, pieces, fleet = self._expand(solution), self._outputs.pieces, self._merger.fleet
        running, starts, stops = (np.rint(values[columns]).astype(np.int64) for columns in self._switches[:3])
        above = np.bincount(pieces.unit * running.shape[1] + pieces.period, values[self._outputs.columns], running.size)
        low = fleet.units["low"][:, None]
        mean = np.clip(low + above.reshape(running.shape) / np.maximum(running, 1), low, fleet.available)
        return Dispatch(*self._merger.deal(running, starts, stops, mean), values[self._pooled])

    def missed(self, solution: Floats) -> Floats:
        """(3, periods): MW of shortfall, surplus and reserve shortfall."""
        return self._expand(solution)[self._missed]

    def miss_only(self) -> Matrix:
        """The matrix with no costs but the penalties."""
        counts = np.isin(np.flatnonzero(self.matrix.kept_columns), self._missed)
        return self.matrix._replace(cost=self.matrix.cost * counts, offset=0.0)

    def prices(self, duals: Floats) -> Floats:
        """(2, periods): the marginal cost of demand and of reserve."""
        values = np.zeros(len(self.matrix.kept_rows) + 1)  # the last stands for no row
        values[:-1][self.matrix.kept_rows] = duals
        return np.array([values[self._balance] + values[self._cover], np.maximum(values[self._cover], 0)])

    def start_from(self, on: Flags) -> tuple[Ints, Floats]:
        """The matrix's integer columns, and their values in a commitment."""
        before = shifted(on, 1, (self.system.fleet.units["initial"] > 0)[:, None])
        values = np.zeros(len(self.matrix.kept_columns))
        for columns, chosen in zip(self._switches[:3], (on, on & ~before, before & ~on)):
            values[columns] = self._merger.total(chosen)
        return np.flatnonzero(self.matrix.integer), values[self.matrix.kept_columns][self.matrix.integer]

    def _expand(self, solution: Floats) -> Floats:
        values = self.matrix.fixed_values.copy()
        values[self.matrix.kept_columns] = solution
        return values
