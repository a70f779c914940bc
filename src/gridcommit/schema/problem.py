"""A unit commitment problem."""

from collections.abc import Iterator
from datetime import datetime
from typing import Literal, Self

from pydantic import Field, field_validator, model_validator

from gridcommit.schema.unit import Renewable, Unit
from gridcommit.schema.values import Fraction, Input, Money, Mw, Name, Series, refuse


class Problem(Input):
    """Demand, and the fleet that must meet it."""

    demand_mw: list[Mw] = Field(min_length=1, fail_fast=True)
    """Demand in each period. Output must equal it."""
    period_minutes: float = Field(60, strict=True, ge=0.01, le=44_640, allow_inf_nan=False)
    """Length of a period. Costs and ramps are per hour, and scale with it."""
    start_time: Name | None = None
    """ISO 8601 time of period 0. It only labels exports and plots."""
    reserve_mw: Series | None = None
    """Spinning reserve needed from thermal units."""
    reserve_fraction: Fraction | None = None
    """Spinning reserve as a fraction of demand, in place of `reserve_mw`."""
    reserve_rule: Literal["deliverable", "capacity"] = "deliverable"
    """`capacity`: a running unit offers all its headroom. `deliverable`: only what it can reach in that period."""
    shortfall_penalty: Money | None = None
    """Cost per MWh of unserved demand. Absent: demand must be met."""
    surplus_penalty: Money | None = None
    """Cost per MWh made above demand. Absent: none is allowed."""
    reserve_penalty: Money | None = None
    """Cost per MWh of missing reserve. Absent: reserve must be met."""
    units: list[Unit] = Field(min_length=1, fail_fast=True)
    renewables: list[Renewable] = Field(default_factory=list, fail_fast=True)

    @field_validator("start_time")
    @classmethod
    def _iso_time(cls, text: str) -> str:
        try:
            year = datetime.fromisoformat(text).year
        except ValueError:
            refuse("start_time must be an ISO 8601 time, such as 2027-01-12T00:00:00+01:00")
        if not 1900 <= year <= 9000:
            refuse(f"start_time is in the year {year}; it must be from 1900 to 9000")
        return text

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._refuse_both("reserve_mw", "reserve_fraction")
        self._check_names()
        for values, path in self._series():
            if isinstance(values, list) and len(values) != len(self.demand_mw):
                refuse(f"{path[-1]} has {len(values)} values, but demand_mw has {len(self.demand_mw)}", *path)
        for index, plant in enumerate(self.renewables):
            for period, (low, high) in enumerate(zip(self.expand(plant.min_mw), self.expand(plant.max_mw))):
                if low > high:
                    reason = f"min_mw {low:.12g} is above max_mw {high:.12g} in period {period}"
                    refuse(reason, "renewables", index, "min_mw")
        return self

    def _check_names(self) -> None:
        seen: set[str] = set()
        for key in ("units", "renewables"):
            for index, plant in enumerate(getattr(self, key)):
                if plant.name in seen:
                    refuse(f"the name {plant.name!r} is used twice", key, index, "name")
                seen.add(plant.name)

    def _series(self) -> Iterator[tuple[object, tuple[str | int, ...]]]:
        yield self.reserve_mw, ("reserve_mw",)
        for index, unit in enumerate(self.units):
            yield unit.available_mw, ("units", index, "available_mw")
            yield unit.fixed_status, ("units", index, "fixed_status")
        for index, plant in enumerate(self.renewables):
            yield plant.min_mw, ("renewables", index, "min_mw")
            yield plant.max_mw, ("renewables", index, "max_mw")

    def expand(self, series: float | list[float]) -> list[float]:
        """A series as one value for each period."""
        return series if isinstance(series, list) else [series] * len(self.demand_mw)

    def reserve_required(self) -> list[float]:
        """MW of reserve needed in each period."""
        if self.reserve_mw is not None:
            return self.expand(self.reserve_mw)
        return [demand * (self.reserve_fraction or 0.0) for demand in self.demand_mw]
