"""Ranges that stand in for ramps in the estimate.

A board dispatches each period alone, so it would count on output that ramps forbid. Near a reference
dispatch that error goes away if each unit is kept within a ramp of its outputs before and after.
"""

import numpy as np

from gridcommit.solver.kernel import Flags, Floats, Records
from gridcommit.solver.model.program import shifted
from gridcommit.solver.ranges import RANGE, fleet_ranges
from gridcommit.solver.system import Fleet


def no_guide(fleet: Fleet) -> Records:
    guide = np.zeros(fleet.fixed.shape, RANGE)
    guide["top"] = guide["reach"] = np.inf
    return guide


def guide_from(fleet: Fleet, on: Flags, output: Floats, reserve_price: Floats) -> Records:
    """(units, periods) of RANGE, around a dispatch."""
    units, guide, ranges = fleet.units[:, None], no_guide(fleet), fleet_ranges(fleet, on)
    # An output that a start or a stop holds down says nothing about plans that switch at other times.
    held_down = (output >= ranges["top"] - 1e-6) & (ranges["top"] < fleet.available)
    known = np.where(on & ~held_down & (units["ramped"] > 0), output, np.nan)
    before, after = shifted(known, 1, np.nan), shifted(known, -1, np.nan)
    guide["top"] = np.fmin(np.inf, np.fmin(before + units["ramp_up"], after + units["ramp_down"]))
    guide["floor"] = np.fmax(0, np.fmax(before - units["ramp_down"], after - units["ramp_up"]))
    if fleet.deliverable:
        guide["reach"] = np.fmin(np.inf, before + units["ramp_up"])
        needed_next = np.r_[reserve_price[1:] > 0, False] & shifted(on, -1, False)
        keeps_reach = np.minimum(known, shifted(fleet.available, -1) - units["ramp_up"])
        guide["floor"] = np.fmax(guide["floor"], np.where(needed_next, keeps_reach, 0))
    return guide
