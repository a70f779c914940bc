"""Solves a week of the example grid on a service, one day at a time. Each day `follows` the day before.

Usage: python examples/week.py [URL]

Writes the week's problem and its joined schedule, which `gridcommit check week.json week-schedule.json` confirms.
"""

import json
import sys
from pathlib import Path

import pandas as pd

import gridcommit

# Demand and wind, as shares of the example's.
DAYS = {"Mon": (1, 1), "Tue": (1.02, 0.7), "Wed": (1.03, 0.4), "Thu": (1.01, 0.6), "Fri": (0.97, 1.05)}
DAYS |= {"Sat": (0.85, 0.9), "Sun": (0.8, 0.5)}
DECISIONS = {
    "units": ("on", "output_mw"),
    "renewables": ("output_mw",),
    "storage": ("charge_mw", "discharge_mw", "level_mwh"),
    "buses": ("shortfall_mw",),
}


def forecast(grid: gridcommit.Problem, *days: str) -> dict:
    """Changes that give the grid the demand and wind of these days."""
    wind = [
        {"name": farm["name"], "max_mw": [round(mw * DAYS[day][1]) for day in days for mw in farm["max_mw"]]}
        for farm in grid["renewables"]
    ]
    return {"demand_mw": [round(mw * DAYS[day][0]) for day in days for mw in grid["demand_mw"]], "renewables": wind}


def joined(days: list[gridcommit.Result]) -> dict:
    """What was decided on each day, end to end, as one schedule's JSON."""
    week = {"total_cost": sum(day.total_cost for day in days)}
    for kind, keys in DECISIONS.items():
        series = {key: pd.concat(day.frame(kind, key) for day in days) for key in keys}
        week[kind] = [{"name": name} | {key: series[key][name].tolist() for key in keys} for name in series[keys[0]]]
    held, products = pd.concat(day.frame("reserves", "held_mw") for day in days).fillna(0), {}
    for product, plant in held:
        products.setdefault(product, []).append({"name": plant, "held_mw": held[product, plant].tolist()})
    return week | {"reserves": [{"name": name, "providers": providers} for name, providers in products.items()]}


if __name__ == "__main__":
    grid, days = gridcommit.example("island-grid"), []
    with gridcommit.Client(*sys.argv[1:]) as client:
        for day in DAYS:
            today = grid.change(name=day, **forecast(grid, day))
            days.append(client.wait(client.submit(today, follows=days[-1] if days else None, gap=0.01)))
            print(f"{day} {days[-1].total_cost:12,.2f}")

    week = joined(days)
    grid.change(**forecast(grid, *DAYS)).save("week.json")
    Path("week-schedule.json").write_text(json.dumps(week))
    print(f"Total cost: {week['total_cost']:.2f}")
