"""Storage. Its states of charge are shares of `energy_capacity`."""

from gridcommit.app.readers.egret.elements import Element
from gridcommit.app.readers.mapping.plants import Terms

WORDS = {
    "capacity_mwh": "`energy_capacity`",
    "charge_mw": "`max_charge_rate`",
    "discharge_mw": "`max_discharge_rate`",
    "min_mwh": "`minimum_state_of_charge` × `energy_capacity`",
    "initial_mwh": "`initial_state_of_charge` × `energy_capacity`",
    "final_mwh": "`end_state_of_charge` × `energy_capacity`",
}


def read_storage(store: Element, bus: str, hours: float) -> Terms:
    _check_free_to_move(store, hours)
    capacity, initial = store.number("energy_capacity", 0), store.number("initial_state_of_charge", 0.5)
    if not 1e-6 <= (kept := store.number("retention_rate_60min", 1)) <= 1 or kept**hours < 1e-6:
        store.refuse(f"`retention_rate_60min` must be well above 0 and at most 1, but is {kept:g}")
    misspelt = store.number("discharge_efficienty", 1)
    if (efficiency := store.number("discharge_efficiency", misspelt)) != misspelt:
        store.warn(
            "`discharge_efficiency` counts here, where Egret 0.6 misses it by a misspelling, so the cost may be higher"
        )
    part = {
        "bus": bus,
        "capacity_mwh": capacity,
        "min_mwh": store.number("minimum_state_of_charge", 0) * capacity,
        "charge_mw": store.number("max_charge_rate", 0),
        "discharge_mw": store.number("max_discharge_rate", 0),
        "charge_efficiency": store.number("charge_efficiency", 1),
        "discharge_efficiency": efficiency,
        "loss_per_hour": 1 - kept,
        "initial_mwh": initial * capacity / kept**hours,  # Egret spares it the first period's loss.
        "final_mwh": store.number("end_state_of_charge", initial) * capacity,
        "charge_cost": store.number("charge_cost", 0),
        "discharge_cost": store.number("discharge_cost", 0),
    }
    return {store.add("storage", part, WORDS): 1.0}


def _check_free_to_move(store: Element, hours: float) -> None:
    for way, side in (("charge", "input"), ("discharge", "output")):
        if store.number(f"min_{way}_rate", 0):
            store.lacks(f"`min_{way}_rate`")
        for key in (f"ramp_up_{side}_60min", f"ramp_down_{side}_60min"):
            if store.has(key) and store.number(key) * hours < store.number(f"max_{way}_rate", 0):
                store.lacks(f"a `{key}` that can bind")
