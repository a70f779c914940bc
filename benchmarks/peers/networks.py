"""Seeded random PyPSA networks, which between them use every attribute that is mapped."""

import numpy as np
import pandas as pd
import pypsa

Random = np.random.Generator
LINE_TYPE, TRANSFORMER_TYPE = "Al/St 240/40 2-bundle 220.0", "100 MVA 220/110 kV"


def random_network(seed: int) -> pypsa.Network:
    random, network = np.random.default_rng(seed), pypsa.Network()
    hours = random.choice([1, 1, 0.5, 3])
    network.set_snapshots(pd.date_range("2027-03-01", periods=random.integers(3, 8), freq=f"{int(60 * hours)}min"))
    network.snapshot_weightings = pd.Series(hours, network.snapshots, float)
    if random.random() < 0.3:
        network.snapshot_weightings[random.choice(["objective", "generators"])] *= 2.5
    network.add("Carrier", ["coal", "gas", "tank"], co2_emissions=[0.34, 0.2, 0.1])
    buses = [str(number) for number in range(random.integers(1, 6))]
    network.add("Bus", buses, v_nom=random.choice([110, 220], len(buses)), carrier=_maybe(random, 0.1, "DC", "AC"))
    for bus in buses:
        network.add("Load", f"load {bus}", bus=bus, p_set=_series(random, network, 20, 90))
        network.add("Generator", f"shed {bus}", bus=bus, p_nom=1e6, sign=1e-3, marginal_cost=0.4)
        network.add("Generator", f"dump {bus}", bus=bus, p_nom=1000, sign=-1, marginal_cost=60)
    for add in (_add_units, _add_plants, _add_storage, _add_branches, _add_links, _add_limits):
        add(random, network, buses)
    return network


def _maybe(random: Random, chance: float, value: object, otherwise: object = np.nan) -> object:
    return value if random.random() < chance else otherwise


def _series(random: Random, network: pypsa.Network, low: float, high: float, gaps: float = 0) -> object:
    values = random.uniform(low, high, len(network.snapshots)).round(2)
    values[random.random(len(values)) < gaps] = np.nan
    return pd.Series(values, network.snapshots) if gaps or random.random() < 0.6 else values[0]


def _add_units(random: Random, network: pypsa.Network, buses: list[str]) -> None:
    """An edge limit is never more than the ramp above the minimum: there PyPSA has a floor that we warn of."""
    for number in range(random.integers(2, 5)):
        size, least, ramp = random.integers(60, 160), random.choice([0, 0.3, 0.5]), random.choice([0.3, 0.5])
        up, down = random.integers(0, 4), _maybe(random, 0.4, random.integers(1, 3), 0)
        edges = {f"ramp_limit_{edge}": least + random.uniform(0, ramp / 2) for edge in ("start_up", "shut_down")}
        ramps = edges | {"ramp_limit_up": ramp, "ramp_limit_down": ramp, "p_init": _maybe(random, 0.6, 0.55 * size)}
        available = pd.Series(random.choice([0, 0.8, 1, 1, 1, 1], len(network.snapshots)), network.snapshots)
        network.add(
            "Generator",
            f"unit {number}",
            bus=random.choice(buses),
            carrier=random.choice(["coal", "gas"]),
            committable=True,
            p_nom=size,
            p_min_pu=_maybe(random, 0.2, least * _series(random, network, 0.7, 1), least),
            p_max_pu=_maybe(random, 0.2, available, 1),
            efficiency=random.uniform(0.3, 0.6),
            marginal_cost=_series(random, network, 15, 60),
            stand_by_cost=random.integers(0, 200),
            start_up_cost=random.integers(0, 900),
            shut_down_cost=random.integers(0, 90),
            min_up_time=random.integers(0, 4),
            min_down_time=random.integers(0, 4),
            up_time_before=up,
            down_time_before=down,
            active=random.random() < 0.9,
            **_maybe(random, 0.5, ramps, {}),
        )


def _add_plants(random: Random, network: pypsa.Network, buses: list[str]) -> None:
    plants = {
        "wind": {"p_max_pu": _series(random, network, 0, 1), "marginal_cost": -3, "capital_cost": 9e4},
        "market": {"p_min_pu": -0.5, "marginal_cost": _series(random, network, 20, 70)},
        "contract": {"p_set": _series(random, network, 0, 40, gaps=0.5), "marginal_cost": 45},
        "river": {"e_sum_max": 120, "e_sum_min": 30, "marginal_cost": random.choice([0, 90])},
        "slow": {
            "p_min_pu": _series(random, network, -0.1, 0.1),
            "p_max_pu": _series(random, network, 0.5, 1),
            "ramp_limit_up": 0.2,
            "ramp_limit_down": _maybe(random, 0.5, 0.3),
            "p_init": _maybe(random, 0.5, 20),
            "marginal_cost": _series(random, network, 20, 50),
            "carrier": "gas",
        },
    }
    for name, attributes in plants.items():
        if random.random() < 0.5:
            network.add("Generator", name, bus=random.choice(buses), p_nom=80, **attributes)


