"""Equal units, which could swap plans at no cost."""

import numpy as np

from gridcommit.solver.kernel import Flags
from gridcommit.solver.system import Fleet

_OWN = ["low", "high", "start_mw", "stop_mw", "floor_cost", "stop_cost", "up", "down", "initial"]


class Twins:
    """Hands out the plans of equal units in one fixed order, so that parents differ only where it matters."""

    def __init__(self, fleet: Fleet) -> None:
        kinds: dict[object, list[int]] = {}
        for i, own in enumerate(fleet.units[_OWN].tolist()):
            if not fleet.units["ramped"][i]:  # a ramped unit has its own guide in the estimate
                kinds.setdefault(own, []).append(i)
        groups: dict[object, list[int]] = {}
        for own, members in kinds.items():
            for i in members if len(members) > 1 else ():
                unit = fleet.units[i]
                slopes = fleet.pieces[unit["first_piece"] : unit["end_piece"]][["width", "slope"]].tolist()
                tiers = fleet.tiers[unit["first_tier"] : unit["end_tier"]].tobytes()
                key = own, *slopes, tiers, fleet.available[i].tobytes(), fleet.fixed[i].tobytes()
                groups.setdefault(key, []).append(i)
        self.groups = [members for members in groups.values() if len(members) > 1]
        self._units = np.array([i for members in self.groups for i in members], np.int64)
        self._group = np.repeat(np.arange(len(self.groups)), [len(members) for members in self.groups])

    def arrange(self, on: Flags) -> None:
        """Sort on: (individuals, units, periods) in place, giving the longest plan to the first of each kind."""
        periods, rows = on.shape[2], on[:, self._units]
        score = (rows * (periods**2 - np.arange(periods))).sum(2)
        order = np.lexsort((-score, np.broadcast_to(self._group, score.shape)))
        on[:, self._units] = rows[np.arange(len(on))[:, None], order]
