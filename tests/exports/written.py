"""Schedules written out, for the exports and the views to show."""

from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Periods, Schedule


def schedule_with(problem, total_cost, periods, costs=None, **parts):
    zeros = dict.fromkeys(Periods.model_fields, [0] * problem.periods)
    return Schedule(
        **{"total_cost": total_cost, "lower_bound": total_cost, "gap": 0, "stop_reason": "gap", "final_state": []},
        costs=dict.fromkeys(("fuel", "startup", "shutdown", "renewables", "penalties"), 0) | (costs or {}),
        periods=zeros | {"demand_mw": problem.total_demand()} | periods,
        **{"units": [], "renewables": []} | parts,
    )


def small_grid(mark=""):
    """Two half-hours with one of everything. The second has an overload after a loss, and sheds demand.

    Every name begins with `mark`.
    """
    north, south, coal, battery, smelter, east, west, cable, fast, cap = (
        mark + name for name in ("north", "south", "coal", "battery", "smelter", "east", "west", "cable", "fast", "cap")
    )
    ends = {"from_bus": north, "to_bus": south}
    store = {"name": battery, "bus": south, "discharge_mw": 20, "capacity_mwh": 40, "initial_mwh": 0}
    problem = Problem(
        **{"period_minutes": 30, "shortfall_penalty": 900, "overload_penalty": 880, "contingencies": "all"},
        units=[{"name": coal, "bus": north, "min_mw": 0, "max_mw": 300, "cost_linear": 20, "initial_hours": 1}],
        storage=[store],
        bids=[{"name": smelter, "bus": south, "max_mw": 10, "price": 50}],
        reserves=[{"name": fast, "requirement_mw": 15, "providers": [{"name": coal, "price": 3}]}],
        constraints=[{"name": cap, "output": {coal: 1}, "max": 115, "window_hours": 1}],
        buses=[
            {"name": north, "latitude": 51, "longitude": 0},
            {"name": south, "latitude": 50, "longitude": 0, "demand_mw": [50, 178]},
        ],
        lines=[
            {"name": east, **ends, "reactance": 1, "limit_mw": 100, "emergency_limit_mw": 136},
            {"name": west, **ends, "reactance": 1},
        ],
        links=[{"name": cable, **ends, "max_mw": 10}],
    )
    flows = {"charge_mw": [20, 0], "discharge_mw": [0, 20], "spill_mw": [0, 0], "level_mwh": [10, 0]}
    binds = {"price": [0, 880], "overload_mw": [0, 4], "contingency": [None, west]}
    return problem, schedule_with(
        problem,
        7455,
        {"shortfall_mw": [0, 8], "energy_price": [20, 900]},
        {"fuel": 2300, "reserves": 45, "bids": -250, "penalties": 5360},
        units=[{"name": coal, "cost": 2300, "on": [True, True], "output_mw": [80, 150], "reserve_mw": [205, 135]}],
        storage=[{"name": battery, **flows}],
        bids=[{"name": smelter, "served_mw": [10, 0]}],
        reserves=[
            {"name": fast, "shortfall_mw": [0, 0], "price": [3, 3], "providers": [{"name": coal, "held_mw": [15, 15]}]}
        ],
        constraints=[{"name": cap, "value": [115], "price": [-7]}],
        buses=[{"name": north, "price": [20, 20]}, {"name": south, "price": [20, 900], "shortfall_mw": [0, 8]}],
        lines=[{"name": east, "flow_mw": [35, 70], **binds}, {"name": west, "flow_mw": [35, 70]}],
        links=[{"name": cable, "flow_mw": [10, 10]}],
    )


def wind_alone(periods=8784, **keys):
    """No units. Demand is 100 MW plus the hour of the day, so a day takes 2,676 MWh."""
    demand = [100 + period % 24 for period in range(periods)]
    problem = Problem(demand_mw=demand, renewables=[{"name": "wind", "max_mw": 200, "cost_linear": 1}], **keys)
    wind = [{"name": "wind", "output_mw": demand}]
    return problem, schedule_with(problem, sum(demand), {"energy_price": [1] * periods}, renewables=wind)
