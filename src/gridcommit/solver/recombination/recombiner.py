"""Rounds of small exact searches around the best schedule."""

from collections.abc import Callable
from itertools import cycle, islice

import numpy as np

from gridcommit.solver.genetic.evaluation import Evaluator
from gridcommit.solver.kernel import Flags, Floats
from gridcommit.solver.recombination.neighbourhoods import View, elites, mix, part_around, units, window
from gridcommit.solver.recombination.part import Part, solve_part
from gridcommit.solver.run import Run

# These searches are small and begin from a good schedule: HiGHS's own heuristics and restarts only slow them.
SETTINGS = {
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
    "mip_find_analytic_centre": False,
    "mip_allow_cut_separation_at_nodes": False,
    "mip_max_nodes": 100,
    "mip_rel_gap": 1e-6,
}


class Recombiner:
    def __init__(self, run: Run, evaluator: Evaluator) -> None:
        self._run, self._evaluator = run, evaluator
        self._others = cycle((mix, window, units))
        self._sizes: dict[Callable[[View, int], Flags], float] = dict.fromkeys(
            (elites, mix, window, units), float(run.parameters.recombination.first_size)
        )

    def round(self, share_on: Floats, doubt: Floats, stalled: int) -> None:
        """Try each neighbourhood, as many at a time as there are threads. Results join the elites."""
        run, waiting = self._run, [elites, *islice(self._others, 1 + stalled // 2)]
        parameters = run.parameters.recombination
        self._evaluator.begin_lineage()
        while waiting and run.best is not None:
            batch, waiting = waiting[: run.threads.count], waiting[run.threads.count :]
            best = run.best.dispatch
            view = View(
                run.system, run.parameters.recombination, best, self._evaluator.elites, share_on, doubt, run.random
            )
            parts = [part_around(view, choose(view, int(self._sizes[choose]))) for choose in batch]
            results = run.threads.map(lambda part, on=best.on: solve_part(run, on, part, SETTINGS), parts)  # type: ignore[misc]
            for choose, part, (outcome, found) in zip(batch, parts, results):
                self._resize(choose, part, outcome.work < parameters.effort * (1 + stalled / 2))
                if found is not None:
                    self._evaluator.keep(found)
            run.check()
            self._evaluator.evaluate(np.array([found.on for _, found in results if found is not None]))

    def _resize(self, neighbourhood: Callable[[View, int], Flags], part: Part, easy: bool) -> None:
        """A size far above what a neighbourhood can free would take long to come down again."""
        parameters = self._run.parameters.recombination
        size = self._sizes[neighbourhood] * (parameters.grow if easy else parameters.shrink)
        self._sizes[neighbourhood] = float(
            np.clip(size, parameters.least_size, 3 * part.free.sum() + parameters.first_size)
        )
