"""Round the core's solution to a commitment, a few statuses at a time, letting all else adapt after each."""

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


class Dive:
    """Roundings that cost little are made ever more at a time. One that costs much is tried both ways."""

    def __init__(self, run: Run, core: Core) -> None:
        self._run, self._model, self._cost = run, core.release(), core.outcome.cost
        self._columns, self._share = self._model.formulation.status_columns(), core.values[run.system.quantities.on]

    def commitment(self) -> Flags:
        """It may break minimum times, if the dive comes to a dead end."""
        run, model, parameters = self._run, self._model, self._run.parameters.dive
        budget = parameters.share_of_gap * max(run.options.gap, parameters.least_gap) * abs(self._cost)
        allowance, count = budget / max(1, len(self._split_units())), parameters.first_batch
        while len(units := self._split_units()):
            roundings = [_surest(self._columns[i], self._share[i]) for i in units[:count]]
            outcome = self._attempt(roundings)
            if outcome.cost <= self._cost + allowance * len(roundings):
                count *= 2
            elif len(roundings) > 1:
                model.bound_columns(np.concatenate([own for own, _ in roundings]), 0.0, 1.0)
                count = max(1, len(roundings) // 4)
                continue
            else:
                other = self._attempt([Rounding(roundings[0].columns, 1 - roundings[0].value)], outcome.cost)
                if other.cost < outcome.cost:
                    outcome = other
                else:
                    model.bound_columns(roundings[0].columns, roundings[0].value, roundings[0].value)
            if outcome.solution is None:
                break
            self._accept(outcome)
        return self._share > 0.5

    def _attempt(self, roundings: list[Rounding], cutoff: float = np.inf) -> Outcome:
        for columns, value in roundings:
            self._model.bound_columns(columns, value, value)
        self._run.check()
        return self._model.run(cutoff=cutoff)

    def _accept(self, outcome: Outcome) -> None:
        assert outcome.solution is not None
        self._model.separate(outcome.solution)
        self._cost = outcome.cost
        self._share = self._model.formulation.values(outcome.solution)[self._run.system.quantities.on]

    def _split_units(self) -> Ints:
        """The largest first: the small ones can then fill in around them."""
        units = np.flatnonzero((np.minimum(self._share, 1 - self._share) > WHOLE).any(1))
        return units[np.argsort(-self._run.system.fleet.units["high"][units], kind="stable")]


def _surest(columns: Ints, share: Floats) -> Rounding:
    """A unit's split period that is most nearly on, with its neighbours of the same share."""
    t = int(np.argmax(share * (share < 1 - WHOLE)))
    alike = np.abs(share - share[t]) < WHOLE
    stretch = np.cumsum(~alike)
    return Rounding(columns[alike & (stretch == stretch[t]) & (columns >= 0)], float(share[t] >= 0.5))
