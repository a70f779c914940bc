"""Prices that run away, as proof that there is no schedule.

If some rows cannot be kept together, their prices alone lift the bound above anything that a schedule could cost.
"""

import numpy as np

from gridcommit.solver.kernel import Floats
from gridcommit.solver.prices.dual import Dual, Point
from gridcommit.solver.stop import Infeasible
from gridcommit.solver.system import System

SUSPECT = 1e3  # times the typical price
SHARE = 0.01  # of the highest price: the other rows are taken to have no part in it
LEAST_MW = 1e-3  # that the rows must be missed by, far above any rounding


def check_runaway(dual: Dual, point: Point) -> None:
    """Raises Infeasible if the hard rows with the highest prices prove it."""
    run = dual.run
    table = run.coupling.rows.table[: len(point.prices)]
    size = np.abs(point.prices) / table["scale"] * (table["penalty"] == np.inf)
    if run.best is not None or size.max() < SUSPECT * run.system.typical_price:
        return
    dearest, involved = _dearest(run.system), size >= SHARE * size.max()
    prices: Floats = point.prices * involved * (dearest / LEAST_MW / size.max())
    test = Dual(run, run.system.fleet.fixed)  # one that records no bound
    if test.certify(found := test.evaluate(prices)) > 2 * dearest:
        raise Infeasible(np.unique(table["period"][involved]), found.response.on)


def _dearest(system: System) -> float:
    """More than any schedule costs, but for the penalties on rows."""
    fleet, quantities = system.fleet, system.quantities
    curves = np.abs(fleet.units["floor_cost"]).sum() + np.abs(fleet.pieces["width"] * fleet.pieces["slope"]).sum()
    switches = fleet.tiers["cost"].sum() + fleet.units["stop_cost"].sum()
    linear = np.abs(quantities.cost) * np.maximum(np.abs(quantities.low), np.abs(quantities.high))
    return float((curves + switches) * system.periods + linear.sum() + 1)
