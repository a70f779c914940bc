"""Method `milp`: the whole model on HiGHS."""

from gridcommit.schema.solution import StopReason
from gridcommit.solver.dispatch.polish import polish
from gridcommit.solver.methods.initial import warm_commitment
from gridcommit.solver.model.merging import Merger
from gridcommit.solver.recombination.whole import Whole
from gridcommit.solver.run import Run
from gridcommit.solver.units.identical import IdenticalUnits


def milp(run: Run) -> StopReason:
    if (warm := warm_commitment(run)) is not None:
        polish(run, warm, run.stop)
    merger = Merger(run.system.fleet, IdenticalUnits(run.system).groups)
    return Whole(run, {"threads": run.threads.count}, merger).solve()