def _add_storage(random: Random, network: pypsa.Network, buses: list[str]) -> None:
    for name in ("battery", "dam")[: random.integers(3)]:
        network.add(
            "StorageUnit",
            name,
            bus=random.choice(buses),
            p_nom=40,
            p_min_pu=random.choice([-1, -0.5, 0]),
            max_hours=random.integers(1, 5),
            efficiency_store=0.9,
            efficiency_dispatch=0.95,
            standing_loss=random.choice([0, 0.02]),
            inflow=_maybe(random, 0.5, _series(random, network, 0, 15), 0),
            marginal_cost=_series(random, network, 0, 3),
            state_of_charge_initial=random.integers(0, 40),
            state_of_charge_set=_maybe(random, 0.2, _series(random, network, 10, 30, gaps=0.8)),
            cyclic_state_of_charge=random.random() < 0.5,
        )
    if random.random() < 0.5:
        loss, bus = random.choice([0, 0.03]), random.choice(buses)
        network.add("Bus", "cavern", carrier="hydrogen" if loss else "tank")
        network.add(
            "Store",
            "cavern",
            bus="cavern",
            e_nom=150,
            e_initial=80,
            e_min_pu=_series(random, network, 0, 0.1),
            e_cyclic=random.random() < 0.5,
            standing_loss=loss,
            marginal_cost=_series(random, network, 0, 5),
        )
        network.add("Link", "in", bus0=bus, bus1="cavern", p_nom=30, efficiency=random.choice([0.7, 2.5]))
        network.add("Link", "out", bus0="cavern", bus1=bus, p_nom=30, efficiency=0.35, marginal_cost=1)


def _add_branches(random: Random, network: pypsa.Network, buses: list[str]) -> None:
    for number in range(2 * len(buses) - 2):
        one, other = random.choice(buses, 2, replace=False)
        shared = {"bus0": one, "bus1": other, "s_max_pu": _maybe(random, 0.3, _series(random, network, 0.6, 1), 1)}
        shared["v_ang_max"] = _maybe(random, 0.2, 1.5, np.inf)
        if random.random() < 0.7 or network.buses.carrier.iloc[0] == "DC":
            own = {"x": random.uniform(10, 40), "r": random.uniform(1, 4)}
            typed = {"type": LINE_TYPE, "length": random.uniform(40, 200), "num_parallel": random.integers(1, 3)}
            network.add("Line", str(number), s_nom=random.integers(20, 90), **shared, **_maybe(random, 0.3, typed, own))
        else:
            own = {"x": 0.05, "s_nom": 70, "tap_ratio": 1.05, "phase_shift": _series(random, network, -1, 1)}
            typed = {"type": TRANSFORMER_TYPE, "tap_position": random.integers(-3, 4), "num_parallel": 2}
            network.add("Transformer", str(number), **shared, **_maybe(random, 0.3, typed, own))


def _add_links(random: Random, network: pypsa.Network, buses: list[str]) -> None:
    for number in range(random.integers(3) if len(buses) > 1 else 0):
        one, other = random.choice(buses, 2, replace=False)
        network.add(
            "Link",
            str(number),
            bus0=one,
            bus1=other,
            p_nom=40,
            p_min_pu=random.choice([0, -1]),
            efficiency=random.choice([1, 0.93]),
            marginal_cost=_maybe(random, 0.5, _series(random, network, 0, 4), 0),
            p_set=_maybe(random, 0.2, _series(random, network, 0, 20, gaps=0.7)),
        )


def _add_limits(random: Random, network: pypsa.Network, buses: list[str]) -> None:
    hours = network.snapshot_weightings.generators.sum()
    if random.random() < 0.5:
        network.add("GlobalConstraint", "co2", sense="<=", constant=hours * random.uniform(40, 90))
    if random.random() < 0.3:
        limit = {"type": "operational_limit", "carrier_attribute": "coal", "sense": "<=", "constant": 70 * hours}
        network.add("GlobalConstraint", "coal", **limit)
