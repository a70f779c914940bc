"""Commitments to begin from."""

import numpy as np

from gridcommit.solver.genetic.evaluation import offer_quickly
from gridcommit.solver.genetic.priority import PriorityDecoder
from gridcommit.solver.kernel import FREE, Flags, Floats
from gridcommit.solver.run import Run
from gridcommit.solver.units.ranges import followable
from gridcommit.solver.units.response import Responder, flat_prices
from gridcommit.solver.units.status import nearest_status


def first_schedule(run: Run) -> Flags:
    """Offer the merit order's schedule, which needs no linear program. Returns its commitment, valid or not."""
    decoder, keys = PriorityDecoder(run, resting(run)), merit_keys(run)
    return offer_quickly(decoder, lambda: decoder.decode(keys)[0][0])


def merit_keys(run: Run) -> Floats:
    """(1, units): priorities that fall as the cost at full load rises."""
    rank = np.argsort(np.argsort(run.system.full_load_price, kind="stable"))
    return np.asarray(1 - (rank[None] + 0.5) / len(rank))


def resting(run: Run) -> Flags:
    """Each unit off wherever its rules allow."""
    fleet = run.system.fleet
    # Only the search for a best plan knows how soon ramps let a unit stop; at a steep loss, it stops soonest.
    respond = Responder(fleet, run.threads, run.parameters.sizes.threaded)
    return _nearest(
        run, np.zeros(fleet.fixed.shape, bool), respond(flat_prices(fleet, -100 * run.system.typical_price)).on
    )


def warm_commitment(run: Run, otherwise: Flags | None = None) -> Flags | None:
    """The legal commitment nearest to the earlier job's, with the plans of `otherwise` where that says nothing."""
    wanted = run.task.warm_status
    if wanted is None:
        return None
    otherwise = resting(run) if otherwise is None else otherwise
    return _nearest(run, np.where(wanted == FREE, otherwise, wanted > 0), otherwise)


def _nearest(run: Run, wanted: Flags, fallback: Flags) -> Flags:
    on = nearest_status(run.system.fleet, wanted)
    return np.where(followable(run.system.fleet, on)[:, None], on, fallback)
