"""Round the core's solution to a commitment, a few statuses at a time, letting all else adapt after each."""

import math
from typing import NamedTuple

import numpy as np

from gridcommit.solver.kernel import Flags, Floats, Ints
from gridcommit.solver.model.highs import Outcome
from gridcommit.solver.prices.core import Core
from gridcommit.solver.run import Run

WHOLE = 1e-5  # a status this near to 0 or 1 is that


class Rounding(NamedTuple):
    columns: Ints
    value: float


def dive(run: Run, core: Core) -> Flags:
    """Uses up the core's program. The commitment may break minimum times, if the dive ends in a dead end."""
    model, parameters, quantities = core.release(), run.parameters.dive, run.system.quantities
    columns, share = model.formulation.status_columns(), core.values[quantities.on]

    def attempt(roundings: list[Rounding]) -> Outcome:
        for own, value in roundings:
            model.bound_columns(own, value, value)
        run.check()
        return model.run()

    def undo(roundings: list[Rounding]) -> None:
        model.bound_columns(np.concatenate([own for own, _ in roundings]), 0.0, 1.0)

    while len(units := _split_units(run, share)):
        chosen = [_surest(columns[i], share[i]) for i in units[: math.ceil(len(units) / parameters.steps)]]
        roundings, sureness = [rounding for rounding, _ in chosen], min(sure for _, sure in chosen)
        outcome = attempt(roundings)
        if outcome.solution is None or (sureness < parameters.sure and len(roundings) == 1):
            undo(roundings)
            contrary = [Rounding(roundings[0].columns, 1 - roundings[0].value)]
            other = attempt(contrary)
            outcome = other if other.cost < outcome.cost else attempt(roundings[:1])
        if outcome.solution is not None and model.separate(outcome.solution):
            outcome = model.solve()
        if outcome.solution is None:
            break
        share = model.formulation.values(outcome.solution)[quantities.on]
    return share > 0.5


def _split_units(run: Run, share: Floats) -> Ints:
    """The largest first: the small ones can then fill in around them."""
    units = np.flatnonzero((np.minimum(share, 1 - share) > WHOLE).any(1))
    return units[np.argsort(-run.system.fleet.units["high"][units], kind="stable")]


def _surest(columns: Ints, share: Floats) -> tuple[Rounding, float]:
    """A unit's split period that is most nearly on, with its neighbours of the same share; and how sure that is."""
    split = np.minimum(share, 1 - share) > WHOLE
    t = int(np.argmax(share * split))
    alike = np.abs(share - share[t]) < WHOLE
    stretch = np.cumsum(~alike)
    return Rounding(columns[alike & (stretch == stretch[t])], float(share[t] >= 0.5)), max(share[t], 1 - share[t])
