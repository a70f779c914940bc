"""A thermal unit."""

from itertools import pairwise
from typing import Self

from pydantic import Field, model_validator

from gridcommit.schema.values import (
    Flag,
    Hours,
    Input,
    LimitMw,
    Money,
    Mw,
    Name,
    PriceSeries,
    Series,
    SignedHours,
    SignedMoney,
    Tags,
    refuse,
)

END_TOLERANCE_MW = 1e-6


class CurvePoint(Input):
    mw: Mw
    cost: SignedMoney
    """Cost per hour at this output."""


class StartupTier(Input):
    after_hours: Hours
    """Hours off from which this tier applies."""
    cost: Money


class Unit(Input):
    """A thermal unit."""

    name: Name
    bus: Name | None = None
    min_mw: Mw
    max_mw: Mw
    available_mw: Series | None = None
    """A derate: it caps output and reserve. Below `min_mw`, or 0, is an outage."""
    cost_quadratic: SignedMoney = 0
    """Cost per MW² and hour."""
    cost_linear: SignedMoney = 0
    """Cost per MWh."""
    cost_constant: SignedMoney = 0
    """Cost per hour on."""
    cost_curve: list[CurvePoint] | None = Field(None, min_length=1, max_length=200, fail_fast=True)
    """Points from `min_mw` to `max_mw`, linear between them. In place of the three coefficients."""
    cost_adder: PriceSeries = 0.0
    """Added cost per MWh, such as a carbon or hourly fuel price."""
    hot_start_cost: Money = 0
    cold_start_cost: Money | None = None
    """Absent: the hot cost."""
    cold_start_hours: Hours = 0
    """A start is cold after more than `min_down_hours + cold_start_hours` off."""
    startup_costs: list[StartupTier] | None = Field(None, min_length=1, max_length=100, fail_fast=True)
    """Tiers, later and no cheaper as they go. In place of the hot and cold keys."""
    shutdown_cost: Money = 0
    min_up_hours: Hours = 0
    """Rounded up to whole periods, at least one."""
    min_down_hours: Hours = 0
    """Rounded up to whole periods, at least one."""
    initial_hours: SignedHours | None = None
    """Hours on (+) or off (-) before period 0. Absent: long off."""
    initial_mw: Mw | None = None
    """Output just before period 0. Absent: no ramp or shut-down limit binds period 0."""
    ramp_up_mw_per_hour: LimitMw | None = None
    ramp_down_mw_per_hour: LimitMw | None = None
    startup_limit_mw: LimitMw | None = None
    """Most output in the first period of a run."""
    shutdown_limit_mw: LimitMw | None = None
    """Most output in the last period of a run."""
    shutdown_reserve_limit_mw: LimitMw | None = None
    """Most output plus reserve in the last period of a run, if that is more than `shutdown_limit_mw`."""
    must_run: Flag = False
    """On in every period that `fixed_status` and outages leave open."""
    fixed_status: list[Flag | None] | None = Field(None, fail_fast=True)
    """For each period true, false (an outage) or null (free)."""
    base_unit: Flag | None = None
    """A hint to method `brkga`: commit this unit ahead of the others."""
    fuel: Name | None = None
    tags: Tags | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._check_limits()
        self._check_curve()
        self._check_starts()
        self._check_history()
        return self

    def _check_limits(self) -> None:
        if self.min_mw > self.max_mw:
            refuse(f"min_mw {self.min_mw:.12g} is above max_mw {self.max_mw:.12g}", "min_mw")
        for key in ("startup_limit_mw", "shutdown_limit_mw"):
            limit = getattr(self, key)
            if limit is not None and limit < self.min_mw:
                refuse(f"{key} {limit:.12g} is below min_mw {self.min_mw:.12g}", key)

    def _check_curve(self) -> None:
        if self.cost_curve is None:
            return
        self._refuse_both("cost_curve", "cost_quadratic", "cost_linear", "cost_constant")
        for index, key, end in ((0, "min_mw", self.min_mw), (len(self.cost_curve) - 1, "max_mw", self.max_mw)):
            mw = self.cost_curve[index].mw
            if abs(mw - end) > END_TOLERANCE_MW:
                verb = "start" if key == "min_mw" else "end"
                refuse(f"the curve must {verb} at {key} {end:.12g}, not at {mw:.12g}", "cost_curve", index, "mw")
        for index, (left, right) in enumerate(pairwise(self.cost_curve), 1):
            if right.mw <= left.mw:
                refuse(f"points must rise in mw, but {right.mw:.12g} follows {left.mw:.12g}", "cost_curve", index, "mw")

    def _check_starts(self) -> None:
        self._refuse_both("startup_costs", "hot_start_cost", "cold_start_cost", "cold_start_hours")
        if self.cold_start_cost is not None and self.cold_start_cost < self.hot_start_cost:
            reason = f"cold_start_cost {self.cold_start_cost:.12g} is below hot_start_cost {self.hot_start_cost:.12g}"
            refuse(reason, "cold_start_cost")
        for index, (early, late) in enumerate(pairwise(self.startup_costs or []), 1):
            if late.after_hours <= early.after_hours:
                reason = f"tiers must come later, but {late.after_hours:.12g} h follows {early.after_hours:.12g} h"
                refuse(reason, "startup_costs", index, "after_hours")
            if late.cost < early.cost:
                reason = f"a later tier is never cheaper, but {late.cost:.12g} follows {early.cost:.12g}"
                refuse(reason, "startup_costs", index, "cost")

    def _check_history(self) -> None:
        if self.initial_hours == 0:
            refuse("initial_hours is never 0: give the hours on (+) or off (-) before period 0", "initial_hours")
        if self.initial_mw is None:
            return
        if (self.initial_hours or -1) < 0:
            if self.initial_mw:
                reason = f"initial_mw is {self.initial_mw:.12g}, but the unit is off: give initial_hours above 0"
                refuse(reason, "initial_mw")
        elif not self.min_mw - END_TOLERANCE_MW <= self.initial_mw <= self.max_mw + END_TOLERANCE_MW:
            span = f"{self.min_mw:.12g} to {self.max_mw:.12g}"
            refuse(f"initial_mw {self.initial_mw:.12g} is outside the running unit's range, {span}", "initial_mw")
