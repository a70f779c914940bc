"""The hybrid's decoder: a unit's key picks one of its plans, and its turn in the repair."""

import numpy as np

from gridcommit.solver.data.arrays import shifted
from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.genetic.decoder import Decoder
from gridcommit.solver.genetic.descent import NUDGE, descend
from gridcommit.solver.genetic.estimate import Estimate, MeritOrder
from gridcommit.solver.genetic.plans import Plans
from gridcommit.solver.genetic.repair import load, plan_value, total_cost, unload
from gridcommit.solver.kernel import FREE, Flags, Floats, Ints, Records, kernel
from gridcommit.solver.prices.advice import Advice, reserve_price
from gridcommit.solver.prices.dual import unit_prices
from gridcommit.solver.run import Run
from gridcommit.solver.units.identical import IdenticalUnits

NUDGE_GENES = 3  # after the units' keys: the first rate of fine, and the unit and period to overturn


@kernel
def _repair(
    fleet: Fleet,
    merit: MeritOrder,
    estimate: Estimate,
    shown: Flags,
    order: Ints,
    mixed: int,
    undecided: int,
    nudges: Records,
    on: Flags,
    fitness: Floats,
) -> None:
    for n in range(len(on)):
        load(fleet, merit, estimate, on[n], shown)
        descend(fleet, merit, estimate, order[n], mixed, undecided, nudges[n], shown)
        fitness[n] = total_cost(fleet, merit, estimate, shown)
        if merit.loyalty > 0:
            for i in order[n]:
                fitness[n] += merit.loyalty * plan_value(fleet, merit, estimate, i, shown[i])
        unload(shown, on[n])


class PlanDecoder(Decoder):
    """A key below 1 draws from the plans that prices suggest; one from n + 1 to n + 2 names plan n itself.

    Decoding writes the repaired plans back into the keys, so that children inherit them, and spends the nudge.
    """

    def __init__(
        self, run: Run, plans: Plans, identical: IdenticalUnits, limits: Records, advice: Advice, loyalty: float
    ) -> None:
        """`loyalty` is the share of each plan's loss at the advice's prices that counts against it.

        That loss is exact where the estimate is not, so it keeps the descent from chasing the estimate's errors.
        """
        super().__init__(run, advice.plate)
        self.merit = self.merit._replace(limits=limits, prices=unit_prices(run, advice.point.earnings), loyalty=loyalty)
        self.merit.needs["weight"] = np.maximum(run.system.typical_price, 2 * reserve_price(run, advice.point.prices))
        self.plans, self._identical = plans, identical
        self.genes = len(plans.choices) + NUDGE_GENES

    def __call__(self, keys: Floats) -> Floats:
        plans, system, own = self.plans, self.run.system, keys[:, :-NUDGE_GENES]
        scaled = np.where(own < 1, own * plans.choices.shape[1], own)
        whole, turn = scaled.astype(np.int64), scaled % 1
        numbers = np.where(own < 1, plans.choices[np.arange(own.shape[1]), whole * (own < 1)], whole - 1)
        undecided, others = np.flatnonzero(plans.undecided), np.flatnonzero(self.movable & ~plans.undecided)
        others = others[np.argsort(system.full_load_price[others], kind="stable")]
        turns = undecided[np.argsort((turn - plans.mixed)[:, undecided], axis=1)]
        order, on = np.hstack([turns, np.tile(others, (len(keys), 1))]), plans.rows[numbers]
        nudges, counts = self._nudges(keys[:, -NUDGE_GENES:], on), (int(plans.mixed.sum()), len(undecided))

        def repair(estimate: Estimate, shown: Flags, part: slice, fitness: Floats) -> None:
            _repair(system.fleet, self.merit, estimate, shown, order[part], *counts, nudges[part], on[part], fitness)

        fitness = self.repair_all(len(on), repair)
        self._identical.arrange(on)
        changed = (on != plans.rows[numbers]).any(2)
        numbers[changed] = plans.number(on[changed])
        keys[:] = self._keys(numbers, turn)
        return fitness

    def commitments(self, keys: Floats) -> Flags:
        """The commitments of keys that have been decoded."""
        return self.plans.rows[keys[..., :-NUDGE_GENES].astype(np.int64) - 1]

    def encode(self, on: Flags) -> Floats:
        """Keys for on: (individuals, units, periods)."""
        numbers = self.plans.number(on.reshape(-1, on.shape[2])).reshape(on.shape[:2])
        return self._keys(numbers, self.run.random.random(numbers.shape))

    def _keys(self, numbers: Ints, turn: Floats) -> Floats:
        return np.hstack([1 + numbers + 0.999 * turn, np.ones((len(numbers), NUDGE_GENES))])

    def _nudges(self, genes: Floats, on: Flags) -> Records:
        """Doubtful units are nudged most, and most of all next to a start or a stop."""
        plans, nudges = self.plans, np.zeros(len(genes), NUDGE)
        lowest, highest = self.run.parameters.genetic.fines
        nudges["rate"], nudges["unit"] = lowest * (highest / lowest) ** genes[:, 0], -1
        if not plans.doubt.any():
            return nudges
        chosen = np.flatnonzero(genes[:, 1] < 1)
        units = _draw(plans.doubt.max(1)[None] * plans.undecided, genes[chosen, 1])
        rows, free = on[chosen, units], self.run.system.fleet.fixed[units] == FREE
        edges = (rows != shifted(rows, 1, rows[:, :1])) | (rows != shifted(rows, -1, rows[:, -1:]))
        nudges["unit"][chosen] = units
        nudges["period"][chosen] = _draw((plans.doubt[units] + 0.5 * edges) * free, genes[chosen, 2])
        return nudges


def _draw(weights: Floats, keys: Floats) -> Ints:
    """For each key, a column of its row of weights."""
    total = np.cumsum(weights, axis=1)
    return np.asarray((total <= keys[:, None] * total[:, -1:]).sum(1))
