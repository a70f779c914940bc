"""The hybrid's decoder: a unit's key picks one of its plans, and its turn in the repair."""

import numpy as np

from gridcommit.solver.genetic.board import Board, Market
from gridcommit.solver.genetic.decoder import Decoder
from gridcommit.solver.genetic.descent import descend
from gridcommit.solver.genetic.repair import load, total_cost
from gridcommit.solver.kernel import Flags, Floats, Ints, kernel
from gridcommit.solver.plans import Plans
from gridcommit.solver.run import Run
from gridcommit.solver.system import Fleet


@kernel
def _repair(
    fleet: Fleet, market: Market, board: Board, shown: Flags, order: Ints, undecided: int, on: Flags, fitness: Floats
) -> None:
    for n in range(len(on)):
        load(fleet, market, board, on[n], shown)
        descend(fleet, market, board, order[n], undecided, shown)
        fitness[n] = total_cost(fleet, market, board, shown)
        for i in range(len(shown)):
            for t in range(shown.shape[1]):
                on[n, i, t] = shown[i, t]


class PlanDecoder(Decoder):
    """Keys below 1 draw from the plans that prices suggest. A key of n + 1 and more names plan n itself.

    Decoding writes the repaired plans back into the keys, so that children inherit them.
    """

    def __init__(self, run: Run, plans: Plans) -> None:
        super().__init__(run)
        self.plans = plans

    def __call__(self, keys: Floats) -> Floats:
        plans, system = self.plans, self.run.system
        scaled = np.where(keys < 1, keys * plans.choices.shape[1], keys)
        whole, turn = scaled.astype(np.int64), scaled % 1
        drawn = plans.choices[np.arange(keys.shape[1]), np.where(keys < 1, whole, 0)]
        numbers = np.where(keys < 1, drawn, whole - 1)
        # Undecided units take their turns first. The others, cheapest first, serve only to cover what is short.
        undecided, others = np.flatnonzero(plans.undecided), np.flatnonzero(self.movable & ~plans.undecided)
        others = others[np.argsort(system.full_load_price[others], kind="stable")]
        order = np.hstack([undecided[np.argsort(turn[:, undecided], axis=1)], np.tile(others, (len(keys), 1))])
        on = plans.rows[numbers]
        fitness = self.repair(on, order)
        changed = (on != plans.rows[numbers]).any(2)
        numbers[changed] = plans.number(on[changed])
        keys[:] = 1 + numbers + 0.999 * turn
        return fitness

    def commitments(self, keys: Floats) -> Flags:
        """The commitments of keys that have been decoded."""
        return self.plans.rows[keys.astype(np.int64) - 1]

    def encode(self, on: Flags) -> Floats:
        """Keys for on: (individuals, units, periods)."""
        numbers = self.plans.number(on.reshape(-1, on.shape[2])).reshape(on.shape[:2])
        return np.asarray(1 + numbers + 0.999 * self.run.random.random(numbers.shape))

    def _repair(self, board: Board, shown: Flags, order: Ints, on: Flags, fitness: Floats) -> None:
        _repair(self.run.system.fleet, self.market, board, shown, order, int(self.plans.undecided.sum()), on, fitness)
