"""How a job is to be solved."""

from typing import Literal, Self
from uuid import UUID

from pydantic import Field, model_validator

from gridcommit.schema.values import Fraction, Input, refuse


class Options(Input):
    """The method, when it stops, and the genetic algorithm's settings."""

    method: Literal["hybrid", "brkga", "milp"] = "hybrid"
    """`hybrid`: prices, genetic search and exact recombination. `brkga`: the paper's. `milp`: all on HiGHS."""
    time_limit_seconds: float = Field(60, strict=True, gt=0, le=1e7, allow_inf_nan=False)
    """For the whole solve, shared between the runs."""
    gap: Fraction = 0.001
    """Stop once the cost is proven within this fraction of the optimum."""
    seed: int = Field(0, strict=True, ge=0, le=2**53)
    """The same job and seed give the same schedule, unless the clock cuts the search."""
    runs: int = Field(1, strict=True, ge=1, le=1000)
    """Independent runs with seeds `seed`, `seed + 1`, …; the best is the schedule."""
    population: int | None = Field(None, strict=True, ge=2, le=2000)
    """Individuals in a generation. For `brkga` the default is twice the units, at most 60."""
    generations: int | None = Field(None, strict=True, ge=1, le=10_000_000)
    """Generations in a run. For `brkga` the default is ten times the units."""
    elite_fraction: float = Field(0.2, strict=True, gt=0, lt=1)
    """Share of a generation that is kept as it is."""
    mutant_fraction: float = Field(0.2, strict=True, ge=0, lt=1)
    """Share of a generation that is drawn anew."""
    elite_bias: Fraction = 0.7
    """Chance that a child takes a key from its elite parent."""
    warm_start: UUID | None = None
    """The id of a finished job whose commitment seeds the search, matched by unit name."""

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.elite_fraction + self.mutant_fraction > 1:
            refuse("elite_fraction and mutant_fraction add up to more than 1", "mutant_fraction")
        return self
