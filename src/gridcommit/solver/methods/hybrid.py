"""Method `hybrid`."""

import numpy as np

from gridcommit.schema.solution import StopReason
from gridcommit.solver.genetic.planned import PlanDecoder
from gridcommit.solver.plans import Plans
from gridcommit.solver.prices.ascent import ascend, merit_prices
from gridcommit.solver.prices.dual import Dual
from gridcommit.solver.recombination.whole import solve_whole
from gridcommit.solver.run import Run


def hybrid(run: Run) -> StopReason:
    dual = Dual(run)
    ascend(dual, merit_prices(run.system), 0.1, 60, ramps=False)
    ascend(dual, dual.best.prices, 0.01, 30, ramps=True)
    decoder = PlanDecoder(run, Plans(np.array([point.response.on for point in dual.recent])))
    for _ in range(4):
        keys = run.random.random((4, len(decoder.movable)))
        decoder.schedule(decoder.commitments(keys[decoder(keys).argmin()]))
    return solve_whole(run, {})
