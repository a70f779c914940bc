"""Statuses that no cheap schedule can have: at the best prices, a plan with one of them loses too much."""

import numpy as np

from gridcommit.solver.kernel import FREE, Status
from gridcommit.solver.prices.dual import Dual
from gridcommit.solver.run import Run


def fix_by_prices(run: Run, ceiling: float) -> Status:
    """(units, periods): statuses that every schedule has, unless it costs `ceiling` or more. The best has them too."""
    assert run.prices is not None and run.best is not None
    fixed, best = run.system.fleet.fixed, run.best.dispatch.on
    dual, status = Dual(run, fixed), fixed.copy()
    point = dual.evaluate(run.prices)
    room, plans = ceiling - dual.certify(point), point.response
    for t in range(run.system.periods):
        run.check()
        open_to_it = (fixed[:, t] == FREE) & (plans.on[:, t] == best[:, t])
        dual.held = fixed.copy()
        dual.held[open_to_it, t] = ~best[open_to_it, t]
        loss = dual.respond(dual.earnings(point.prices)).value - plans.value
        status[:, t] = np.where(open_to_it & (loss >= room), best[:, t], fixed[:, t])
    return status
