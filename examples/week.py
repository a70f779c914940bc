"""Solves a week one day at a time. Each day starts from the `final_state` of the day before.

Usage: python examples/week.py [URL]

Writes the week's problem and its joined schedule, which `gridcommit check week.json week-schedule.json` confirms.
"""

import json
from pathlib import Path

from client import connect, solve

DAYS = {"Mon": 1.0, "Tue": 1.02, "Wed": 1.03, "Thu": 1.01, "Fri": 0.97, "Sat": 0.85, "Sun": 0.8}
HERE = Path(__file__).parent

with connect() as client:
    tables = {name: (f"{name}.csv", (HERE / f"{name}.csv").read_bytes()) for name in ("units", "demand")}
    problem = client.post("/problems", files=tables).raise_for_status().json()["problem"]
    # Deliverable reserve depends on the next period's stops, which a day cannot see past its end.
    problem |= {"reserve_fraction": 0.08, "reserve_rule": "capacity"}

    units, demand, total = problem["units"], [], 0.0
    joined = [{"name": unit["name"], "on": [], "output_mw": []} for unit in units]
    for day, level in DAYS.items():
        today = [round(mw * level) for mw in problem["demand_mw"]]
        schedule = solve(client, problem | {"units": units, "demand_mw": today}, time_limit_seconds=30)
        units = [unit | state for unit, state in zip(units, schedule["final_state"])]

        demand += today
        total += schedule["total_cost"]
        for whole, part in zip(joined, schedule["units"]):
            whole["on"] += part["on"]
            whole["output_mw"] += part["output_mw"]
        print(f"{day} {schedule['total_cost']:12,.2f}")

Path("week.json").write_text(json.dumps(problem | {"demand_mw": demand}))
Path("week-schedule.json").write_text(json.dumps({"total_cost": total, "units": joined}))
print(f"Total cost: {total:.2f}")
