"""What a schedule says of each named part of a problem. Every list has a value for each period."""

from pydantic import Field

from gridcommit.schema.values import Answer


def _absent(value: object) -> bool:
    return value is None


class PlantSchedule(Answer):
    name: str
    fuel: str | None = None
    tags: dict[str, str] | None = None


class PartSchedule(Answer):
    name: str
    tags: dict[str, str] | None = Field(None, exclude_if=_absent)


class UnitSchedule(PlantSchedule):
    cost: float
    on: list[bool]
    output_mw: list[float]
    reserve_mw: list[float]
    """What it offers to the problem's own reserve, after the upward products."""


class RenewableSchedule(PlantSchedule):
    output_mw: list[float]


class StoreSchedule(PlantSchedule):
    charge_mw: list[float]
    discharge_mw: list[float]
    spill_mw: list[float]
    level_mwh: list[float]
    """At each period's end."""


class BidSchedule(PlantSchedule):
    served_mw: list[float]


class Holding(Answer):
    name: str
    held_mw: list[float]


class ReserveSchedule(PartSchedule):
    shortfall_mw: list[float]
    price: list[float]
    """The cost of one more MWh needed."""
    providers: list[Holding]
    """Those that hold any."""


class ConstraintSchedule(PartSchedule):
    value: list[float]
    """By period, or by window."""
    price: list[float]
    """The change in cost when its bounds rise by one."""


class BusSchedule(PartSchedule):
    price: list[float]
    """The cost of one more MWh needed here."""
    shortfall_mw: list[float] | None = Field(None, exclude_if=_absent)
    surplus_mw: list[float] | None = Field(None, exclude_if=_absent)


class LinkSchedule(PartSchedule):
    flow_mw: list[float]
    """At the sending end."""


class LineSchedule(PartSchedule):
    """Only a line that binds or is overloaded has the last three lists."""

    flow_mw: list[float]
    price: list[float] | None = Field(None, exclude_if=_absent)
    """What one more MW of its limits saves in an hour."""
    overload_mw: list[float] | None = Field(None, exclude_if=_absent)
    contingency: list[str | None] | None = Field(None, exclude_if=_absent)
    """The lost line that is worst for it; null if that is the intact network."""
