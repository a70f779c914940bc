"""Rules that a user adds: reserve products and linear constraints."""

from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from gridcommit.schema.values import (
    MAX_HOURS,
    Hours,
    Input,
    LimitMw,
    Money,
    Name,
    Number,
    Series,
    SeriesOf,
    SignedMoney,
    Tags,
    refuse,
)


class Provider(Input):
    name: Name
    max_mw: LimitMw | None = None
    price: SignedMoney = 0
    """Per MW and hour held."""


def _form(value: object) -> str:
    return "[text]" if isinstance(value, str) else "[object]"


NameOrProvider = Annotated[Annotated[Name, Tag("[text]")] | Annotated[Provider, Tag("[object]")], Discriminator(_form)]


class Reserve(Input):
    """A reserve product, beside the problem's own `reserve_mw`."""

    name: Name
    requirement_mw: Series
    direction: Literal["up", "down"] = "up"
    penalty: Money | None = None
    """Per MWh missing. Absent: the requirement is hard."""
    providers: list[NameOrProvider] | None = Field(None, fail_fast=True)
    """Plants, each a name or an object. Absent: all units."""
    response_minutes: Hours | None = None
    """What a unit holds in this product, and in all as quick, is at most its ramp over this time."""
    sustain_hours: Hours | None = None
    """How long a store must be able to deliver. Absent: one period."""
    tags: Tags | None = None


class Constraint(Input):
    """Bounds on a weighted sum, in each period or over windows."""

    name: Name
    output: dict[Name, SignedMoney] = Field(default_factory=dict)
    """Weights by plant. A store's output is discharge less charge; a bid's is what it is served."""
    on: dict[Name, SignedMoney] = Field(default_factory=dict)
    """Weights by unit, counted while it is on."""
    flow: dict[Name, SignedMoney] = Field(default_factory=dict)
    """Weights by line or link, with the network intact."""
    min: SeriesOf[Number] | None = None
    max: SeriesOf[Number] | None = None
    window_hours: float | None = Field(None, strict=True, gt=0, le=MAX_HOURS, allow_inf_nan=False)
    """A whole number of periods. The bounds then hold for the sum of value × hours over each window."""
    penalty: Money | None = None
    """For each unit missed in a window; without windows, for each unit and hour. Absent: the rule is hard."""
    tags: Tags | None = None

    @model_validator(mode="after")
    def _bounded(self) -> Self:
        if self.min is None and self.max is None:
            refuse("give min, max or both")
        return self

    def window_periods(self, period_minutes: float) -> int:
        return 1 if self.window_hours is None else round(self.window_hours * 60 / period_minutes)
