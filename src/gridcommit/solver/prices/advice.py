"""What prices suggest for the commitment."""

from typing import NamedTuple

import numpy as np

from gridcommit.solver.data.copper_plate import CopperPlate, offers_of
from gridcommit.solver.kernel import Flags, Floats
from gridcommit.solver.prices.dual import Point
from gridcommit.solver.rows.rows import Kind
from gridcommit.solver.run import Run


class Advice(NamedTuple):
    samples: Flags  # (samples, units, periods): commitments made of near-best plans
    share_on: Floats  # (units, periods): of the mix of plans that meets the rows
    output: Floats  # (units, periods): in that mix, while on
    point: Point
    plate: CopperPlate


def reserve_price(run: Run, prices: Floats) -> Floats:
    """(periods,)."""
    first = np.count_nonzero(run.coupling.rows.equal)
    return prices[first : first + run.system.periods]


def priced_plate(run: Run, point: Point, values: Floats) -> CopperPlate:
    """The system as one bus around values: (quantities, periods), with every other row turned into costs.

    So a merit order feels congestion, constraints and the value of stored energy.
    """
    system, rows, quantities = run.system, run.coupling.rows, run.system.quantities
    if system.plain:
        return system.plate
    balance = rows.of_kind(
        Kind.BALANCE,
        np.r_[point.prices, np.zeros(len(rows))][: len(rows)],
        run.coupling.island.max() + 1,
        system.periods,
    )
    energy = balance[np.bincount(run.coupling.island).argmax()]
    rowed = (rows.matrix[: len(point.prices)].T @ point.prices).reshape(values.shape) - quantities.cost
    supplied = np.asarray(quantities.injection.sum(0)).ravel()
    # A store is taken to move only so far before the value of its energy changes, and a link not at all.
    ruled = np.isin(np.arange(len(values)), quantities.linear_rules.matrix.indices // system.periods)
    freedom = np.where(ruled, run.parameters.genetic.flexibility, np.abs(supplied) == 1)[:, None]
    reach = freedom * (quantities.high - quantities.low)
    low, high = np.maximum(quantities.low, values - reach), np.minimum(quantities.high, values + reach)
    chosen = np.arange(quantities.first_linear, len(values))
    cost = supplied[:, None] * energy - point.earnings
    offers = offers_of(quantities, chosen[~rows.dormant[chosen]], low, high, cost)
    held = values[system.plants.holdings.upward_of_units()].sum(0)
    return system.plate._replace(
        reserve=system.plate.reserve + held,
        offers=offers,
        adder=energy - rowed[quantities.output] - rowed[quantities.reach],
        standing=-rowed[quantities.on],
    )
