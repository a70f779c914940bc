"""Solve a part of the commitment exactly, the rest standing as it is."""

import math
from typing import NamedTuple

import numpy as np

from gridcommit.solver.dispatch.forward import dispatch_forward
from gridcommit.solver.dispatch.polish import polish
from gridcommit.solver.kernel import FREE, Flags, Floats
from gridcommit.solver.model.formulation import Scope
from gridcommit.solver.model.highs import Outcome, Settings
from gridcommit.solver.model.model import Model
from gridcommit.solver.model.output import Span
from gridcommit.solver.run import Dispatch, Run


class Part(NamedTuple):
    free: Flags  # (units, periods): where the status may change
    pinned: Floats | None = None  # outputs that stay as they are, NaN elsewhere


def solve_part(run: Run, on: Flags, part: Part, settings: Settings) -> tuple[Outcome, Dispatch | None]:
    """The best schedule that differs from `on` only where free, under the rows known so far."""
    status = np.where(part.free & (run.system.fleet.fixed == FREE), FREE, on).astype(np.int8)
    span = None if part.pinned is None else Span(np.fmax(part.pinned, 0), np.fmin(part.pinned, np.inf))
    model = Model(run, Scope(status, span), lazy=run.coupling.rows.lazy, integer=True)
    if run.best is not None:
        model.start_from(run.best.dispatch._replace(on=on))
    outcome = model.run(settings)
    return outcome, None if outcome.solution is None else model.formulation.dispatch(outcome.solution)


def offer_found(run: Run, found: Dispatch) -> float:
    """Offer a solution of HiGHS; without ramps, the forward dispatch betters it at once. Returns its cost."""
    if run.system.plain and not run.system.fleet.units["ramped"].any():
        forward = dispatch_forward(run.system, found.on)
        found = forward if forward.quality == "optimal" else found
    return run.offer(found)


def keep(run: Run, found: Dispatch) -> float:
    """Offer a solution of HiGHS, dispatching it anew if it is invalid as it stands. Returns its cost."""
    cost = offer_found(run, found)
    if cost == math.inf and (dispatch := polish(run, found.on, run.stop, found.values)):
        cost = run.offer(dispatch)
    return cost
