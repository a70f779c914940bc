"""A first schedule for a problem that the repair cannot solve."""

import numpy as np

from gridcommit.solver.dispatch.exact import dispatch_exactly
from gridcommit.solver.kernel import Flags
from gridcommit.solver.recombination.part import Part, keep, solve_part
from gridcommit.solver.recombination.whole import Whole
from gridcommit.solver.run import Run

ANY_SCHEDULE = {"mip_max_improving_sols": 1}
BRIEFLY = {"mip_max_nodes": 50}
WIDENING = 3


def rescue(run: Run, on: Flags) -> None:
    """Free ever more periods around those in which `on` fails, up to the whole model."""
    dispatch, periods, margin = dispatch_exactly(run, on, run.stop), np.arange(on.shape[1]), 1
    failing = (
        periods
        if dispatch is None
        else np.unique(run.coupling.rows.table["period"][run.coupling.rows.broken(dispatch.values)])
    )
    near = np.isin(periods, failing)
    while run.best is None:
        run.check()
        free = np.convolve(near, np.ones(2 * margin + 1))[margin:-margin] > 0
        if free.all() or not free.any():
            Whole(run, ANY_SCHEDULE).find_any()
            return
        _, found = solve_part(run, on, Part(np.broadcast_to(free, on.shape)), ANY_SCHEDULE | BRIEFLY)
        if found is not None:
            keep(run, found)
        margin *= WIDENING
