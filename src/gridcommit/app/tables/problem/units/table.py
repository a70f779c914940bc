"""The units table, which may also list renewables and stores."""

from collections.abc import Container, Mapping
from copy import deepcopy
from dataclasses import dataclass, field, replace

from gridcommit.app.intake.limits import Limits
from gridcommit.app.tables.cells.sheet import Sheet
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.periods.timeline import Timeline
from gridcommit.app.tables.columns.report import report
from gridcommit.app.tables.columns.roster import Roster, find_roster
from gridcommit.app.tables.columns.row import Part, Row, read_rows
from gridcommit.app.tables.problem.lists.storage import stores_among_units
from gridcommit.app.tables.problem.units import kinds
from gridcommit.app.tables.problem.units.costs.curves import settle_curves
from gridcommit.app.tables.problem.units.costs.fuels import add_fuel_prices
from gridcommit.app.tables.problem.units.costs.meanings import settle_costs
from gridcommit.app.tables.problem.units.costs.starts import settle_starts
from gridcommit.app.tables.problem.units.dialects import foreign_columns, settle_dialect
from gridcommit.app.tables.problem.units.history import settle_history
from gridcommit.app.tables.problem.units.kinds import Kind
from gridcommit.app.tables.problem.units.limits import settle_limits
from gridcommit.app.tables.problem.units.thermal import read_unit


@dataclass
class Plants:
    units: list[Part] = field(default_factory=list)
    renewables: list[Part] = field(default_factory=list)
    storage: list[Part] = field(default_factory=list)
    unsteady: list[Part] = field(default_factory=list)
    """Those of them that wind, sun or water limits, which therefore need a profile."""


@dataclass(frozen=True)
class Surroundings:
    """What the other tables and the fields say."""

    timeline: Timeline
    limits: Limits
    fuel_prices: Mapping[str, str]
    stores: Container[str]
    has_buses: bool


def read_units(sheet: Sheet, around: Surroundings) -> Plants:
    roster = _settled(sheet, around)
    plants, labelled = Plants(), kinds.labelled_kinds(roster)
    stores: list[tuple[Row, bool]] = []
    counts: dict[Part, int] = {}

    def read(row: Row) -> None:
        stated, kind = kinds.stated_kind(row), labelled[row.index]
        if stated is Kind.IGNORED:
            row.pass_over()
            row.note("left out, as its kind says", Gravity.ASIDE)
        elif (stated or kind) is Kind.STORE or (row.name in around.stores and stated is None):
            stores.append((row, (stated or kind) is Kind.STORE))
        else:
            counts[row.part] = _read_plant(row, stated, kind, plants, around)

    read_rows(roster.rows(), read)
    around.limits.check_size(sum(counts.values()), len(around.timeline))
    for parts in (plants.units, plants.renewables, plants.unsteady):
        parts[:] = [copy for part in parts for copy in ([part] if counts[part] == 1 else _copies(part, counts[part]))]
    plants.storage = stores_among_units(roster, stores, around.has_buses)
    for (row, _), store in zip(stores, plants.storage):
        if "capacity_mwh" not in store.keys and row.name not in around.stores:
            kinds.refuse_store(row)
    report(roster)
    return plants


def _settled(sheet: Sheet, around: Surroundings) -> Roster:
    table = find_roster(sheet)
    roster = Roster(table, around.timeline.hours, foreign=foreign_columns(table))
    around.limits.check_size(len(roster.names), len(around.timeline))
    if around.has_buses:
        roster.find_bus()
    add_fuel_prices(roster, around.fuel_prices)
    for settle in (settle_dialect, settle_limits, settle_curves, settle_costs, settle_starts, settle_history):
        settle(roster)
    return roster


def _read_plant(row: Row, stated: Kind | None, labelled: Kind | None, plants: Plants, around: Surroundings) -> int:
    named = None if stated or labelled else kinds.named_kind(row.name)
    kind, part = stated or labelled or named, row.part
    row.lenient = kind in (Kind.WEATHER, Kind.HYDRO) and named is None
    count = read_unit(row, around.timeline)
    if around.has_buses:
        row.put("bus", row.reference("bus"))
    if named is Kind.STORE:
        row.note("its name is a store's, but it was read as a unit that never runs out. If it is a store, say so in a "
                 "column kind, and add capacity_mwh", Gravity.GRAVE)  # fmt: skip
    if kind not in (Kind.WEATHER, Kind.HYDRO) or (named and not kinds.is_free(part)):
        plants.units.append(part)
        return count
    plants.unsteady.append(part)
    # Water that has a price is dispatched as a unit is, and holds reserve.
    priced = kind is Kind.HYDRO and not kinds.is_free(part)
    if not priced and not kinds.needs_commitment(part, around.timeline.hours):
        kinds.make_renewable(row)
        plants.renewables.append(part)
    elif stated is Kind.WEATHER:
        row.fail("kind", "a renewable has no minimum, start cost, minimum time, ramp or derate in this table.")
    else:
        plants.units.append(part)
    return count


def _copies(part: Part, count: int) -> list[Part]:
    names = (f"{part.name}-{number + 1}" for number in range(count))
    return [replace(part, keys=deepcopy(part.keys) | {"name": name}, origins=dict(part.origins)) for name in names]
