"""A unit commitment problem."""

from datetime import datetime
from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, field_validator, model_validator

from gridcommit.schema.consistency import check_consistency
from gridcommit.schema.network import Bus, Line, Link
from gridcommit.schema.plants import Bid, Renewable, Store
from gridcommit.schema.rules import Constraint, Provider, Reserve
from gridcommit.schema.unit import Unit
from gridcommit.schema.values import Fraction, Input, Money, Mw, Name, Series, refuse

Plant = Unit | Renewable | Store | Bid


def _form(value: object) -> str:
    return "[list]" if isinstance(value, list) else "[text]"


Contingencies = Annotated[
    Annotated[Literal["all"], Tag("[text]")] | Annotated[list[Name], Field(fail_fast=True), Tag("[list]")],
    Discriminator(_form),
]


class Problem(Input):
    """Demand, and the fleet that must meet it."""

    demand_mw: list[Mw] | None = Field(None, min_length=1, fail_fast=True)
    """Demand in each period. Output must equal it. Required, unless the buses have their own."""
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
    overload_penalty: Money | None = None
    """Cost per MWh of a line's worst overload, intact or after a loss. Absent: limits are hard."""
    units: list[Unit] = Field(default_factory=list, fail_fast=True)
    renewables: list[Renewable] = Field(default_factory=list, fail_fast=True)
    storage: list[Store] = Field(default_factory=list, fail_fast=True)
    bids: list[Bid] = Field(default_factory=list, fail_fast=True)
    reserves: list[Reserve] = Field(default_factory=list, fail_fast=True)
    constraints: list[Constraint] = Field(default_factory=list, fail_fast=True)
    buses: list[Bus] = Field(default_factory=list, fail_fast=True)
    lines: list[Line] = Field(default_factory=list, fail_fast=True)
    links: list[Link] = Field(default_factory=list, fail_fast=True)
    contingencies: Contingencies = Field(default_factory=list)
    """Names of lines, or "all". After the loss of any one, every other line keeps its emergency limit."""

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

    @field_validator("contingencies", mode="before")
    @classmethod
    def _all_or_a_list(cls, value: object) -> object:
        if value != "all" and not isinstance(value, list):
            refuse('must be a list of lines, or "all"')
        return value

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._refuse_both("reserve_mw", "reserve_fraction")
        if "units" not in self.model_fields_set and not self.plants():
            refuse("units is required", "units")
        check_consistency(self)
        return self

    @property
    def periods(self) -> int:
        if self.demand_mw is not None:
            return len(self.demand_mw)
        return next((len(bus.demand_mw) for bus in self.buses if isinstance(bus.demand_mw, list)), 0)

    def plants(self) -> list[Plant]:
        return [*self.units, *self.renewables, *self.storage, *self.bids]

    def expand(self, series: float | list[float]) -> list[float]:
        """A series as one value for each period."""
        return series if isinstance(series, list) else [series] * self.periods

    def total_demand(self) -> list[float]:
        """MW in each period, of all buses together."""
        if self.demand_mw is not None:
            return self.demand_mw
        steady = sum(bus.demand_mw for bus in self.buses if not isinstance(bus.demand_mw, list))
        varying = (bus.demand_mw for bus in self.buses if isinstance(bus.demand_mw, list))
        return [steady + sum(period) for period in zip(*varying)]

    def reserve_required(self) -> list[float]:
        """MW of reserve needed in each period."""
        if self.reserve_mw is not None:
            return self.expand(self.reserve_mw)
        return [max(0.0, demand) * (self.reserve_fraction or 0.0) for demand in self.total_demand()]

    def providers_of(self, reserve: Reserve) -> list[Provider]:
        given = [unit.name for unit in self.units] if reserve.providers is None else reserve.providers
        return [Provider(name=each) if isinstance(each, str) else each for each in given]
