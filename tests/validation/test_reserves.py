import pytest

from tests.validation.schedules import FREE_BALANCE, judged, named, running, unit

PLANTS = {
    "units": [unit(ramp_up_mw_per_hour=60, ramp_down_mw_per_hour=30), unit("idle")],
    "renewables": [named("wind", min_mw=4, max_mw=25)],
    "bids": [named("export", min_mw=3, max_mw=22)],
    "storage": [named("lake", discharge_mw=12, charge_mw=9, capacity_mwh=60, min_mwh=4, initial_mwh=32, final_mwh=0)],
}
SCHEDULE = {
    "units": [running([55]), running([0], "idle")],
    "renewables": [named("wind", output_mw=[10])],
    "bids": [named("export", served_mw=[10])],
    "storage": [named("lake", charge_mw=[0], discharge_mw=[2], level_mwh=[30])],
}


def holding(plant, *products, **problem):
    """Each product is (its keys, the MW that the plant holds in it)."""
    reserves = [named(f"r{n}", requirement_mw=0, providers=[plant]) | keys for n, (keys, _) in enumerate(products)]
    rows = [named(f"r{n}", providers=[named(plant, held_mw=[mw])]) for n, (_, mw) in enumerate(products)]
    problem = {"demand_mw": [57], "reserves": reserves} | PLANTS | FREE_BALANCE | problem
    return judged(problem, **SCHEDULE, reserves=rows)


@pytest.mark.parametrize(
    ("plant", "keys", "most", "rule"),
    [
        ("coal", {}, 45, "upward reserve is above its room"),
        ("coal", {"direction": "down"}, 35, "downward reserve is above its room"),
        ("idle", {}, 0, "upward reserve is above its room"),
        ("idle", {"direction": "down"}, 0, "downward reserve is above its room"),
        ("wind", {}, 15, "upward reserve is above its room"),
        ("wind", {"direction": "down", "response_minutes": 0}, 6, "downward reserve is above its room"),
        ("export", {}, 7, "upward reserve is above its room"),
        ("export", {"direction": "down"}, 12, "downward reserve is above its room"),
        ("lake", {}, 10, "upward reserve is above its room"),
        ("lake", {"direction": "down"}, 11, "downward reserve is above its room"),
        ("lake", {"sustain_hours": 4}, 6.5, "its level cannot sustain its upward reserve"),
        ("lake", {"sustain_hours": 4, "direction": "down"}, 7.5, "its level cannot sustain its downward reserve"),
        ("coal", {"response_minutes": 10}, 10, "reserve as quick as r0 is above its ramp"),
        ("coal", {"response_minutes": 10, "direction": "down"}, 5, "reserve as quick as r0 is above its ramp"),
    ],
)
def test_a_plant_may_fill_its_room_with_two_products_and_no_more(plant, keys, most, rule):
    assert holding(plant, (keys, most / 2), (keys, most / 2))[0] == []
    assert holding(plant, (keys, most / 2), (keys, most / 2 + 0.01))[0][0].startswith(f"{plant}, period 0: {rule}")


@pytest.mark.parametrize(("direction", "most"), [("up", 3.25), ("down", 6)])
def test_efficiency_counts_in_what_a_store_can_sustain(direction, most):
    lake = PLANTS["storage"][0] | {"initial_mwh": 34, "discharge_efficiency": 0.5, "charge_efficiency": 0.5}
    keys = {"direction": direction, "sustain_hours": 4 if direction == "up" else 10}
    assert [len(holding("lake", (keys, mw), storage=[lake])[0]) for mw in (most, most + 0.01)] == [0, 1]


def test_a_full_reservoir_with_no_pump_may_still_hold_back_its_discharge():
    lake = PLANTS["storage"][0] | {"charge_mw": 0, "capacity_mwh": 30}
    assert holding("lake", ({"direction": "down"}, 2), storage=[lake])[0] == []


def test_a_quick_product_counts_against_a_slow_ones_ramp_and_not_the_reverse():
    quick, slow = {"response_minutes": 10}, {"response_minutes": 30}
    assert holding("coal", (quick, 10), (slow, 20), ({}, 15))[0] == []
    assert holding("coal", (quick, 10), (slow, 21))[0] == [
        "coal, period 0: reserve as quick as r1 is above its ramp by 1.0000 MW"
    ]


@pytest.mark.parametrize(("rule", "count"), [("capacity", 0), ("deliverable", 1)])
def test_a_units_upward_room_follows_the_reserve_rule(rule, count):
    units = [unit(ramp_up_mw_per_hour=10, initial_mw=50), unit("idle")]
    assert len(holding("coal", ({}, 6), units=units, reserve_rule=rule)[0]) == count


def test_the_problems_own_reserve_gets_what_the_upward_products_leave():
    products = ({}, 30), ({"direction": "down"}, 30)
    assert holding("coal", *products, reserve_mw=16)[0] == ["period 0: reserve is short by 1.0000 MW"]


def test_a_requirement_is_hard_or_paid_for_beside_the_price_of_what_is_held():
    assert holding("coal", ({"requirement_mw": 9}, 5))[0] == ["period 0: r0 is short by 4.0000 MW"]
    priced = {"requirement_mw": 9, "penalty": 100, "providers": [named("coal", price=3)]}
    assert holding("coal", (priced, 5)) == ([], 415)


@pytest.mark.parametrize(
    ("providers", "mw", "violation"),
    [
        ([named("wind", max_mw=4)], 5, "wind, period 0: what it holds for r0 is outside its range"),
        (["wind"], -1, "wind, period 0: what it holds for r0 is outside its range"),
        (None, 5, "wind: not among the problem's providers of r0"),
    ],
)
def test_only_a_provider_holds_reserve_and_within_its_offer(providers, mw, violation):
    assert holding("wind", ({"providers": providers}, mw))[0][0] == violation
