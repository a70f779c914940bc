"""PGLib-UC files as native problems."""

from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from gridcommit.schema.values import Hours, LimitMw, Money, Mw, Name, SignedMoney, refuse

MwList = Annotated[list[Mw], Field(fail_fast=True)]


def is_pglib(data: object) -> bool:
    return isinstance(data, dict) and "thermal_generators" in data


def from_pglib(data: dict[str, Any]) -> dict[str, Any]:
    """The `problem` object equal to a PGLib-UC case."""
    return PglibCase.model_validate(data).as_problem()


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

    def as_unit(self, name: str) -> dict[str, Any]:
        minimum = self.power_output_minimum
        return {
            "name": name,
            "min_mw": minimum,
            "max_mw": self.power_output_maximum,
            "must_run": bool(self.must_run),
            "cost_curve": [{"mw": point.mw, "cost": point.cost} for point in self.piecewise_production],
            "startup_costs": [{"after_hours": tier.lag, "cost": tier.cost} for tier in self.startup],
            "min_up_hours": self.time_up_minimum,
            "min_down_hours": self.time_down_minimum,
            "initial_hours": self.time_up_t0 if self.unit_on_t0 else -self.time_down_t0,
            "initial_mw": self.power_output_t0 if self.unit_on_t0 else 0,
            "ramp_up_mw_per_hour": self.ramp_up_limit,
            "ramp_down_mw_per_hour": self.ramp_down_limit,
            # PGLib-UC's ramps count output above the minimum, so they also cap a run's first and last periods.
            "startup_limit_mw": min(minimum + self.ramp_up_limit, self.ramp_startup_limit),
            "shutdown_limit_mw": min(minimum + self.ramp_down_limit, self.ramp_shutdown_limit),
        }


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

    def as_problem(self) -> dict[str, Any]:
        return {
            "demand_mw": self.demand,
            "reserve_mw": self.reserves,
            "units": [generator.as_unit(name) for name, generator in self.thermal_generators.items()],
            "renewables": [
                {"name": name, "min_mw": plant.power_output_minimum, "max_mw": plant.power_output_maximum}
                for name, plant in (self.renewable_generators or {}).items()
            ],
        }

    def warnings(self) -> list[str]:
        parts: list[Part] = [self, *self.thermal_generators.values(), *(self.renewable_generators or {}).values()]
        ignored = sorted({key for part in parts for key in part.model_extra or ()})
        shown = ", ".join(repr(key[:60]) for key in ignored[:10]) + ", …" * (len(ignored) > 10)
        return [f"Keys that PGLib-UC does not define were ignored: {shown}."] if ignored else []
