"""A network, from any of its containers."""

import re
from collections.abc import Callable, Iterator
from functools import partial

from gridcommit.app.intake.limits import Limits
from gridcommit.app.readers.mapping.conversion import Conversion, Part
from gridcommit.app.readers.mapping.notes import Origin, listing
from gridcommit.app.readers.mapping.series import Series, add, scale
from gridcommit.app.readers.pypsa import lines
from gridcommit.app.readers.pypsa.components import Component, components
from gridcommit.app.readers.pypsa.containers import folder
from gridcommit.app.readers.pypsa.containers.apart import read_tables_apart
from gridcommit.app.readers.pypsa.containers.signs import container_of
from gridcommit.app.readers.pypsa.containers.tables import Tables, is_needed, label
from gridcommit.app.readers.pypsa.energy import Sums
from gridcommit.app.readers.pypsa.generators import read_generator
from gridcommit.app.readers.pypsa.links import read_link
from gridcommit.app.readers.pypsa.snapshots import Weights, read_snapshots
from gridcommit.app.readers.pypsa.storage import read_storage_unit, read_store

NEWEST = (1, 4)
WORDS = {"demand_mw": "the sum of the loads' `p_set`"}

Each = Callable[[str, str], Iterator[Component]]
Buses = dict[str, Component]


def read_pypsa(content: bytes, limits: Limits) -> Conversion:
    container, most_bytes = str(container_of(content)), limits.max_request_bytes
    read_tables = folder.read_tables if container == "folder" else partial(read_tables_apart, container)
    return convert_tables(read_tables(content, most_bytes), limits)


def convert_tables(tables: Tables, limits: Limits) -> Conversion:
    conversion = Conversion("PyPSA", limits, WORDS)
    each = partial(components, conversion, tables)
    _check_scope(conversion, tables)
    weights = read_snapshots(conversion, tables)
    buses = _read_buses(conversion, each, _about(tables, "srid") in ("", "4326"))
    _read_plants(each, buses, weights)
    _read_branches(each, buses, weights)
    if len(conversion.problem["buses"]) == 1:
        conversion.merge_buses()
    return conversion


def _about(tables: Tables, key: str) -> str:
    return label((tables.get("network", {}).get(key) or [""])[0])


def _check_scope(conversion: Conversion, tables: Tables) -> None:
    network = Component(conversion, Origin(""), {})
    if any(tables.get("investment_periods", {}).values()) or "period" in tables.get("snapshots", {}):
        network.lacks("a network with investment periods")
    if any(tables.get("scenarios", {}).values()):
        network.lacks("a network with scenarios")
    conversion.refuse_unsupported()
    for process in components(conversion, tables, "processes", "process"):
        process.lacks("a `Process`, unlike a `Link`,")
    idle = []
    for name in tables:
        if (found := re.fullmatch(r"(\w+)-(\w+)-pw", name)) and found[2] != "capital_cost":
            Component(conversion, Origin(found[1]), {}).lacks(f"a piecewise `{found[2]}`")
        elif not is_needed(name) and name not in ("meta", "crs"):
            idle.append(f"`{name}`")
    if idle:
        conversion.ignored.add(
            network.origin, f"ignored {listing(idle, 20)}: results, or tables that PyPSA's optimum does not use"
        )
    version = re.match(r"(\d{1,4})\.(\d{1,4})", _about(tables, "pypsa_version"))
    if version and (int(version[1]), int(version[2])) > NEWEST:
        network.warn(f"the file is from PyPSA {version[0]}, but is read as 1.4 reads it: check what is ignored")


def _read_buses(conversion: Conversion, each: Each, on_globe: bool) -> Buses:
    buses, places = {}, {}
    for bus in each("buses", "bus"):
        bus.skip("v_nom", "carrier")  # Branches read these.
        x, y = bus.number("x", 0), bus.number("y", 0)
        placed = on_globe and (x or y) and abs(x) <= 360 and abs(y) <= 90
        buses[bus.name], places[bus.name] = bus, {"longitude": x, "latitude": y} if placed else {}
    if not buses:
        Component(conversion, Origin("buses"), {}).refuse("there are none")
    loads: dict[str, list[Series]] = {name: [0.0] for name in buses}
    for load in each("loads", "load"):
        loads[load.reference("bus", buses, "bus")].append(scale(load.series("p_set", 0), -load.number("sign", -1)))
    for name, bus in buses.items():
        conversion.add_bus(bus.origin, add(*loads[name]), WORDS, **places[name])
    return buses


def _read_plants(each: Each, buses: Buses, weights: Weights) -> None:
    sums = Sums(weights)
    for carrier in each("carriers", "carrier"):
        carrier.skip(*carrier.values)  # A global constraint may weigh by any column.
        sums.carriers[carrier.name] = carrier
    for generator in each("generators", "generator"):
        sums.add_generator(generator, read_generator(generator, generator.reference("bus", buses, "bus"), weights))
    for unit in each("storage_units", "storage unit"):
        depletion = read_storage_unit(unit, unit.reference("bus", buses, "bus"), weights)
        sums.stores.append((unit, unit.text("carrier", ""), depletion))
    for store in each("stores", "store"):
        bus = store.reference("bus", buses, "bus")
        sums.stores.append(
            (store, store.text("carrier", buses[bus].text("carrier", "AC")), read_store(store, bus, weights))
        )
    for constraint in each("global_constraints", "global constraint"):
        sums.add_global(constraint)


def _read_branches(each: Each, buses: Buses, weights: Weights) -> None:
    def ends_of(branch: Component) -> Part:
        return {"from_bus": branch.reference("bus0", buses, "bus"), "to_bus": branch.reference("bus1", buses, "bus")}

    branches = []
    for name, kind, read, types in (
        ("lines", "line", lines.read_line, lines.line_types(each("line_types", "line type"))),
        (
            "transformers",
            "transformer",
            lines.read_transformer,
            lines.transformer_types(each("transformer_types", "type")),
        ),
    ):
        for branch in each(name, kind):
            ends = ends_of(branch)
            branches.append(read(branch, ends, buses[ends["from_bus"]], types))
    lines.add_branches(branches)
    for link in each("links", "link"):
        read_link(link, ends_of(link), weights)
