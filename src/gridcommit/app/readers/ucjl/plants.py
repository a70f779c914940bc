"""Profiled generators, storage units and price-sensitive loads."""

from gridcommit.app.readers.mapping.record import Record
from gridcommit.app.readers.mapping.series import expand, is_zero, scale

PROFILED_WORDS = {"min_mw": "`Minimum power (MW)`", "max_mw": "`Maximum power (MW)`", "cost_linear": "`Cost ($/MW)`"}
BID_WORDS = {"max_mw": "`Demand (MW)`", "price": "`Revenue ($/MW)`"}
STORE_WORDS = {
    "min_mwh": "`Minimum level (MWh)`",
    "capacity_mwh": "`Maximum level (MWh)`",
    "charge_mw": "`Maximum charge rate (MW)`",
    "discharge_mw": "`Maximum discharge rate (MW)`",
    "charge_efficiency": "`Charge efficiency`",
    "discharge_efficiency": "`Discharge efficiency`",
    "initial_mwh": "`Initial level (MWh)`",
    "final_mwh": "`Last period minimum level (MWh)`",
    "charge_cost": "`Charge cost ($/MW)`",
    "discharge_cost": "`Discharge cost ($/MW)`",
}


def read_profiled(generator: Record, bus: str, per_hour: float) -> None:
    plant = {
        "bus": bus,
        "min_mw": generator.series("Minimum power (MW)", 0),
        "max_mw": generator.series("Maximum power (MW)"),
        "cost_linear": scale(generator.series("Cost ($/MW)"), per_hour),
    }
    generator.add("renewables", plant, PROFILED_WORDS)


def read_bid(load: Record, bus: str, per_hour: float) -> None:
    price = scale(load.series("Revenue ($/MW)"), per_hour)
    load.add("bids", {"bus": bus, "max_mw": load.series("Demand (MW)"), "price": price}, BID_WORDS)


def read_store(store: Record, bus: str, per_hour: float) -> None:
    for key in ("Minimum charge rate (MW)", "Minimum discharge rate (MW)"):
        if not is_zero(store.series(key, 0)):
            store.lacks(f"`{key}`")
    if store.series("Investment cost ($)", 0):
        store.lacks("`Investment cost ($)`")
    capacity, loss = store.series("Maximum level (MWh)"), store.steady("Loss factor", 0)
    if not 0 <= loss <= 1:
        store.refuse(f"`Loss factor` must be from 0 to 1, but is {loss:g}")
    if (most_at_end := store.optional("Last period maximum level (MWh)")) is not None:
        *earlier, last = expand(capacity, store.conversion.periods)
        capacity = [*earlier, min(last, most_at_end)]
    part = {
        "bus": bus,
        "min_mwh": store.series("Minimum level (MWh)", 0),
        "capacity_mwh": capacity,
        "charge_mw": store.series("Maximum charge rate (MW)"),
        "discharge_mw": store.series("Maximum discharge rate (MW)"),
        "charge_efficiency": store.steady("Charge efficiency", 1),
        "discharge_efficiency": store.steady("Discharge efficiency", 1),
        "loss_per_hour": loss if per_hour == 1 else 1 - (1 - loss) ** per_hour,
        "initial_mwh": store.number("Initial level (MWh)", 0),
        "final_mwh": store.number("Last period minimum level (MWh)", 0),
        "charge_cost": scale(store.series("Charge cost ($/MW)"), per_hour),
        "discharge_cost": scale(store.series("Discharge cost ($/MW)"), per_hour),
        "simultaneous": bool(store.steady("Allow simultaneous charging and discharging", True)),
    }
    store.add("storage", part, STORE_WORDS)
