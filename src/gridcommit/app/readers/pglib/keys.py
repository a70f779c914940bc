"""The keys of a PGLib-UC file."""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from gridcommit.schema.values import Hours, LimitMw, Money, Mw, Name, SignedMoney, refuse

MwList = Annotated[list[Mw], Field(fail_fast=True)]


class Part(BaseModel):
    """Other tools add keys of their own to these files, so an unknown key is a warning and not an error."""

    model_config = ConfigDict(extra="allow")


class PglibPoint(Part):
    mw: Mw
    cost: SignedMoney


class PglibStart(Part):
    lag: Hours
    cost: Money


class PglibGenerator(Part):
    name: Name | None = None
    must_run: Literal[0, 1, False, True]
    power_output_minimum: Mw
    power_output_maximum: Mw
    ramp_up_limit: LimitMw
    ramp_down_limit: LimitMw
    ramp_startup_limit: LimitMw
    ramp_shutdown_limit: LimitMw
    time_up_minimum: Hours
    time_down_minimum: Hours
    power_output_t0: Mw
    unit_on_t0: Literal[0, 1, False, True]
    time_up_t0: Hours
    time_down_t0: Hours
    startup: list[PglibStart] = Field(fail_fast=True)
    piecewise_production: list[PglibPoint] = Field(fail_fast=True)


class PglibRenewable(Part):
    name: Name | None = None
    power_output_minimum: MwList
    power_output_maximum: MwList


class PglibCase(Part):
    """A file of the IEEE PES Power Grid Library for unit commitment, as it is."""

    time_periods: int | None = Field(None, strict=True, ge=1, le=10**9)
    demand: MwList
    reserves: MwList | None = None
    thermal_generators: dict[Name, PglibGenerator] = Field(fail_fast=True)
    renewable_generators: dict[Name, PglibRenewable] | None = Field(None, fail_fast=True)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.time_periods not in (None, len(self.demand)):
            refuse(f"time_periods is {self.time_periods}, but demand has {len(self.demand)} values", "time_periods")
        return self
