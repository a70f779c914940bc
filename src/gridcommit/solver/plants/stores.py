"""Batteries, pumped stores and reservoirs.

That a store may not charge and discharge at once is no linear rule. Prices leave it out, which only lowers the bound,
and the programs enforce it where a solution breaks it.
"""

import numpy as np

from gridcommit.schema.plants import Store
from gridcommit.solver.data.arrays import series_table
from gridcommit.solver.data.quantities import QuantityBuilder
from gridcommit.solver.kernel import Flags, Floats
from gridcommit.solver.plants.kind import Range, Terms

NOISE_MW = 1e-6


class Stores:
    def __init__(self, stores: list[Store], table: QuantityBuilder) -> None:
        def series(key: str) -> Floats:
            return series_table((getattr(store, key) for store in stores), table.periods)

        self.names = {store.name: number for number, store in enumerate(stores)}
        self._most_in = series_table(
            (s.discharge_mw if s.charge_mw is None else s.charge_mw for s in stores), table.periods
        )
        self._most_out, self._lowest, self._highest = series("discharge_mw"), series("min_mwh"), series("capacity_mwh")
        self._gain_in, self._gain_out = series("charge_efficiency"), series("discharge_efficiency")
        self.either_or = np.array([not store.simultaneous for store in stores], bool)
        floor, inflow = self._lowest.copy(), series("inflow_mw")
        final = [(store.initial_mwh or 0.0) if store.final_mwh is None else store.final_mwh for store in stores]
        floor[:, -1] = np.maximum(floor[:, -1], final)
        self.charge = table.add(0.0, self._most_in, series("charge_cost"))
        self.discharge = table.add(0.0, self._most_out, series("discharge_cost"))
        self.spill, self.level = table.add(0.0, inflow), table.add(floor, self._highest)
        table.inject(self.charge, [store.bus for store in stores], -1.0)
        table.inject(self.discharge, [store.bus for store in stores])
        self._carry_levels(stores, inflow, (1 - series("loss_per_hour")) ** table.hours, table)

    def _carry_levels(self, stores: list[Store], inflow: Floats, kept: Floats, table: QuantityBuilder) -> None:
        """A cyclic store's first period follows its last."""
        hours, rules, gained = table.hours, table.linear_rules, table.hours * inflow
        gained[:, 0] += kept[:, 0] * [store.initial_mwh or 0.0 for store in stores]
        kept[:, 0] *= [store.initial_mwh is None for store in stores]
        rows = rules.rows(gained, equal=True)
        rules.entries.add(rows, table.cells(self.level))
        rules.entries.add(rows, np.roll(table.cells(self.level), 1, axis=1), -kept)
        rules.entries.add(rows, table.cells(self.charge), -hours * self._gain_in)
        rules.entries.add(rows, table.cells(self.discharge), hours / self._gain_out)
        rules.entries.add(rows, table.cells(self.spill), hours)

    def output(self, number: int) -> Terms:
        return [(self.discharge[number], 1.0), (self.charge[number], -1.0)]

    def range(self, number: int) -> Range:
        return Range(self.output(number), -self._most_in[number], self._most_out[number])

    def back_reserve(self, number: int, upward: bool, held: Terms, table: QuantityBuilder) -> None:
        """Keep enough in a store, or enough room, to deliver `held`: reserves weighted by their hours."""
        rules = table.linear_rules
        if upward:
            gain, need, binds = self._gain_out[number], self._lowest[number], np.ones(table.periods, bool)
        else:
            gain, need, binds = -1 / self._gain_in[number], self._highest[number], self._most_in[number] > 0
        rows = rules.rows((gain * need)[binds])
        rules.entries.add(rows, table.cells(self.level[number])[binds], gain[binds])
        for quantity, hours in held:
            rules.entries.add(rows, table.cells(quantity)[binds], -hours)

    def both_ways(self, values: Floats) -> Flags:
        """(stores, periods): where a store charges and discharges at once, though it may not."""
        overlap = np.minimum(values[self.charge], values[self.discharge])
        return np.asarray((overlap > NOISE_MW) & self.either_or[:, None])
