"""All kinds of plant together."""

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.solver.data.arrays import series_table
from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.data.quantities import Quantities, QuantityBuilder
from gridcommit.solver.kernel import OFF, Flags, Floats
from gridcommit.solver.plants.bids import Bids
from gridcommit.solver.plants.holdings import Holdings
from gridcommit.solver.plants.imbalance import Imbalance
from gridcommit.solver.plants.kind import Kind, Terms
from gridcommit.solver.plants.links import Links
from gridcommit.solver.plants.renewables import Renewables
from gridcommit.solver.plants.stores import Stores
from gridcommit.solver.validation.operation import Operation


class Plants:
    def __init__(self, problem: Problem, fleet: Fleet, demand: Floats, table: QuantityBuilder) -> None:
        """demand: (buses, periods)."""
        self._has_buses = bool(problem.buses)
        named = {name for rule in problem.constraints for name in (*rule.output, *rule.on)}
        named |= {provider.name for reserve in problem.reserves for provider in problem.providers_of(reserve)}
        self.units = {unit.name: i for i, unit in enumerate(problem.units)}
        self.named_units = np.array([name in named for name in self.units], bool)
        self.unit_bus = np.array([table.buses[unit.bus] for unit in problem.units], np.int64)
        most = _add_units(problem, fleet, table)
        self.holdings = Holdings(problem, fleet, table)
        self.first_linear = table.count
        self.renewables = Renewables(problem.renewables, named, table)
        self.stores = Stores(problem.storage, table)
        self.bids = Bids(problem.bids, table)
        self.links = Links(problem.links, table)
        self._kinds: list[Kind] = [self.renewables, self.stores, self.bids]
        self.holdings.add_others(self._kinds, self.stores, table)
        most_made = np.zeros(demand.shape)
        if problem.surplus_penalty is not None:
            np.add.at(most_made, self.unit_bus, most)
            for kind, plants in ((self.renewables, problem.renewables), (self.stores, problem.storage)):
                for number, plant in enumerate(plants):
                    most_made[table.buses[plant.bus]] += kind.range(number).high  # type: ignore[attr-defined]
        self.imbalance = Imbalance(problem, demand, most_made, table)

    def output(self, name: str) -> Terms:
        if name in self.units:
            return [(self.units[name], 1.0)]
        kind = self._kind_of(name)
        return kind.output(kind.names[name])

    def operation(self, on: Flags, values: Floats) -> Operation:
        """A schedule in the validator's terms. values: (quantities, periods)."""
        stores = self.stores
        shortfall, surplus = self.imbalance.read(values) if self._has_buses else (values[:0], values[:0])
        return Operation(
            on=on,
            output=values[: len(on)],
            renewable=self.renewables.read(values),
            served=values[self.bids.served],
            charge=values[stores.charge],
            discharge=values[stores.discharge],
            spill=values[stores.spill],
            level=values[stores.level],
            held=[values[quantities] for quantities in self.holdings.held],
            link_flow=values[self.links.flow],
            shortfall=shortfall,
            surplus=surplus,
        )

    def values(self, operation: Operation, quantities: Quantities) -> Floats:
        """The other way round. Reach is left at 0, and so is the imbalance of a problem with no buses."""
        values, stores, imbalance = np.zeros(quantities.low.shape), self.stores, self.imbalance
        values[quantities.output], values[quantities.on] = operation.output, operation.on
        self.renewables.write(operation.renewable, values)
        values[self.bids.served], values[self.links.flow] = operation.served, operation.link_flow
        values[stores.charge], values[stores.discharge] = operation.charge, operation.discharge
        values[stores.spill], values[stores.level] = operation.spill, operation.level
        for held, mw in zip(self.holdings.held, operation.held):
            values[held] = mw
        if self._has_buses:
            values[imbalance.shortfall] = operation.shortfall[imbalance.short_buses]
            values[imbalance.surplus] = operation.surplus[imbalance.surplus_buses]
        return values

    def _kind_of(self, name: str) -> Kind:
        return next(kind for kind in self._kinds if name in kind.names)


def _add_units(problem: Problem, fleet: Fleet, table: QuantityBuilder) -> Floats:
    """Output, reach and status. Returns the most that each can make."""
    may_run = fleet.fixed != OFF
    most: Floats = fleet.available * may_run
    output = table.add(0.0, most, series_table((unit.cost_adder for unit in problem.units), table.periods))
    table.inject(output, [unit.bus for unit in problem.units])
    table.add(0.0, most)
    table.add(0.0, may_run.astype(float))
    return most
