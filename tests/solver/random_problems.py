"""Small seeded problems that mix every feature of the format."""

import random

from gridcommit.schema.problem import Problem


def random_problem(seed, *, units=None, periods=None, convex=True, quadratic=True):
    draw = random.Random(seed)
    count, periods = units or draw.choice([1, 2, 2, 3]), periods or draw.choice([1, 2, 3, 4, 4])
    minutes = draw.choice([60, 60, 60, 30, 90])
    fleet = []
    for index in range(count):
        twin = fleet and draw.random() < 0.25
        unit = fleet[-1] if twin else random_unit(draw, periods, convex, quadratic)
        fleet.append(unit | {"name": f"u{index}"})
    capacity = sum(unit["max_mw"] for unit in fleet)
    level, swing = draw.uniform(0.25, 0.6), draw.choice([0.05, 0.2])
    problem = {
        "period_minutes": minutes,
        "demand_mw": [round(capacity * (level + draw.uniform(-swing, swing))) for _ in range(periods)],
        "reserve_rule": draw.choice(["deliverable", "deliverable", "capacity"]),
        "units": fleet,
    }
    problem |= draw.choice(
        [{}, {"reserve_fraction": 0.15}, {"reserve_mw": [draw.choice([0, 5, 20]) for _ in range(periods)]}]
    )
    for key in ("shortfall_penalty", "surplus_penalty", "reserve_penalty"):
        if draw.random() < 0.35:
            problem[key] = draw.choice([0, 15, 80, 1000])
    problem["renewables"] = [
        {
            "name": f"wind{index}",
            "max_mw": [draw.randint(5, 40) for _ in range(periods)],
            "min_mw": draw.choice([0, 0, 5]),
            "cost_linear": draw.choice([0, 0, -8, 35]),
        }
        for index in range(draw.choice([0, 0, 1, 2]))
    ]
    return Problem.model_validate(problem)


def random_unit(draw, periods, convex, quadratic):
    low = draw.choice([0, 10, 20, 40])
    high = low + draw.choice([0, 30, 60, 60, 100]) or 25
    unit = {"min_mw": low, "max_mw": high} | random_cost(draw, low, high, convex, quadratic)
    optional = {
        "min_up_hours": draw.choice([0.5, 2, 3, 4, 6]),
        "min_down_hours": draw.choice([0.5, 2, 3]),
        "shutdown_cost": draw.randint(0, 200),
        "ramp_up_mw_per_hour": draw.choice([0, 5, 15, 40]),
        "ramp_down_mw_per_hour": draw.choice([0, 5, 15, 40]),
        "startup_limit_mw": low + draw.choice([0, 10, 500]),
        "shutdown_limit_mw": low + draw.choice([0, 10, 500]),
    }
    chance = draw.choice([0.15, 0.5, 0.8])
    unit |= {key: value for key, value in optional.items() if draw.random() < chance}
    hot = draw.randint(0, 300)
    if draw.random() < 0.5:
        unit |= {
            "hot_start_cost": hot,
            "cold_start_cost": hot + draw.randint(0, 400),
            "cold_start_hours": draw.choice([0, 1, 1.5]),
        }
    else:
        unit["startup_costs"] = [{"after_hours": 1 + 1.5 * n, "cost": hot + 150 * n} for n in range(draw.randint(1, 3))]
    if draw.random() < 0.9:
        unit["initial_hours"] = draw.choice([-9, -2, -1, -0.2, 0.2, 1, 2, 9])
        if unit["initial_hours"] > 0 and draw.random() < 0.6:
            unit["initial_mw"] = draw.randint(low, high)
    if draw.random() < 0.1:
        unit["must_run"] = True
    if draw.random() < 0.15:
        unit["fixed_status"] = [draw.choice([None, None, None, True, False]) for _ in range(periods)]
    if draw.random() < 0.2:
        unit["available_mw"] = [draw.choice([high, high, high + 9, (low + high) / 2, low, 0]) for _ in range(periods)]
    return unit


def random_cost(draw, low, high, convex, quadratic):
    if draw.random() < 0.5:
        curvature = draw.choice([0, 0.01, 0.2] if convex else [0.05, -0.05]) * quadratic
        return {
            "cost_quadratic": curvature,
            "cost_linear": draw.randint(-5, 50),
            "cost_constant": draw.randint(-50, 300),
        }
    points = sorted({low, high, *(draw.randint(low, high) for _ in range(2))})
    slopes = [draw.randint(-5, 60) for _ in points[1:]]
    costs = [draw.randint(0, 800)]
    for left, right, slope in zip(points, points[1:], sorted(slopes) if convex else slopes):
        costs.append(costs[-1] + slope * (right - left))
    return {"cost_curve": [{"mw": mw, "cost": cost} for mw, cost in zip(points, costs)]}
