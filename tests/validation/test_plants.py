import pytest

from tests.validation.schedules import FREE_BALANCE, judged, named, running, unit

STORE = named("lake", discharge_mw=10, capacity_mwh=30, initial_mwh=20)
CYCLE = named("lake", charge_mw=[10, 0], discharge_mw=[0, 10], level_mwh=[30, 20])


def powered(keys, lists, **problem):
    """With a plant that covers the charge."""
    problem = {"demand_mw": [50, 50], "renewables": [named("wind", max_mw=99)], "storage": [STORE | keys]} | problem
    return judged(problem | FREE_BALANCE, renewables=[named("wind", output_mw=[50, 50])], storage=[CYCLE | lists])


@pytest.mark.parametrize(
    ("keys", "lists", "violation"),
    [
        ({"charge_mw": 9}, {}, "period 0: charge is outside its range"),
        ({"discharge_mw": [9, 10]}, {}, "period 0: charge is outside its range"),
        ({"discharge_mw": [10, 9]}, {}, "period 1: discharge is outside its range"),
        ({}, {"charge_mw": [10, -10], "discharge_mw": [0, 0]}, "period 1: charge is outside its range"),
        ({}, {"charge_mw": [0, 0], "discharge_mw": [-10, 10]}, "period 0: discharge is outside its range"),
        ({}, {"discharge_mw": [0, 9], "spill_mw": [0, 1]}, "period 1: spill is outside 0 to the inflow"),
        ({}, {"charge_mw": [9, 0], "spill_mw": [-1, 0]}, "period 0: spill is outside 0 to the inflow"),
        ({"capacity_mwh": [29.998, 30]}, {}, "period 0: level is outside its range"),
        ({"min_mwh": 21}, {}, "period 1: level is outside its range"),
        ({"charge_efficiency": 0.9}, {}, "period 0: level does not follow from the one before"),
        ({"discharge_efficiency": 0.9}, {}, "period 1: level does not follow from the one before"),
        ({"inflow_mw": [0, 1]}, {}, "period 1: level does not follow from the one before"),
        ({"initial_mwh": None}, {"charge_mw": [9, 0]}, "period 0: level does not follow from the one before"),
        ({}, {"charge_mw": [10, 1], "level_mwh": [30, 21]}, "period 1: charges and discharges at once"),
        ({"final_mwh": 21}, {}, "period 1: ends below its final level"),
        ({"final_mwh": 21, "initial_mwh": None}, {}, "period 1: ends below its final level"),
        ({}, {"charge_mw": [9, 0], "level_mwh": [29, 19]}, "period 1: ends below its final level"),
    ],
)
def test_each_rule_of_a_store_is_enforced(keys, lists, violation):
    assert powered(keys, lists)[0] == [f"lake, {violation}"]


@pytest.mark.parametrize(
    ("keys", "lists"),
    [
        ({"capacity_mwh": 29.9995}, {}),
        ({"initial_mwh": None}, {"level_mwh": [13, 3]}),
        ({"simultaneous": True}, {"charge_mw": [10, 1], "level_mwh": [30, 21]}),
        ({"inflow_mw": 4}, {"spill_mw": [4, 1], "level_mwh": [30, 23]}),
        ({"initial_mwh": 40, "final_mwh": 0}, {"charge_mw": [0, 0], "discharge_mw": [10, 10]}),
    ],
)
def test_what_a_store_may_do_is_valid(keys, lists):
    assert powered(keys, lists)[0] == []


def test_a_stores_energy_loss_and_costs_scale_with_the_period():
    keys = {"loss_per_hour": 0.19, "charge_efficiency": 0.8, "discharge_efficiency": 0.5, "final_mwh": 0}
    keys |= {"charge_cost": [-1, 50], "discharge_cost": 3}
    assert powered(keys, {"level_mwh": [22, 9.8]}, period_minutes=30) == ([], 10)


@pytest.mark.parametrize(("served", "violations"), [([5, 30], []), ([4, 30], [0]), ([5, 31], [1])])
def test_a_bid_is_demand_within_a_range_and_pays_beside_the_varying_costs(served, violations):
    problem = {
        "demand_mw": [50, 50],
        "units": [unit(cost_linear=10, cost_adder=[-4, 2])],
        "renewables": [named("wind", max_mw=99, cost_linear=[1, -1])],
        "bids": [named("export", min_mw=5, max_mw=30, price=[20, 7])],
    }
    wind, export = named("wind", output_mw=served), named("export", served_mw=served)
    found, cost = judged(problem, units=[running([50, 50])], renewables=[wind], bids=[export])
    assert found == [f"export, period {t}: what it is served is outside its range" for t in violations]
    assert cost == 50 * 6 + 50 * 12 - 19 * served[0] - 8 * served[1]


def test_a_shortfall_cannot_feed_a_store():
    problem = {"demand_mw": [50, 50], "storage": [STORE], "shortfall_penalty": 1}
    assert judged(problem, storage=[CYCLE])[0] == ["period 0: shortfall is above the demand by 10.0000 MW"]
