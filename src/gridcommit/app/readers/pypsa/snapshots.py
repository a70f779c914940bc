"""Snapshots and their three weightings, as periods of one length."""

from dataclasses import dataclass

from gridcommit.app.readers.mapping.conversion import Conversion
from gridcommit.app.readers.mapping.notes import Origin
from gridcommit.app.readers.mapping.series import Series, highest, lowest, scale, varies
from gridcommit.app.readers.pypsa.components import Component
from gridcommit.app.readers.pypsa.containers.tables import Tables

SHORTEST_HOURS, LONGEST_HOURS = 1 / 3600, 744


@dataclass(frozen=True)
class Weights:
    hours: float
    """The length of a native period."""
    costs: Series
    """What each of its hours counts for in running costs."""
    energy: Series
    """And in sums of generators' output."""


def read_snapshots(conversion: Conversion, tables: Tables) -> Weights:
    """Levels have no weight of their own in our model, so with stores it is their weighting that sets the length."""
    table = tables.get("snapshots") or {"": ["now"]}
    index = next(iter(table.values()))
    snapshots = Component(conversion, Origin("snapshots"), table)
    if not index:
        snapshots.refuse("there are none")
    conversion.set_horizon(len(index), 60)
    both = snapshots.series("weightings", 1)  # the one weighting of PyPSA before 0.18
    costs, levels, energy = (snapshots.series(key, both) for key in ("objective", "stores", "generators"))
    if not (lowest(costs) >= 0 and highest(costs) > 0 and lowest(energy) >= 0):
        snapshots.refuse("the weightings must not be negative, and some `objective` must be above 0")
    if any(any(tables.get(name, {}).values()) for name in ("storage_units", "stores")):
        hours = highest(levels)
        if varies(levels):
            snapshots.lacks("a `stores` weighting that varies with time")
        if not SHORTEST_HOURS <= hours <= LONGEST_HOURS:
            snapshots.refuse(f"the `stores` weighting must be from a second to {LONGEST_HOURS} hours, but is {hours:g}")
    else:
        hours = highest(costs) if not varies(costs) and SHORTEST_HOURS <= highest(costs) <= LONGEST_HOURS else 1.0
    if costs != hours:
        snapshots.warn(
            f"periods are {hours:g} h long here, and costs and prices carry the rest of the `objective` weighting"
        )
    conversion.set_horizon(len(index), 60 * hours)
    conversion.set_start(table.get("snapshot", index))
    return Weights(hours, _per_hour(costs, hours), _per_hour(energy, hours))


def _per_hour(weighting: Series, hours: float) -> Series:
    return 1.0 if weighting == hours else scale(weighting, 1 / hours)
