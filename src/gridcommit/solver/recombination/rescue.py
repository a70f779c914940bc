"""A first schedule for a problem that the repair cannot solve."""

import numpy as np

from gridcommit.solver.dispatch.exact import dispatch_exactly
from gridcommit.solver.kernel import Flags
from gridcommit.solver.recombination.part import Part, keep, solve_part
from gridcommit.solver.recombination.whole import Infeasible
from gridcommit.solver.run import Run

ANY_SCHEDULE = {"mip_max_improving_sols": 1}


def rescue(run: Run, on: Flags) -> None:
    """Free ever more periods around those in which `on` fails, up to the whole model."""
    result = dispatch_exactly(run.system, on, run.stop)
    periods, margin = np.arange(on.shape[1]), 1
    failing = periods if result is None else np.flatnonzero(result[1][np.isinf(run.system.penalties)].sum(0) > 1e-6)
    distance = np.abs(periods[:, None] - failing).min(1, initial=len(periods))
    while run.best is None:
        run.check()
        part = Part(np.broadcast_to(distance <= margin, on.shape))
        whole = part.free.all()
        outcome, found = solve_part(run, on, part, ANY_SCHEDULE if whole else {**ANY_SCHEDULE, "mip_max_nodes": 50})
        if whole and outcome.infeasible:  # presolve is where HiGHS errs, so a second solve must agree
            outcome, found = solve_part(run, on, part, {**ANY_SCHEDULE, "presolve": "off"})
        if found is not None:
            keep(run, found)
        if whole and outcome.infeasible:
            raise Infeasible
        if whole:
            return
        margin *= 3
