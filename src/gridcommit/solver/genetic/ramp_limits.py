"""Ranges that stand in for ramps in the estimate.

An estimate dispatches each period alone, so it would count on output that ramps forbid. Near a reference
dispatch that error goes away if each unit is kept within a ramp of its outputs before and after.
"""

import numpy as np

from gridcommit.solver.data.arrays import shifted
from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.kernel import Flags, Floats, Records
from gridcommit.solver.units.ranges import RANGE, fleet_ranges


def no_limits(fleet: Fleet) -> Records:
    limits = np.zeros(fleet.fixed.shape, RANGE)
    limits["top"] = limits["reach"] = np.inf
    return limits


def limits_around(fleet: Fleet, on: Flags, output: Floats, reserve_price: Floats) -> Records:
    """(units, periods) of RANGE, around a dispatch."""
    units, limits, ranges = fleet.units[:, None], no_limits(fleet), fleet_ranges(fleet, on)
    # An output that a start or a stop holds down says nothing about plans that switch at other times.
    held_down = (output >= ranges["top"] - 1e-6) & (ranges["top"] < fleet.available)
    known = np.where(on & ~held_down & (units["ramped"] > 0), output, np.nan)
    before, after = shifted(known, 1, np.nan), shifted(known, -1, np.nan)
    limits["top"] = np.fmin(np.inf, np.fmin(before + units["ramp_up"], after + units["ramp_down"]))
    limits["floor"] = np.fmax(0, np.fmax(before - units["ramp_down"], after - units["ramp_up"]))
    if fleet.deliverable:
        limits["reach"] = np.fmin(np.inf, before + units["ramp_up"])
        needed_next = np.r_[reserve_price[1:] > 0, False] & shifted(on, -1, False)
        keeps_reach = np.minimum(known, shifted(fleet.available, -1) - units["ramp_up"])
        limits["floor"] = np.fmax(limits["floor"], np.where(needed_next, keeps_reach, 0))
    return limits
