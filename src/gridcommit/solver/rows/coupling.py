"""All the rows known so far. It grows as schedules break line limits, and as prices wake dormant plants."""

import threading
from dataclasses import replace

import numpy as np
from scipy import sparse

from gridcommit.schema.problem import Problem
from gridcommit.solver.data.arrays import Sparse, padded
from gridcommit.solver.kernel import Flags, Floats, Ints
from gridcommit.solver.network.grid import Grid
from gridcommit.solver.parameters import RowParameters
from gridcommit.solver.rows.balance import add_balance, add_surplus_limits
from gridcommit.solver.rows.constraints import add_constraints
from gridcommit.solver.rows.lines import NOISE_MW, LineCase, LineRows
from gridcommit.solver.rows.reserves import add_products, add_spinning
from gridcommit.solver.rows.rows import Batch, Rows
from gridcommit.solver.rows.shapes import Shapes
from gridcommit.solver.system import System


class Coupling:
    """`rows` is replaced, never changed, so threads may read it freely. Balance and spinning come first."""

    def __init__(self, problem: Problem, system: System, grid: Grid | None, parameters: RowParameters) -> None:
        self._system, self._parameters, self._lock = system, parameters, threading.RLock()
        self.island = np.arange(len(system.bus_demand)) if grid is None else grid.factors.island
        self._shapes = shapes = Shapes(system, self.island)
        self.lines = None if grid is None else LineRows(problem, system, grid, shapes)
        batch = Batch(0)
        add_balance(system, shapes, batch)
        add_spinning(system, batch)
        add_products(problem, system, batch)
        add_constraints(problem, system, grid, shapes, batch)
        add_surplus_limits(system, batch)
        dormant = system.quantities.dormant
        self._direct, by_shape = self._matrices(batch)
        matrix = self._direct + shapes.on_cells(by_shape, dormant)
        self.rows = Rows(batch.table(), matrix, by_shape, shapes.by_bus, dormant)

    def screen(self, values: Floats) -> None:
        """Add rows for the line limits that values: (quantities, periods) break. The loads share any imbalance."""
        if self.lines is None:
            return
        demand, islands = self._system.bus_demand, self._shapes.by_bus[: self._shapes.islands]
        injection, load = self._system.quantities.injection @ values - demand, np.maximum(demand, 1e-9)
        injection -= load * ((islands @ injection) / (islands @ load))[self.island]
        with self._lock:
            self.add_lines(self.lines.broken(injection, self._parameters.lines_in_a_period))

    def add_lines(self, cases: list[LineCase]) -> None:
        if self.lines is None or not cases:
            return
        with self._lock:
            old, shapes, batch = self.rows, self._shapes, Batch(len(self.rows))
            self.lines.add(cases, batch)
            direct, by_shape = self._matrices(batch)
            widened = old.by_shape.copy()
            widened.resize((len(old), by_shape.shape[1]))
            self._direct = _stack(self._direct, direct)
            matrix = _stack(old.matrix, direct + shapes.on_cells(by_shape, old.dormant))
            table = np.concatenate([old.table, batch.table()])
            self.rows = Rows(table, matrix, _stack(widened, by_shape), shapes.by_bus, old.dormant)

    def separate(self, values: Floats, present: Flags, *, folds: bool) -> Ints:
        """Rows that `values` break by more than those `present` show: the worst of each group."""
        self.screen(values)
        rows = self.rows
        if not rows.lazy.any():
            return np.empty(0, np.int64)
        present, missed, group = (
            np.r_[present, np.zeros(len(rows) - len(present), bool)],
            rows.missed(values),
            rows.table["group"],
        )
        shown = np.zeros(len(rows))
        np.maximum.at(shown, group[present], missed[present])
        allowed = folds | (rows.table["parent"] == np.arange(len(rows)))
        broken = np.flatnonzero(~present & allowed & rows.lazy & (missed > shown[group] + NOISE_MW))
        broken = broken[np.lexsort((-broken, -np.round(missed[broken], 6)))]  # a fold before the parent that it equals
        return np.sort(broken[np.unique(group[broken], return_index=True)[1]])

    def gains(self, prices: Floats, dormant: Flags) -> Floats:
        """(quantities,): what each of these dormant plants would earn at these prices, over all periods."""
        rows, quantities, gains = self.rows, self._system.quantities, np.zeros(len(dormant))
        if dormant.any():
            earned = quantities.injection.T.tocsr()[dormant] @ rows.bus_prices(padded(prices, len(rows)))
            gains[dormant] = (np.maximum(earned - quantities.cost[dormant], 0) * quantities.high[dormant]).sum(1)
        return gains

    def wake(self, gains: Floats) -> None:
        """Let in the dormant plants that gain most: more each time, so that few rounds wake all that are needed."""
        with self._lock:
            rows = self.rows
            gains = gains * rows.dormant
            count = self._parameters.woken_at_once + np.count_nonzero(self._system.quantities.dormant & ~rows.dormant)
            best = np.argsort(-gains, kind="stable")[:count]
            self.wake_up(best[gains[best] > 0])

    def wake_up(self, quantities: Ints | Flags) -> None:
        with self._lock:
            rows, dormant = self.rows, self.rows.dormant.copy()
            dormant[quantities] = False
            if (dormant != rows.dormant).any():
                matrix = self._direct + self._shapes.on_cells(rows.by_shape, dormant)
                self.rows = replace(rows, matrix=matrix, dormant=dormant)

    def _matrices(self, batch: Batch) -> tuple[Sparse, Sparse]:
        sizes = self._system.quantities.low.size, self._shapes.demand.size
        direct, by_shape = (part.matrix(batch.end, size) for part, size in zip((batch.direct, batch.by_shape), sizes))
        return (direct[batch.first :], by_shape[batch.first :]) if batch.first else (direct, by_shape)


def _stack(above: Sparse, below: Sparse) -> Sparse:
    return sparse.vstack([above, below], format="csr")
