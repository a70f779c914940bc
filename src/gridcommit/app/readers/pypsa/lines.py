"""Lines and transformers. PyPSA's per-unit values are on a base of 1 MVA, so a flow in MW times one is an angle."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from gridcommit.app.intake.errors import shorten
from gridcommit.app.readers.mapping.branches import add_bounded_line, add_link, small_reactance
from gridcommit.app.readers.mapping.conversion import Part
from gridcommit.app.readers.mapping.series import Series, combine, lowest, scale
from gridcommit.app.readers.pypsa import standard_types
from gridcommit.app.readers.pypsa.components import Component
from gridcommit.app.readers.pypsa.dispatch import capacity_of, share_of
from gridcommit.schema.network import NO_LIMIT_MW

BASE_MVA = 100
WORDS = {"from_bus": "`bus0`", "to_bus": "`bus1`", "reactance": "`x`", "limit_mw": "`s_nom` × `s_max_pu`"}

Types = dict[str, dict[str, float]]


class Branch(NamedTuple):
    component: Component
    ends: Part
    impedance: float
    limit_mw: Series
    most_degrees: float
    shift_degrees: Series = 0.0


def line_types(own: Iterable[Component]) -> Types:
    return _types(own, standard_types.LINE_KEYS, standard_types.LINE_TYPES.items())


def transformer_types(own: Iterable[Component]) -> Types:
    return _types(own, standard_types.TRANSFORMER_KEYS, standard_types.TRANSFORMER_TYPES.items())


def read_line(line: Component, ends: Part, bus0: Component, types: Types) -> Branch:
    """In a network whose buses' carrier is not AC, resistance shares out the flows."""
    alternating = bus0.text("carrier", "AC") == "AC"
    key = "x" if alternating else "r"
    if kind := _type_of(line, types):
        ohms = kind[f"{key}_per_length"] * line.number("length", 0) / _positive(line, "num_parallel", 1)
    else:
        ohms = line.number(key, 0)
    limit = share_of(line, "s_max_pu", 1, capacity_of(line, "s_nom"))
    angle = line.number("v_ang_max", math.inf) if alternating and line.text("carrier", "AC") == "AC" else math.inf
    return Branch(line, ends, ohms / _positive(bus0, "v_nom", 1) ** 2, limit, angle)


def read_transformer(transformer: Component, ends: Part, bus0: Component, types: Types) -> Branch:
    if transformer.number("phase_shift_min", 0) < transformer.number("phase_shift_max", 0):
        transformer.lacks("a phase shift that is chosen, from `phase_shift_min` to `phase_shift_max`,")
    key, capacity = "x" if bus0.text("carrier", "AC") == "AC" else "r", capacity_of(transformer, "s_nom")
    if kind := _type_of(transformer, types):
        percent = kind["vscr"] if key == "r" else math.sqrt(max(0, kind["vsc"] ** 2 - kind["vscr"] ** 2))
        share = percent / 100 / _positive(transformer, "num_parallel", 1)
        tap = 1 + (transformer.number("tap_position", 0) - kind["tap_neutral"]) * kind["tap_step"] / 100
        capacity, varying = kind["s_nom"], isinstance(transformer.get("phase_shift"), list)
        shift = transformer.series("phase_shift") if varying else kind["phase_shift"]
    else:
        share, tap = transformer.number(key, 0), transformer.number("tap_ratio", 1)
        shift = transformer.series("phase_shift", 0)
    if capacity <= 0 and not transformer.number("s_nom_extendable", False):
        transformer.refuse("`s_nom` must be above 0, since it is the base of `x`")
    limit, angle = share_of(transformer, "s_max_pu", 1, capacity), transformer.number("v_ang_max", math.inf)
    return Branch(transformer, ends, share / (capacity or 1) * tap, limit, angle, shift)


def add_branches(branches: list[Branch]) -> None:
    """PyPSA's default impedance is 0. If all have it, nothing shares out the flows, and they are chosen."""
    impedances = [branch.impedance for branch in branches]
    given, least = any(impedances), small_reactance(impedances)
    for component, ends, impedance, limit, most_degrees, shift_degrees in branches:
        if lowest(limit) < 0:
            component.refuse("`s_max_pu` must be at least 0")
        if not given:
            add_link(component, ends, scale(limit, -1), limit, 0.0, WORDS)
            continue
        if not impedance:
            component.warn("its impedance is 0, and a very small one is used in its place")
            impedance = least
        line = ends | {"reactance": BASE_MVA * impedance, "limit_mw": combine(min, limit, NO_LIMIT_MW)}
        span = abs(math.radians(most_degrees) / impedance)
        add_bounded_line(component, line, scale(shift_degrees, math.radians(1) / impedance), (-span, span), WORDS)


def _types(own: Iterable[Component], keys: tuple[str, ...], standard: Iterable[tuple[str, Iterable[float]]]) -> Types:
    """As in PyPSA, a file cannot redefine a standard type."""
    given = {kind.name: {key: kind.number(key, 0) for key in keys} for kind in own}
    return given | {name: dict(zip(keys, values)) for name, values in standard}


def _type_of(branch: Component, types: Types) -> dict[str, float] | None:
    if (name := branch.text("type", "")) and name not in types:
        branch.refuse(f"`type` is '{shorten(name)}', which is neither a standard type nor one of the file's")
    return types.get(name)


def _positive(component: Component, key: str, default: float) -> float:
    if not 1e-9 <= (value := component.number(key, default)) < math.inf:
        component.refuse(f"`{key}` must be above 0, but is {value:g}")
    return value
