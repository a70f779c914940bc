"""Storage units and stores. Both may charge and discharge at once, and end at any level unless they are cyclic."""

from gridcommit.app.readers.mapping.conversion import Part
from gridcommit.app.readers.mapping.plants import Terms, positive_part
from gridcommit.app.readers.mapping.series import Series, combine, highest, is_zero, lowest, scale
from gridcommit.app.readers.pypsa.components import Component
from gridcommit.app.readers.pypsa.dispatch import add_set_points, capacity_of, power_range, share_of, with_set_points
from gridcommit.app.readers.pypsa.snapshots import Weights
from gridcommit.schema.values import MAX_MW, MAX_MWH

LEAST_EFFICIENCY = 1e-9
WORDS = {"loss_per_hour": "`standing_loss`", "discharge_cost": "`marginal_cost`", "fuel": "`carrier`"}
UNIT_WORDS = WORDS | {
    "capacity_mwh": "`max_hours` × `p_nom`",
    "charge_efficiency": "`efficiency_store`",
    "discharge_efficiency": "`efficiency_dispatch`",
    "inflow_mw": "`inflow`",
    "initial_mwh": "`state_of_charge_initial`",
}
STORE_WORDS = WORDS | {
    "capacity_mwh": "`e_max_pu` × `e_nom`",
    "min_mwh": "`e_min_pu` × `e_nom`",
    "initial_mwh": "`e_initial`",
    "charge_cost": "`marginal_cost`",
}

Depletion = Terms | None
"""The fall in its level for each hour: none if it is cyclic, and None if output alone does not tell."""


def read_storage_unit(unit: Component, bus: str, weights: Weights) -> Depletion:
    capacity = capacity_of(unit, "p_nom")
    low, high = power_range(unit, capacity, -1)
    if highest(low) > 0 or lowest(high) < 0:
        unit.refuse("`p_min_pu` must be at most 0, and `p_max_pu` at least 0")
    for key in ("p_dispatch_set", "p_store_set"):
        if unit.with_gaps(key, -1) != -1:
            unit.lacks(f"`{key}`")
    if not is_zero(inflow := unit.series("inflow", 0)):
        unit.lacks_any("spill_cost")
    levels = with_set_points(unit, "state_of_charge_set", 0.0, share_of(unit, "max_hours", 1, capacity))
    part = _shared(unit, bus, levels, weights) | _ends(
        unit, "cyclic_state_of_charge", "state_of_charge_initial", weights
    )
    into, out = max(unit.steady("efficiency_store", 1), LEAST_EFFICIENCY), unit.steady("efficiency_dispatch", 1)
    part |= {
        "charge_mw": positive_part(scale(low, -1)),
        "discharge_mw": positive_part(high),
        "charge_efficiency": 1.0 if is_zero(low) else into,
        "discharge_efficiency": out,
        "inflow_mw": inflow,
    }
    name = unit.add("storage", part, UNIT_WORDS)
    add_set_points(unit, {name: 1.0}, scale(part["charge_mw"], -1), part["discharge_mw"])
    plain = out > 0 and is_zero(inflow) and (is_zero(low) or into == out == 1)
    return _depletion(part, {name: 1 / out} if plain else None)


def read_store(store: Component, bus: str, weights: Weights) -> Depletion:
    """It has no limit on power, so it gets the most that its level could move in a period."""
    capacity = capacity_of(store, "e_nom")
    low, high = share_of(store, "e_min_pu", 0, capacity), share_of(store, "e_max_pu", 1, capacity)
    if lowest(low) < 0:
        store.lacks("a negative `e_min_pu`")
    part = _shared(store, bus, with_set_points(store, "e_set", low, high), weights)
    part |= _ends(store, "e_cyclic", "e_initial", weights)
    power = min(max(highest(high), part.get("initial_mwh", 0), 0) / weights.hours, MAX_MW)
    part |= {"discharge_mw": power, "charge_cost": scale(part["discharge_cost"], -1)}
    name = store.add("storage", part, STORE_WORDS)
    add_set_points(store, {name: 1.0}, -power, power)
    return _depletion(part, {name: 1.0})


def _shared(store: Component, bus: str, levels: tuple[Series, Series], weights: Weights) -> Part:
    store.lacks_any("marginal_cost_quadratic", "marginal_cost_storage")
    if store.number("sign", 1) != 1:
        store.lacks("a `sign` other than 1")
    return {
        "bus": bus,
        "min_mwh": levels[0],
        "capacity_mwh": combine(lambda mwh: min(mwh, MAX_MWH), levels[1]),
        "loss_per_hour": store.steady("standing_loss", 0),
        "discharge_cost": scale(store.series("marginal_cost", 0), weights.costs),
        "simultaneous": True,
        "fuel": store.text("carrier", "") or None,
    }


def _ends(store: Component, cyclic_key: str, initial_key: str, weights: Weights) -> Part:
    """PyPSA spares the initial level the first period's loss, so here it starts that much higher."""
    if store.number(cyclic_key, False):
        return {}
    initial, loss = store.number(initial_key, 0), store.steady("standing_loss", 0)
    kept = (1 - loss) ** weights.hours if 0 <= loss <= 1 else 1.0
    if initial and kept < 1e-6:
        store.lacks(f"a `{initial_key}` with a `standing_loss` that empties it at once")
    return {"initial_mwh": initial / max(kept, 1e-6), "final_mwh": 0.0}


def _depletion(part: Part, terms: Depletion) -> Depletion:
    return {} if "initial_mwh" not in part else None if part["loss_per_hour"] else terms
