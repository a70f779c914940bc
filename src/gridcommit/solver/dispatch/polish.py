"""The optimal dispatch of a commitment, by the quickest route that gives it."""

from gridcommit.solver.dispatch.exact import dispatch_exactly, zoom_in
from gridcommit.solver.dispatch.forward import dispatch_forward
from gridcommit.solver.kernel import Flags
from gridcommit.solver.run import Dispatch, Run
from gridcommit.solver.stop import StopRule


def polish(run: Run, on: Flags, stop: StopRule) -> Dispatch | None:
    """Offer the run this commitment's optimal dispatch and prices. None if there is none, or time ran out."""
    dispatch, _ = dispatch_forward(run.system, on)
    if dispatch.quality != "optimal":
        result = dispatch_exactly(run.system, on, stop, elastic=False)
        if result is None:
            return None
        dispatch = result[0]
    if dispatch.quality == "envelope":
        run.offer(dispatch)
        run.reprice(dispatch)
        dispatch = zoom_in(run.system, dispatch, stop)
    run.offer(dispatch)
    run.reprice(dispatch)
    return dispatch
