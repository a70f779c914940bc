"""Lower bounds, held against the cost of valid schedules."""

import logging
import math

ROUNDING = 1e-6  # of the cost: what the tolerances of HiGHS and of the validator can leave between the two

logger = logging.getLogger(__name__)


class Bounds:
    """The best bound from each source. A source that claims more than a valid schedule costs is never heard again."""

    def __init__(self) -> None:
        self._by_source: dict[str, float] = {}
        self._false: set[str] = set()
        self._cost = math.inf
        self.best: float | None = None

    def prove(self, source: str, bound: float) -> bool:
        """True if that changed the best."""
        if source in self._false or not self._by_source.get(source, -math.inf) < bound < math.inf:
            return False
        self._by_source[source] = bound
        return self._review()

    def reach(self, cost: float) -> None:
        """Note the cost of a valid schedule."""
        self._cost = min(self._cost, cost)
        self._review()

    def merge(self, other: "Bounds") -> None:
        for source in other._false - self._false:
            self._drop(source)
        for source, bound in list(other._by_source.items()):
            self.prove(source, bound)
        self._review()

    def _review(self) -> bool:
        before, cost = self.best, self._cost
        for source, bound in list(self._by_source.items()):
            if bound > cost + ROUNDING * max(1, abs(cost)):
                self._drop(source)
                logger.warning("A bound of %.9g from %s was dropped: a valid schedule costs %.9g.", bound, source, cost)
        self.best = min(cost, max(self._by_source.values())) if self._by_source else None
        return self.best != before

    def _drop(self, source: str) -> None:
        self._false.add(source)
        self._by_source.pop(source, None)


def relative_gap(cost: float | None, bound: float | None) -> float | None:
    return None if cost is None or bound is None else (cost - bound) / max(abs(cost), 1)
