"""The plants as a program, with any part of the commitment and the outputs decided beforehand.

The coupling rows are not in it: `Model` adds them, through `measure`, which gives each cell in terms of the columns.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from gridcommit.solver.data.arrays import Sparse, shifted
from gridcommit.solver.kernel import OFF, Flags, Floats, Ints, Status
from gridcommit.solver.model.commitment import add_commitment, add_count
from gridcommit.solver.model.merging import Merger
from gridcommit.solver.model.output import Span, add_outputs, add_ramps_and_reach
from gridcommit.solver.model.program import NO_ROW, ZERO, Program
from gridcommit.solver.run import Dispatch
from gridcommit.solver.system import System


class Scope(NamedTuple):
    """What a program may decide."""

    status: Status  # (units, periods)
    span: Span | None = None  # of the outputs
    turns: Flags | None = None  # (2, units, periods): the only periods in which units may start, and stop
    touches: Sequence[Floats] = ()  # outputs at which quadratic costs get a further tangent
    merger: Merger | None = None  # it needs identical units to have equal status, and no span or turns
    either_or: Flags | None = None  # (stores,): those that get binaries to keep charge and discharge apart
    counted: Sequence[Ints] = ()  # classes of merged units. If any, only how many of each are on is a whole number


class Formulation:
    def __init__(self, system: System, scope: Scope, dormant: Flags) -> None:
        self.system, self.dormant, quantities = system, dormant, system.quantities
        self._merger = merger = scope.merger or Merger(system.fleet, [])
        fleet, program = merger.fleet, Program(quantities.low.size)
        output, reach, on = (quantities.cells(block * quantities.units + merger.leaders) for block in range(3))
        self._switches = switches = add_commitment(
            program, fleet, scope.status[merger.leaders], merger.counts, scope.turns, not scope.counted
        )
        self._counts = [(members, add_count(program, switches, members)) for members in scope.counted]
        outputs = add_outputs(program, fleet, switches, [merger.highest(mw) for mw in scope.touches], scope.span)
        program.measure(on, switches.on)
        program.measure(output, switches.on, fleet.units["low"][:, None])
        program.measure(output[outputs.pieces.unit, outputs.pieces.period], outputs.columns)
        add_ramps_and_reach(
            program, fleet, switches, outputs, np.where(self._needs_reach()[merger.leaders], reach, NO_ROW)
        )
        self._others = self._add_others(program, scope)
        self.matrix = matrix = program.matrix()
        self.measure, self.constant = merger.share(matrix.measure, matrix.constant, quantities)
        self.cost: Floats = matrix.cost + self.measure.T @ quantities.cost.ravel()
        self.offset = matrix.offset + float(self.constant @ quantities.cost.ravel())

    def rows(self) -> tuple[Sparse, Floats, Floats]:
        """The plants' own rows, with their lower and upper bounds."""
        matrix, quantities = self.matrix, self.system.quantities
        blocks = [(matrix.rows, matrix.row_low, matrix.row_high)]
        for rules in (quantities.unit_rules, quantities.linear_rules):
            if len(rules.need):
                rows, need = self.translate(rules.matrix, rules.need)
                kept = rules.equal | self.can_break(rows, need)
                blocks.append((rows[kept], need[kept], np.where(rules.equal, need, np.inf)[kept]))
        if len(blocks) == 1:
            return blocks[0]
        rows, low, high = zip(*blocks)
        return sparse.vstack(rows, format="csr"), np.concatenate(low), np.concatenate(high)

    def translate(self, rows: Sparse, need: Floats) -> tuple[Sparse, Floats]:
        """Rows over the cells, as rows over the columns."""
        return rows @ self.measure, need - rows @ self.constant

    def can_break(self, rows: Sparse, need: Floats) -> Flags:
        least = rows.data * np.where(rows.data > 0, self.matrix.low[rows.indices], self.matrix.high[rows.indices])
        return np.asarray(
            np.bincount(np.arange(len(need)).repeat(np.diff(rows.indptr)), least, len(need)) < need - 1e-9
        )

    def values(self, solution: Floats) -> Floats:
        """(quantities, periods)."""
        flat = self.measure @ solution[: len(self.cost)] + self.constant
        return np.asarray(flat.reshape(self.system.quantities.low.shape))

    def dispatch(self, solution: Floats) -> Dispatch:
        """The schedule in a solution whose statuses are whole numbers."""
        merger, quantities, values = self._merger, self.system.quantities, self.values(solution)
        columns = self.matrix.fixed_values.copy()
        columns[self.matrix.kept_columns] = solution[: len(self.cost)]
        running, starts, stops = (np.rint(columns[switch]).astype(np.int64) for switch in self._switches[:3])
        mean = values[merger.leaders] * merger.counts[:, None] / np.maximum(running, 1)
        mean = np.clip(mean, merger.fleet.units["low"][:, None], merger.fleet.available)
        on, values[quantities.output] = merger.deal(running, starts, stops, mean)
        values[quantities.on], others = on, slice(quantities.held.start, None)
        values[others] = np.clip(values[others], quantities.low[others], quantities.high[others])
        return Dispatch(on, values)

    def start_from(self, start: Dispatch) -> tuple[Ints, Floats]:
        """Every integer column, and its value in a schedule.

        Were one left out, HiGHS would search for it with the others fixed, and report the bound of that search.
        """
        on, stores, matrix = start.on, self.system.plants.stores, self.matrix
        before = shifted(on, 1, (self.system.fleet.units["initial"] > 0)[:, None])
        values = np.zeros(len(matrix.kept_columns))
        for columns, chosen in zip(self._switches[:3], (on, on & ~before, before & ~on)):
            values[columns] = self._merger.total(chosen)
        for members, columns in self._counts:
            values[columns] = self._merger.total(on)[members].sum(0)
        values[self._charging] = start.values[stores.charge] > start.values[stores.discharge]
        return np.flatnonzero(matrix.integer), values[matrix.kept_columns][matrix.integer]

    def status_columns(self) -> Ints:
        """(units, periods), -1 where the status is decided."""
        return self._in_matrix(self._switches.on)

    def columns_of(self, quantities: Ints) -> Ints:
        """(these, periods) for linear plants, -1 where the value is decided."""
        return self._in_matrix(self._others[quantities - self.system.quantities.held.start])

    def _in_matrix(self, columns: Ints) -> Ints:
        kept = self.matrix.kept_columns
        return np.where(kept[columns] & (columns > 0), (np.cumsum(kept) - 1)[columns], -1)

    def _needs_reach(self) -> Flags:
        needed = np.tile(self.system.plate.reserve > 0, (self.system.quantities.units, 1))
        for products in self.system.plants.holdings.of_units:
            needed[products.units] |= products.upward
        return needed

    def _add_others(self, program: Program, scope: Scope) -> Ints:
        """A column for each cell of the reserves that units hold, and of the linear plants."""
        quantities, plants = self.system.quantities, self.system.plants
        first = quantities.held.start
        wanted = np.repeat(~self.dormant[first:, None], self.system.periods, axis=1)
        for products in plants.holdings.of_units:
            product, place = np.nonzero(products.quantity >= 0)
            wanted[products.quantity[product, place] - first] = scope.status[products.units[place]] != OFF
        columns = program.columns(wanted, quantities.low[first:], quantities.high[first:])
        program.measure(quantities.cells(np.arange(first, len(quantities.low))), columns)
        self._charging = np.full((len(plants.stores.charge), self.system.periods), ZERO)
        if scope.either_or is not None and scope.either_or.any():
            charge, discharge = plants.stores.charge[scope.either_or], plants.stores.discharge[scope.either_or]
            both = (quantities.high[charge] > 0) & (quantities.high[discharge] > 0)
            self._charging[scope.either_or] = charging = program.columns(both, high=1.0, integer=True)
            for flow, sign, most in ((charge, -1.0, 0.0), (discharge, 1.0, quantities.high[discharge])):
                rows = program.rows(both, high=most)
                program.add(rows, columns[flow - first])
                program.add(rows, charging, sign * quantities.high[flow])
        return columns
