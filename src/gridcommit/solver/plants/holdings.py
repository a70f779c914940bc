"""What each provider holds of each reserve product, and the room that this takes."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.schema.rules import Provider, Reserve
from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.data.quantities import QuantityBuilder
from gridcommit.solver.kernel import Floats, Ints
from gridcommit.solver.plants.kind import Kind, Range, Terms
from gridcommit.solver.plants.stores import Stores


class UnitProducts(NamedTuple):
    """The products of one direction, for the units that provide any."""

    upward: bool
    units: Ints
    quantity: Ints  # (products, those units), -1 where a unit does not provide it
    most: Floats  # (products, those units): in this product alone
    ramp: Floats  # in this product and all as quick; infinite if there is no such limit
    minutes: Floats  # (products,)


class Holdings:
    def __init__(self, problem: Problem, fleet: Fleet, table: QuantityBuilder) -> None:
        """Adds what units hold. `add_others` must follow, once the linear plants are in the table."""
        self._problem = problem
        self._providers = [problem.providers_of(reserve) for reserve in problem.reserves]
        self.held = [np.zeros(len(providers), np.int64) for providers in self._providers]  # quantities, by product
        found = (self._add_units(fleet, upward, table) for upward in (True, False) if problem.reserves)
        self.of_units = [products for products in found if len(products.units)]

    def _products(self, upward: bool) -> list[tuple[Reserve, list[Provider], Ints]]:
        products = zip(self._problem.reserves, self._providers, self.held)
        return [product for product in products if (product[0].direction == "up") == upward]

    def _add_units(self, fleet: Fleet, upward: bool, table: QuantityBuilder) -> UnitProducts:
        units, products = self._problem.units, self._products(upward)
        number = {unit.name: i for i, unit in enumerate(units)}
        hourly = [unit.ramp_up_mw_per_hour if upward else unit.ramp_down_mw_per_hour for unit in units]
        minutes = np.array([reserve.response_minutes for reserve, _, _ in products], float)
        ramp = np.nan_to_num(minutes[:, None] / 60 * np.array(hourly, float), nan=np.inf, posinf=np.inf)
        quantity, most = np.full(ramp.shape, -1), np.zeros(ramp.shape)
        span = fleet.units["high"] - fleet.units["low"]
        for k, (_, providers, held) in enumerate(products):
            places = [place for place, provider in enumerate(providers) if provider.name in number]
            own = np.array([number[providers[place].name] for place in places], np.int64)
            most[k, own] = np.minimum([_cap(providers[place]) for place in places], np.minimum(span, ramp[k])[own])
            price = np.array([providers[place].price for place in places], float)[:, None]
            held[places] = quantity[k, own] = table.add(0.0, most[k, own, None] * np.ones(table.periods), price)
        ramp[quantity < 0] = np.inf
        some = np.flatnonzero((quantity >= 0).any(0))
        minutes = np.nan_to_num(minutes, nan=np.inf)
        found = UnitProducts(upward, some, quantity[:, some], most[:, some], ramp[:, some], minutes)
        _limit_units(fleet, found, table)
        return found

    def add_others(self, kinds: Sequence[Kind], stores: Stores, table: QuantityBuilder) -> None:
        kind_of = {name: kind for kind in kinds for name in kind.names} if self.held else {}
        for upward in (True, False):
            by_plant: dict[str, Terms] = {}  # each quantity with the hours for which it must be sustained
            for reserve, providers, held in self._products(upward):
                hours = table.hours if reserve.sustain_hours is None else reserve.sustain_hours
                for place, provider in enumerate(providers):
                    if kind := kind_of.get(provider.name):
                        _, low, high = kind.range(kind.names[provider.name])
                        held[place] = table.add(0.0, np.minimum(high - low, _cap(provider))[None], provider.price)[0]
                        by_plant.setdefault(provider.name, []).append((held[place], hours))
            for name, terms in by_plant.items():
                _limit_plant(kind_of[name].range(kind_of[name].names[name]), upward, terms, table)
                if name in stores.names:
                    stores.back_reserve(stores.names[name], upward, terms, table)

    def upward_of_units(self) -> Ints:
        """The quantities that take from the units' spinning reserve."""
        quantities = [products.quantity[products.quantity >= 0] for products in self.of_units if products.upward]
        return quantities[0] if quantities else np.empty(0, np.int64)


def _cap(provider: Provider) -> float:
    return np.inf if provider.max_mw is None else provider.max_mw


def _limit_plant(plant: Range, upward: bool, held: Terms, table: QuantityBuilder) -> None:
    rules, sign = table.linear_rules, -1.0 if upward else 1.0
    rows = rules.rows(-plant.high if upward else plant.low)
    for quantity, weight in plant.supply:
        rules.entries.add(rows, table.cells(quantity), sign * weight)
    for quantity, _ in held:
        rules.entries.add(rows, table.cells(quantity), -1.0)


def _limit_units(fleet: Fleet, products: UnitProducts, table: QuantityBuilder) -> None:
    """Holdings fit in the room, and in each cap. A cap counts only while on, which tightens the relaxation."""
    rules, count, units = table.unit_rules, len(fleet.units), products.units
    output, reach, on = (table.cells(block * count + units) for block in range(3))
    low, span = fleet.units["low"][units], (fleet.units["high"] - fleet.units["low"])[units]

    def limit(which: Ints, counted: Ints) -> Ints:
        rows = rules.rows(np.zeros((len(which), table.periods)))
        for quantity in products.quantity[counted][:, which]:
            rules.entries.add(rows[quantity >= 0], table.cells(quantity[quantity >= 0]), -1.0)
        return rows

    room = limit(np.arange(len(units)), np.arange(len(products.minutes)))
    rules.entries.add(room, output, -1.0 if products.upward else 1.0)
    rules.entries.add(room, *((reach, 1.0) if products.upward else (on, -low[:, None])))
    for k, minutes in enumerate(products.minutes):
        alone = np.flatnonzero((products.quantity[k] >= 0) & (products.most[k] < np.minimum(span, products.ramp[k])))
        rules.entries.add(limit(alone, np.array([k])), on[alone], products.most[k, alone, None])
        as_quick, slow = np.flatnonzero(products.minutes <= minutes), np.flatnonzero(products.ramp[k] < span)
        rules.entries.add(limit(slow, as_quick), on[slow], products.ramp[k, slow, None])
