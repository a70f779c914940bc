"""Identical units, which could swap plans at no cost."""

import numpy as np

from gridcommit.solver.kernel import Flags
from gridcommit.solver.system import System

_OWN = ["low", "high", "start_mw", "stop_mw", "stop_reach", "floor_cost", "stop_cost", "up", "down", "initial"]
_RAMPS = ["ramp_up", "ramp_down", "initial_mw"]


class IdenticalUnits:
    """Hands out the plans of identical units in one fixed order, so that parents differ only where it matters."""

    def __init__(self, system: System, *, ramped: bool = False) -> None:
        self.groups = [members for kind in _alike(system, ramped) for members in _equal(system, kind)]
        self._units = np.array([i for members in self.groups for i in members], np.int64)
        self._group = np.repeat(np.arange(len(self.groups)), [len(members) for members in self.groups])

    def arrange(self, on: Flags) -> None:
        """Sort on: (individuals, units, periods) in place, giving the longest plan to the first of each kind."""
        periods, rows = on.shape[2], on[:, self._units]
        score = (rows * (periods**2 - np.arange(periods))).sum(2)
        order = np.lexsort((-score, np.broadcast_to(self._group, score.shape)))
        on[:, self._units] = rows[np.arange(len(on))[:, None], order]


def _alike(system: System, ramped: bool) -> list[list[int]]:
    """Units at one bus with the same limits. One that a rule names stands alone; unless asked, so do ramped ones."""
    units, buses = system.fleet.units, system.plants.unit_bus.tolist()
    alone = (units["ramped"] > 0) & (not ramped) | system.plants.named_units
    ramps = np.nan_to_num(np.column_stack([units[key] for key in _RAMPS]), nan=-1) * ramped
    kinds: dict[object, list[int]] = {}
    for i, own in enumerate(units[_OWN].tolist()):
        if not alone[i]:
            kinds.setdefault((own, buses[i], ramps[i].tobytes()), []).append(i)
    return [members for members in kinds.values() if len(members) > 1]


def _equal(system: System, alike: list[int]) -> list[list[int]]:
    fleet = system.fleet
    groups: dict[object, list[int]] = {}
    for i in alike:
        unit = fleet.units[i]
        slopes = fleet.pieces[unit["first_piece"] : unit["end_piece"]][["width", "slope"]].tolist()
        tiers = fleet.tiers[unit["first_tier"] : unit["end_tier"]]
        tables = (tiers, fleet.available[i], fleet.fixed[i], system.quantities.cost[i])
        groups.setdefault((*slopes, *(table.tobytes() for table in tables)), []).append(i)
    return [members for members in groups.values() if len(members) > 1]
