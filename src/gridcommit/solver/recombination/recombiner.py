"""Rounds of small exact searches around the best schedule."""

from itertools import cycle, islice

import numpy as np

from gridcommit.solver.genetic.assessor import Assessor
from gridcommit.solver.kernel import Floats
from gridcommit.solver.recombination.neighbourhoods import View, elites, mix, part_around, units, window
from gridcommit.solver.recombination.part import solve_part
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
FIRST_SIZE = 150  # statuses set free
EFFORT = 2500  # simplex iterations that a search should take; sizes follow this, never the clock


class Recombiner:
    def __init__(self, run: Run, assessor: Assessor) -> None:
        self._run, self._assessor = run, assessor
        self._others = cycle((mix, window, units))
        self._sizes = dict.fromkeys((elites, mix, window, units), float(FIRST_SIZE))

    def round(self, share_on: Floats, doubt: Floats, stalled: int) -> None:
        """Try each neighbourhood, as many at a time as there are threads. Results join the elites."""
        run, waiting = self._run, [elites, *islice(self._others, 1 + stalled // 2)]
        self._assessor.begin_lineage()
        while waiting and run.best is not None:
            batch, waiting = waiting[: run.threads.count], waiting[run.threads.count :]
            best = run.best.dispatch
            view = View(run.system, best, self._assessor.elites, share_on, doubt, run.random)
            parts = [part_around(view, choose(view, int(self._sizes[choose]))) for choose in batch]
            results = run.threads.map(lambda part, on=best.on: solve_part(run, on, part, SETTINGS), parts)  # type: ignore[misc]
            for choose, part, (outcome, found) in zip(batch, parts, results):
                easy = outcome.work < EFFORT * (1 + stalled / 2)
                self._sizes[choose] = float(
                    np.clip(self._sizes[choose] * (1.25 if easy else 0.75), 30, 3 * part.free.sum() + 150)
                )
                if found is not None:
                    self._assessor.keep(found)
            run.check()
            self._assessor.assess(np.array([found.on for _, found in results if found is not None]))
