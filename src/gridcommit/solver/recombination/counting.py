"""The whole model with only counts as whole numbers: how many units of each size are on in each period.

What prices cannot prove is that plant comes in lumps. Branching on one unit shows little of that, as its like takes its
place. Branching on a count shows most of it, in a far smaller tree. This is a relaxation, so its bound is true, and its
solutions are nearly schedules.
"""

import math
from typing import Any

import numpy as np

from gridcommit.solver.data.arrays import near
from gridcommit.solver.kernel import Floats, Ints
from gridcommit.solver.model.formulation import Scope
from gridcommit.solver.model.merging import Merger
from gridcommit.solver.model.model import Model
from gridcommit.solver.prices.fixing import fix_by_prices
from gridcommit.solver.recombination.part import Part, keep, solve_part
from gridcommit.solver.recombination.recombiner import SETTINGS as PART_SETTINGS
from gridcommit.solver.run import Run
from gridcommit.solver.stop import EXACT_GAP
from gridcommit.solver.units.identical import IdenticalUnits

# A small pool ends the rounds of cuts early: here a branch gains more than a cut, in less time.
SETTINGS = PART_SETTINGS | {"mip_max_nodes": 2**31 - 1, "mip_pool_soft_limit": 10}
GAP_SHARE = 0.999  # of the job's gap that is to be proved, so that rounding does not leave it open
SOURCE = "the counts of units"


class Counting:
    def __init__(self, run: Run) -> None:
        self._run, self._parameters = run, run.parameters.counting
        self._merger = Merger(run.system.fleet, IdenticalUnits(run.system, ramped=True).groups, relaxed=True)

    def solve(self) -> None:
        """Needs a schedule and prices. Looks only below the cost that would close the gap."""
        run, merger, parameters = self._run, self._merger, self._parameters
        assert run.best is not None and run.cost is not None
        self._ceiling = run.cost - GAP_SHARE * max(run.options.gap, EXACT_GAP) * max(1, abs(run.cost))
        status = merger.agree(fix_by_prices(run, self._ceiling))
        run.coupling.wake_up(run.coupling.rows.dormant)
        classes = size_classes(merger.fleet.units["high"], parameters.alike, parameters.least_size)
        model = Model(run, Scope(status, merger=merger, counted=classes), lazy=run.coupling.rows.lazy, integer=True)

        def subscribe(highs: Any) -> None:
            highs.cbMipImprovingSolution.subscribe(
                lambda event: self._mend(model.formulation.values(np.array(event.data_out.mip_solution)))
            )
            highs.cbMipInterrupt.subscribe(lambda event: self._prove(model.in_money(event.data_out.mip_dual_bound)))

        model.start_from(run.best.dispatch)
        gap = parameters.share_of_gap * max(run.options.gap, parameters.least_gap)
        settings = SETTINGS | {"mip_rel_gap": gap, "time_limit": run.seconds_left}
        self._prove(model.run(settings, subscribe, cutoff=self._ceiling).bound)
        run.check()

    def _mend(self, values: Floats) -> None:
        """Settle the statuses that a solution leaves split, and those next to them."""
        run = self._run
        share = self._merger.stack(values[run.system.quantities.on])
        on = share > 0.5
        free = near(np.abs(share - on) > 1e-6, self._parameters.freed_around)
        if (found := solve_part(run, on, Part(free), PART_SETTINGS)[1]) is not None:
            keep(run, found)

    def _prove(self, bound: float) -> None:
        if bound > -math.inf:
            self._run.prove(SOURCE, min(bound, self._ceiling))


def size_classes(sizes: Floats, alike: float, least: float) -> list[Ints]:
    """From the largest down, the units within a factor `alike` of each other. None under `least` of the largest."""
    left, classes = np.argsort(-sizes, kind="stable"), []
    while len(left) and sizes[left[0]] >= least * sizes.max():
        within = sizes[left] * alike >= sizes[left[0]]
        classes.append(left[within])
        left = left[~within]
    return classes
