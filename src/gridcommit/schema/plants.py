"""The plants that need no commitment: renewables, bids and stores."""

from gridcommit.schema.values import Efficiency, Flag, Fraction, Input, Mwh, Name, PriceSeries, Series, SeriesOf, Tags


class Renewable(Input):
    """Output that can be curtailed between two series."""

    name: Name
    bus: Name | None = None
    max_mw: Series
    min_mw: Series = 0.0
    cost_linear: PriceSeries = 0.0
    """Cost per MWh."""
    fuel: Name | None = None
    tags: Tags | None = None


class Bid(Input):
    """Demand that is served only if it pays."""

    name: Name
    bus: Name | None = None
    max_mw: Series
    min_mw: Series = 0.0
    price: PriceSeries = 0.0
    """What it pays for a MWh."""
    fuel: Name | None = None
    tags: Tags | None = None


class Store(Input):
    """A battery, a pumped store or a reservoir."""

    name: Name
    bus: Name | None = None
    discharge_mw: Series
    capacity_mwh: SeriesOf[Mwh]
    """The highest level at each period's end."""
    charge_mw: Series | None = None
    """Absent: `discharge_mw`. 0 for a reservoir with no pump."""
    min_mwh: SeriesOf[Mwh] = 0.0
    charge_efficiency: Efficiency = 1
    discharge_efficiency: Efficiency = 1
    loss_per_hour: Fraction = 0
    """A share of the level."""
    inflow_mw: Series = 0.0
    """Any part of it may be spilled, at no cost."""
    initial_mwh: Mwh | None = None
    """The level before period 0. Absent: it equals the last level, and the solver chooses it."""
    final_mwh: Mwh | None = None
    """The least level at the end. Absent: `initial_mwh`."""
    charge_cost: PriceSeries = 0.0
    """Per MWh at the bus."""
    discharge_cost: PriceSeries = 0.0
    """Per MWh at the bus."""
    simultaneous: Flag = False
    """Whether it may charge and discharge in one period."""
    fuel: Name | None = None
    tags: Tags | None = None
