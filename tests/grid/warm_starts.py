"""Warm starts that are of no use: they may slow a solve, and never change its answer."""

import random

from gridcommit.schema.warm_start import WarmStart
from tests.grid.judge import answer
from tests.grid.random_grids import random_grid


def stale(problem, seed):
    """From another problem, whose parts have the same names."""
    for other in range(seed + 1, seed + 50):
        if schedule := getattr(answer(random_grid(other), gap=0.01), "schedule", None):
            return WarmStart.of_schedule(schedule.model_dump())


def misleading(problem, seed):
    """The problem's own answer, with statuses flipped and multipliers of any size and sign."""
    draw, schedule = random.Random(seed), getattr(answer(problem, gap=0.01), "schedule", None)
    start = WarmStart.of_schedule(schedule.model_dump()) if schedule else stale(problem, seed)
    scale = draw.choice([30, 1e3, 1e9])
    return WarmStart(
        commitment={name: [on != (draw.random() < 0.6) for on in row] for name, row in start.commitment.items()},
        multipliers={key: [draw.gauss(-price, scale) for price in row] for key, row in start.multipliers.items()},
    )
