"""What the kinds of plant have in common."""

from typing import NamedTuple, Protocol

from gridcommit.solver.kernel import Floats

Terms = list[tuple[int, float]]  # a weighted sum of quantities


class Range(NamedTuple):
    """A plant's net supply, and the bounds within which it can move that to hold reserve: each (periods,)."""

    supply: Terms
    low: Floats
    high: Floats


class Kind(Protocol):
    """Plants that a reserve product or a constraint can name."""

    @property
    def names(self) -> dict[str, int]: ...

    def output(self, number: int) -> Terms:
        """What a constraint counts as this plant's output."""

    def range(self, number: int) -> Range: ...
