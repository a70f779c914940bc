"""Job bodies whose answers, or whose running times, are known."""

from gridcommit.schema.kazarlis import kazarlis

# Coal runs throughout (3 × 500 + 600 MWh × 20); gas starts (300) to make the 50 MW that coal cannot (50 × 45).
SMALL_COST = 16_050


def small(**more):
    units = [
        {"name": "coal", "min_mw": 100, "max_mw": 250, "cost_linear": 20, "cost_constant": 500, "initial_hours": 8},
        {"name": "gas", "min_mw": 20, "max_mw": 100, "cost_linear": 45, "hot_start_cost": 300, "initial_hours": -4},
    ]
    return {"name": "small", "problem": {"demand_mw": [150, 300, 200], "reserve_fraction": 0.1, "units": units}} | more


def lasting(seconds=600, units=10):
    """It has a schedule almost at once, and searches on until its time is up."""
    return kazarlis(units) | {"options": {"method": "brkga", "generations": 10_000_000, "time_limit_seconds": seconds}}
