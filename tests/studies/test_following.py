from random import Random

import pytest

import gridcommit

PERIODS, DAYS = 4, 7
STORE_DECISIONS = ("charge_mw", "discharge_mw", "spill_mw", "level_mwh")


def random_fleet(draw, days):
    """Units with every rule that reaches across the end of a horizon."""
    units = []
    for number in range(4):
        low, on = draw.choice([10, 20, 30]), draw.random() < 0.5
        units.append(
            {"name": f"u{number}", "min_mw": low, "max_mw": 80, "cost_linear": draw.uniform(10, 50)}
            | {"cost_constant": draw.uniform(0, 600), "shutdown_cost": 20, "initial_hours": 3 if on else -3}
            | {"hot_start_cost": 50, "cold_start_cost": 400, "cold_start_hours": draw.choice([0, 1.25, 5])}
            | {key: draw.choice([0, 0.75, 3]) for key in ("min_up_hours", "min_down_hours")}
            | {key: draw.choice([60, 200]) for key in ("ramp_up_mw_per_hour", "ramp_down_mw_per_hour")}
            | {key: low + draw.choice([0, 15, 60]) for key in ("startup_limit_mw", "shutdown_limit_mw")}
        )
    demand = [draw.uniform(30, 190) for _ in range(PERIODS * days)]
    penalties = {"shortfall_penalty": 500, "surplus_penalty": 300, "reserve_penalty": 200}
    return gridcommit.Problem(units=units, demand_mw=demand, reserve_mw=35, period_minutes=30, **penalties)


def day_by_day(whole):
    """Each day is made from the day before, as a job that is based on the one it follows."""
    days = []
    for start in range(0, whole.periods, PERIODS):
        today = (days[-1].problem if days else whole).change(demand_mw=whole["demand_mw"][start : start + PERIODS])
        days.append(gridcommit.solve(today.after(days[-1]) if days else today, method="milp", gap=0.01))
    return days


def joined(days, **decisions):
    def end_to_end(kind, key, index):
        return [value for day in days for value in day.to_dict()[kind][index][key]]

    return {"total_cost": sum(day.total_cost for day in days)} | {
        kind: [
            {"name": part["name"]} | {key: end_to_end(kind, key, index) for key in keys}
            for index, part in enumerate(days[0].problem[kind])
        ]
        for kind, keys in decisions.items()
    }


@pytest.mark.parametrize("seed", range(2))
def test_horizons_that_follow_join_into_a_valid_schedule_that_costs_their_sum(compiled_kernels, seed):
    whole = random_fleet(Random(seed), DAYS)
    assert gridcommit.check(whole, joined(day_by_day(whole), units=("on", "output_mw"))).violations == []


def test_seven_days_with_stores_join_too(compiled_kernels):
    battery = {"name": "battery", "discharge_mw": 30, "capacity_mwh": 40, "initial_mwh": 10, "charge_efficiency": 0.9}
    lake = {"name": "lake", "discharge_mw": 25, "charge_mw": 0, "capacity_mwh": 90, "inflow_mw": 8, "initial_mwh": 50}
    whole = random_fleet(Random(7), DAYS).change(storage=[battery | {"loss_per_hour": 0.02}, lake | {"final_mwh": 20}])
    days = day_by_day(whole)
    assert days[-1].problem["storage"][1]["initial_mwh"] != 50
    assert gridcommit.check(whole, joined(days, units=("on", "output_mw"), storage=STORE_DECISIONS)).violations == []


@pytest.mark.parametrize(("own", "floor"), [({"initial_mwh": 3}, 3), ({"initial_mwh": 3, "final_mwh": 1}, 1), ({}, 2)])
def test_a_day_that_ends_high_does_not_raise_the_next_days_floor(compiled_kernels, own, floor):
    store = {"name": "battery", "discharge_mw": 10, "capacity_mwh": 8}
    paid_to_charge = {"demand_mw": [0], "renewables": [{"name": "wind", "max_mw": 10, "cost_linear": -1}]}
    earlier = gridcommit.solve(paid_to_charge | {"storage": [store | {"initial_mwh": 2}]})
    (following,) = gridcommit.Problem(**paid_to_charge, storage=[store | own]).after(earlier)["storage"]
    assert (following["initial_mwh"], following["final_mwh"]) == (pytest.approx(8), floor)
