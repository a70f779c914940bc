"""Improve a commitment until no single unit can lower its cost."""

from gridcommit.solver.genetic.board import Board, Market, period_fuel
from gridcommit.solver.genetic.repair import HARD, cover, recommit, total_fine
from gridcommit.solver.kernel import Flags, Ints, kernel
from gridcommit.solver.system import Fleet

GROWTH = 2.5
MOST_SWEEPS = 10


@kernel
def descend(fleet: Fleet, market: Market, board: Board, order: Ints, undecided: int, on: Flags) -> None:
    """Let the first `undecided` units of `order` take turns, while the fine on a missed rule rises.

    A low fine draws only the units that cover cheaply, and lets dear ones leave; a high one restores every rule.
    """
    for t in range(on.shape[1]):
        period_fuel(market, board, t)
    rate = 0.3 + 0.2 * (order[0] % 5 if undecided else 0)
    quiet = 0
    for sweep in range(MOST_SWEEPS):
        for n in range(undecided):
            quiet = 0 if recommit(fleet, market, board, order[n], on[order[n]], rate, True) else quiet + 1
            if quiet == undecided:
                break
        if total_fine(market, board, HARD) > total_fine(market, board, rate):
            rate, quiet = rate * GROWTH * (1 + sweep), 0
        elif quiet == undecided:
            break
    cover(fleet, market, board, order, on)
