"""The least-cost dispatch of a commitment, ramps and all, as a linear program."""

import numpy as np

from gridcommit.solver.kernel import Flags, Floats
from gridcommit.solver.model.formulation import Formulation
from gridcommit.solver.model.highs import optimise
from gridcommit.solver.run import Dispatch
from gridcommit.solver.stop import StopRule
from gridcommit.solver.system import Penalties, System

ELASTIC_PRICE = 1e4  # times the typical price: a hard rule is missed only where it cannot be kept
ZOOMS, ZOOM_POINTS = 5, np.linspace(-1, 1, 9)
SETTINGS = {"presolve": "off"}  # on these programs it takes longer than the simplex


def dispatch_exactly(
    system: System, on: Flags, stop: StopRule, *, elastic: bool = True, touches: list[Floats] | None = None
) -> tuple[Dispatch, Floats] | None:
    """The dispatch on the cost envelopes, and (3, periods) MW by which it misses each rule. None if cut short."""
    penalties = system.penalties
    if elastic:
        price = ELASTIC_PRICE * system.typical_price + 10 * max((p for p in penalties if p < np.inf), default=0)
        # Missing reserve is made the cheaper way out, so that it shows as what it is.
        penalties = Penalties(*(own if own < np.inf else price * n for own, n in zip(penalties, (2, 2, 1))))
    model = Formulation(system, on.astype(np.int8), penalties=penalties, touches=touches or ())
    outcome = optimise(model.matrix, system.typical_price, stop, SETTINGS)
    if not outcome.finished or outcome.solution is None:
        return None
    curved = system.fleet.units["curvature"][on.any(1)].any()
    dispatch = model.dispatch(outcome.solution)
    dispatch = dispatch._replace(prices=model.prices(outcome.duals), quality="envelope" if curved else "optimal")
    return dispatch, model.missed(outcome.solution)


def zoom_in(system: System, dispatch: Dispatch, stop: StopRule) -> Dispatch:
    """Close the error of the tangents, by laying them ever more densely around the outputs found."""
    units = system.fleet.units
    reach = ((units["high"] - units["low"]) / np.maximum(units["end_piece"] - units["first_piece"] - 1, 1))[:, None]
    wider: list[Floats] = []
    for zoom in range(ZOOMS):
        touches = [dispatch.output + reach * offset / 3**zoom for offset in ZOOM_POINTS]
        result = dispatch_exactly(system, dispatch.on, stop, elastic=False, touches=touches + wider)
        if result is None:
            return dispatch
        dispatch, wider = result[0], [*wider, touches[0], touches[-1]]
    return dispatch._replace(quality="optimal")
