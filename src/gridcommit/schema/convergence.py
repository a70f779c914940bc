"""How a whole solve went: its best cost and bound over time."""

from collections.abc import Sequence

from gridcommit.schema.solution import ConvergencePoint, RunStatistics
from gridcommit.schema.values import Answer

# More than a chart has room to show.
MOST_POINTS = 500


class Convergence(Answer):
    points: list[ConvergencePoint]
    """The best cost and bound so far, at each change."""


def whole_solve(runs: Sequence[RunStatistics]) -> list[ConvergencePoint]:
    """The runs end to end, each going on from the best of those before it."""
    points, began, cost, bound = [], 0.0, None, None
    for run in runs:
        for point in run.convergence:
            cost = min((each for each in (cost, point.cost) if each is not None), default=None)
            bound = max((each for each in (bound, point.lower_bound) if each is not None), default=None)
            points.append(ConvergencePoint(seconds=began + point.seconds, cost=cost, lower_bound=bound))
        began += run.seconds
    return [points[index] for index in thinned(len(points))]


def thinned(count: int) -> list[int]:
    """Which of so many points to keep: evenly spaced ones, with the first and the last."""
    if count <= MOST_POINTS:
        return list(range(count))
    return [step * (count - 1) // (MOST_POINTS - 1) for step in range(MOST_POINTS)]
