"""Solve a part of the commitment exactly, the rest standing as it is."""

import math
from typing import NamedTuple

import numpy as np

from gridcommit.solver.dispatch.forward import dispatch_forward
from gridcommit.solver.dispatch.polish import polish
from gridcommit.solver.kernel import FREE, Flags, Floats
from gridcommit.solver.model.formulation import Formulation
from gridcommit.solver.model.highs import Outcome, Settings, optimise
from gridcommit.solver.run import Dispatch, Run


class Part(NamedTuple):
    free: Flags  # (units, periods): where the status may change
    pinned: Floats | None = None  # outputs that stay as they are, NaN elsewhere


def solve_part(run: Run, on: Flags, part: Part, settings: Settings) -> tuple[Outcome, Dispatch | None]:
    """The best schedule that differs from `on` only where free."""
    system = run.system
    status = np.where(part.free & (system.fleet.fixed == FREE), FREE, on).astype(np.int8)
    model = Formulation(system, status, pinned=part.pinned)
    outcome = optimise(
        model.matrix,
        system.typical_price,
        run.stop,
        settings,
        start=None if run.best is None else model.start_from(on),
    )
    return outcome, None if outcome.solution is None else model.dispatch(outcome.solution)


def offer_found(run: Run, found: Dispatch) -> float:
    """Offer a solution of HiGHS; without ramps, the forward dispatch betters it at once. Returns its cost."""
    if not run.system.fleet.units["ramped"].any():
        forward, _ = dispatch_forward(run.system, found.on)
        found = forward if forward.quality == "optimal" else found
    return run.offer(found)


def keep(run: Run, found: Dispatch) -> float:
    """Offer a solution of HiGHS, dispatching it anew if integer tolerances left it invalid. Returns its cost."""
    cost = offer_found(run, found)
    if cost == math.inf and (dispatch := polish(run, found.on, run.stop)):
        cost = run.offer(dispatch)
    return cost
