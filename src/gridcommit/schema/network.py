"""Buses, lines and links."""

from typing import Self

from pydantic import Field, model_validator

from gridcommit.schema.values import (
    Efficiency,
    Input,
    LimitMw,
    Money,
    Name,
    PriceSeries,
    Series,
    SeriesOf,
    SignedMoney,
    SignedMw,
    Tags,
    refuse,
)

NO_LIMIT_MW = 1e7  # a line's limit from here up stands for none


class Bus(Input):
    name: Name
    demand_share: Money = 0
    """Of the problem's `demand_mw`. The shares are scaled to sum to 1."""
    demand_mw: SeriesOf[SignedMw] = 0.0
    """Its own demand, where the problem has no `demand_mw`."""
    latitude: float | None = Field(None, strict=True, ge=-90, le=90)
    longitude: float | None = Field(None, strict=True, ge=-360, le=360)
    tags: Tags | None = None

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        self._refuse_both("demand_share", "demand_mw")
        return self


class Branch(Input):
    name: Name
    from_bus: Name
    to_bus: Name

    @model_validator(mode="after")
    def _two_ends(self) -> Self:
        if self.from_bus == self.to_bus:
            refuse(f"from_bus and to_bus are both {self.to_bus!r}", "to_bus")
        return self


class Line(Branch):
    """A line or a transformer of a lossless DC power flow."""

    reactance: SignedMoney
    """On any one base. Not 0, but it may be negative."""
    limit_mw: SeriesOf[LimitMw] | None = None
    """In both directions. Absent, or from 10⁷ up: none."""
    emergency_limit_mw: SeriesOf[LimitMw] | None = None
    """After the loss of another line. Absent: `limit_mw`."""
    overload_penalty: Money | None = None
    """Per MWh. Absent: the problem's."""
    tags: Tags | None = None

    @model_validator(mode="after")
    def _conducts(self) -> Self:
        if abs(self.reactance) < 1e-12:
            refuse("reactance is never 0: merge the two buses, or give a small one", "reactance")
        return self


class Link(Branch):
    """A flow that is chosen: HVDC, or trade between zones. Limits and cost are at the sending end."""

    max_mw: Series
    min_mw: SeriesOf[SignedMw] | None = None
    """Absent: minus `max_mw`; or 0, with a loss or a cost."""
    cost_linear: PriceSeries = 0.0
    """Per MWh."""
    efficiency: Efficiency = 1
    tags: Tags | None = None

    @property
    def one_way(self) -> bool:
        """A loss or a cost would turn into a gain, were the flow reversed."""
        costs = self.cost_linear if isinstance(self.cost_linear, list) else [self.cost_linear]
        return self.efficiency != 1 or any(costs)

    def lowest_mw(self) -> float | list[float]:
        if self.min_mw is not None:
            return self.min_mw
        if self.one_way:
            return 0.0
        return [-mw for mw in self.max_mw] if isinstance(self.max_mw, list) else -self.max_mw
