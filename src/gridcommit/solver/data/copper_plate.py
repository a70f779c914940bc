"""The system seen as one bus, whose periods stand alone: what a merit order can dispatch."""

from typing import NamedTuple

import numpy as np

from gridcommit.solver.data.quantities import Quantities
from gridcommit.solver.kernel import Floats, Ints


class Offers(NamedTuple):
    """Linear plants, as supply: what one draws is negative. The tables are (offers, periods)."""

    quantity: Ints  # (offers,)
    sign: Floats  # (offers,): MW supplied for each of the quantity
    low: Floats
    high: Floats
    price: Floats


class CopperPlate(NamedTuple):
    demand: Floats  # (periods,)
    reserve: Floats
    offers: Offers
    adder: Floats  # (units, periods): added to the cost of each MW
    standing: Floats  # (units, periods): added to the cost of being on
    penalties: Floats  # (3,): of shortfall, surplus and missing reserve; infinite where the rule is hard


def offers_of(quantities: Quantities, chosen: Ints, low: Floats, high: Floats, cost: Floats) -> Offers:
    """low, high, cost: (quantities, periods). Those chosen that supply nothing on balance are left out."""
    sign = np.asarray(quantities.injection.sum(0)).ravel()
    chosen = chosen[sign[chosen] != 0]
    each = sign[chosen, None]
    ends = each * low[chosen], each * high[chosen]
    return Offers(chosen, sign[chosen], np.minimum(*ends), np.maximum(*ends), cost[chosen] / each)
