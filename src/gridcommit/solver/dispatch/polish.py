"""The optimal dispatch of a commitment, by the quickest route that gives it."""

from gridcommit.solver.dispatch.exact import dispatch_exactly, zoom_in
from gridcommit.solver.dispatch.forward import dispatch_forward
from gridcommit.solver.kernel import Flags, Floats
from gridcommit.solver.run import Dispatch, Run
from gridcommit.solver.stop import StopRule


def polish(run: Run, on: Flags, stop: StopRule, like: Floats | None = None) -> Dispatch | None:
    """Offer the run this commitment's optimal dispatch and prices. None if time ran out."""
    dispatch = dispatch_forward(run.system, on) if run.system.plain else None
    if dispatch is None or dispatch.quality != "optimal":
        dispatch = dispatch_exactly(run, on, stop, like=like)
    if dispatch is not None and dispatch.quality == "envelope" and run.offer(dispatch) < float("inf"):
        dispatch = zoom_in(run, dispatch, stop)
    if dispatch is not None:
        run.offer(dispatch)
    return dispatch
