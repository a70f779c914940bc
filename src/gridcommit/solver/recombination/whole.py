"""The whole model on HiGHS. Only this gives a bound, or proves that there is no schedule."""

import math

from gridcommit.schema.solution import StopReason
from gridcommit.solver.dispatch.polish import polish
from gridcommit.solver.kernel import Floats
from gridcommit.solver.model.formulation import Formulation
from gridcommit.solver.model.highs import Settings, optimise
from gridcommit.solver.model.merging import Merger
from gridcommit.solver.recombination.part import keep, offer_found
from gridcommit.solver.run import Run
from gridcommit.solver.stop import EXACT_GAP

MOST_ROUNDS = 40  # of new tangents
DOUBT = 1e-6  # a bound this far above a valid schedule's cost is a numerical fault


class Infeasible(Exception):
    """It is proved that no schedule exists."""


def solve_whole(run: Run, settings: Settings, merger: Merger | None = None) -> StopReason:
    """Solve until the gap closes, adding tangents where quadratic costs hold it open."""
    system, touches = run.system, list[Floats]()
    gap = max(run.options.gap, EXACT_GAP) * 0.9
    settings = {"mip_rel_gap": gap, "mip_abs_gap": 0.0, "random_seed": run.seed % 2**31, **settings}

    def prove(bound: float) -> None:
        cost = run.cost
        if cost is None or bound <= cost + DOUBT * max(1, abs(cost)):
            run.prove(bound)

    for _ in range(MOST_ROUNDS):
        model = Formulation(system, system.fleet.fixed, touches=touches, merger=merger)
        run.check()
        outcome = optimise(
            model.matrix,
            system.typical_price,
            run.stop,
            {**settings, "time_limit": run.seconds_left},  # its heuristics heed this, but not an interrupt
            start=None if run.best is None else model.start_from(run.best.dispatch.on),
            on_solution=lambda solution, model=model: offer_found(run, model.dispatch(solution)),  # type: ignore[misc]
            on_bound=prove,
        )
        if outcome.infeasible and "presolve" not in settings:
            settings = {**settings, "presolve": "off"}  # presolve is where HiGHS errs, so a second solve must agree
            continue
        if outcome.infeasible and run.best is None:
            raise Infeasible
        found = None if outcome.solution is None else model.dispatch(outcome.solution)
        cost = math.inf if found is None else keep(run, found)
        prove(outcome.bound)
        run.check()
        if outcome.timed_out:
            return "time_limit"
        if found is None or cost == math.inf or not outcome.finished:
            break
        optimal = polish(run, found.on, run.stop)
        run.check()
        new = [found.output] if optimal is None else [optimal.output, found.output]
        curved = system.fleet.units["curvature"] > 0
        if not curved.any() or any(abs(found.output - old)[curved].max() < 1e-4 for old in touches):
            break
        touches += new
    return "exhausted"
