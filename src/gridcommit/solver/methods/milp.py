"""Method `milp`: the whole model on HiGHS."""

from gridcommit.schema.solution import StopReason
from gridcommit.solver.dispatch.polish import polish
from gridcommit.solver.methods.openings import warm_commitment
from gridcommit.solver.recombination.whole import solve_whole
from gridcommit.solver.run import Run


def milp(run: Run) -> StopReason:
    if (warm := warm_commitment(run)) is not None:
        polish(run, warm, run.stop)
    return solve_whole(run, {"threads": run.threads.count})
