"""A whole problem as arrays."""

import math
from dataclasses import dataclass

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.solver.data.arrays import series_table
from gridcommit.solver.data.copper_plate import CopperPlate, offers_of
from gridcommit.solver.data.fleet import Fleet, build_fleet
from gridcommit.solver.data.quantities import Quantities, QuantityBuilder
from gridcommit.solver.kernel import Floats
from gridcommit.solver.plants.catalogue import Plants


@dataclass(frozen=True)
class System:
    fleet: Fleet
    plants: Plants
    quantities: Quantities
    bus_demand: Floats  # (buses, periods); one row if there is no network
    plate: CopperPlate  # a relaxation: no line, product or constraint binds, and stores never run dry
    plain: bool  # whether that is the whole problem
    hours: float  # in a period
    full_load_price: Floats  # (units,): cost per MW at full output
    typical_price: float  # the scale of this problem's money, above 0

    @property
    def periods(self) -> int:
        return int(self.bus_demand.shape[1])


def build_system(problem: Problem) -> System:
    hours = problem.period_minutes / 60
    fleet, demand = build_fleet(problem, hours), _bus_demand(problem)
    buses: dict[str | None, int] = {bus.name: number for number, bus in enumerate(problem.buses)} or {None: 0}
    table = QuantityBuilder(buses, problem.periods, hours)
    plants = Plants(problem, fleet, demand, table)
    quantities = table.build(len(fleet.units), plants.first_linear)
    plate = _plate(problem, plants, quantities, hours)
    full_load_price = _full_load_price(fleet) + plate.adder.mean(1)
    return System(
        fleet=fleet,
        plants=plants,
        quantities=quantities,
        bus_demand=demand,
        plate=plate,
        plain=bool(problem.units)
        and len(buses) == 1
        and not (problem.storage or problem.reserves or problem.constraints),
        hours=hours,
        full_load_price=full_load_price,
        typical_price=_typical(full_load_price[fleet.units["high"] > 0], plate.offers.price),
    )


def _bus_demand(problem: Problem) -> Floats:
    if problem.demand_mw is None:
        return series_table((bus.demand_mw for bus in problem.buses), problem.periods)
    shares = np.array([bus.demand_share for bus in problem.buses] or [1.0])
    return np.outer(shares / shares.sum(), problem.demand_mw)


def _plate(problem: Problem, plants: Plants, quantities: Quantities, hours: float) -> CopperPlate:
    imbalance = plants.imbalance
    others = np.arange(quantities.first_linear, len(quantities.low) - len(imbalance.shortfall) - len(imbalance.surplus))
    penalties = (problem.shortfall_penalty, problem.surplus_penalty, problem.reserve_penalty)
    return CopperPlate(
        demand=np.array(problem.total_demand(), dtype=float),
        reserve=np.array(problem.reserve_required(), dtype=float),
        offers=offers_of(quantities, others, quantities.low, quantities.high, quantities.cost),
        adder=quantities.cost[quantities.output],
        standing=quantities.cost[quantities.on],
        penalties=np.array([math.inf if penalty is None else penalty * hours for penalty in penalties]),
    )


def _full_load_price(fleet: Fleet) -> Floats:
    units, pieces = fleet.units, fleet.pieces
    full_cost = units["floor_cost"] + np.bincount(pieces["unit"], pieces["width"] * pieces["slope"], len(units))
    return np.asarray(full_cost / np.maximum(units["high"], 1e-9))


def _typical(unit_prices: Floats, other_prices: Floats) -> float:
    for prices in (unit_prices, other_prices):
        if prices.any():
            return max(float(np.median(np.abs(prices[prices != 0]))), 1e-9)
    return 1.0
