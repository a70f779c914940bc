"""Each island balances, and a bus can dump no more than is made there."""

import numpy as np

from gridcommit.solver.rows.rows import Batch, Kind
from gridcommit.solver.rows.shapes import Shapes
from gridcommit.solver.system import System


def add_balance(system: System, shapes: Shapes, batch: Batch) -> None:
    islands = np.arange(shapes.islands)
    rows = batch.rows(Kind.BALANCE, shapes.demand[islands], owner=islands[:, None])
    batch.by_shape.add(rows, system.quantities.cells(islands))


def add_surplus_limits(system: System, batch: Batch) -> None:
    """On one bus the balance implies them."""
    quantities, plants = system.quantities, system.plants
    buses, surplus = plants.imbalance.surplus_buses, plants.imbalance.surplus
    if len(system.bus_demand) == 1 or not len(buses):
        return
    rows = batch.rows(Kind.SURPLUS, np.minimum(system.bus_demand[buses], 0), owner=buses[:, None])
    batch.direct.add(rows, quantities.cells(surplus), -1.0)
    fed = quantities.injection[buses].tocoo()
    made = (fed.data > 0) & ~np.isin(fed.col, np.r_[plants.links.flow, plants.imbalance.shortfall])
    batch.direct.add(rows[fed.row[made]], quantities.cells(fed.col[made]))
