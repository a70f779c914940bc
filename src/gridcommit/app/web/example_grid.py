"""A made-up island for a day: cheap wind in the north, a city in the south, and too little line between them."""

import math
from typing import Any

HOURS = range(24)
PEAK_MW = 900
SHARE_OF_PEAK = (
    *(0.64, 0.61, 0.59, 0.58, 0.59, 0.64, 0.74, 0.85, 0.89, 0.89, 0.88, 0.87),
    *(0.86, 0.85, 0.85, 0.87, 0.92, 0.98, 1.00, 0.97, 0.91, 0.84, 0.76, 0.69),
)
BUS_KEYS = ("name", "latitude", "longitude", "demand_share")
BUSES = (
    ("Cape", 56.55, 2.1, 2),
    ("Moor", 56.4, 3.5, 5),
    ("Quarry", 56.05, 1.5, 8),
    ("Ford", 55.95, 2.8, 10),
    ("Mill", 55.4, 1.7, 12),
    ("City", 55.3, 3.0, 40),
    ("Harbour", 55.55, 4.2, 13),
    ("Bay", 54.9, 2.4, 10),
)
LINE_KEYS = ("from_bus", "to_bus", "reactance", "limit_mw", "emergency_limit_mw")
LINES = (
    ("Cape", "Moor", 0.08, 400, 480),
    ("Cape", "Quarry", 0.07, 400, 480),
    ("Cape", "Ford", 0.08, 400, 480),
    ("Moor", "Ford", 0.06, 400, 480),
    ("Quarry", "Ford", 0.08, 350, 420),
    ("Quarry", "Mill", 0.12, 300, 360),
    ("Ford", "City", 0.07, 220, 260),
    ("Moor", "Harbour", 0.14, 300, 360),
    ("Mill", "City", 0.07, 300, 360),
    ("Harbour", "City", 0.06, 400, 480),
    ("Mill", "Bay", 0.07, 250, 300),
    ("Bay", "City", 0.06, 250, 300),
)
UNIT_KEYS = (
    "name",
    "bus",
    "fuel",
    "min_mw",
    "max_mw",
    "cost_linear",
    "hot_start_cost",
    "min_up_hours",
    "initial_hours",
)
UNITS = (
    ("Quarry coal", "Quarry", "Coal", 90, 300, 32, 9000, 8, 24),
    ("Harbour gas", "Harbour", "Gas", 60, 240, 55, 5000, 4, 12),
    ("Mill gas", "Mill", "Gas", 40, 180, 78, 2000, 3, -12),
    ("City turbine", "City", "Gas", 20, 120, 105, 600, 1, -12),
    ("Bay diesel", "Bay", "Oil", 5, 80, 160, 100, 1, -12),
)
TONNES_PER_MWH = {"Coal": 0.9, "Gas": 0.4, "Oil": 0.7}


def example_grid() -> dict[str, Any]:
    """The job. Every rule has a penalty, so that any what-if ends with a schedule."""
    units: list[dict[str, Any]] = [dict(zip(UNIT_KEYS, unit)) for unit in UNITS]
    wind = [0.62 + 0.3 * math.cos((hour - 3) / 4.5) + 0.04 * math.sin(hour * 1.3) for hour in HOURS]
    battery = {"name": "City battery", "bus": "City", "fuel": "Battery", "discharge_mw": 80, "capacity_mwh": 320}
    emissions = {unit["name"]: TONNES_PER_MWH[unit["fuel"]] for unit in units}
    providers = [*emissions, {"name": battery["name"], "price": 2}]
    problem = {
        "start_time": "2027-03-16T00:00:00",
        "demand_mw": [round(PEAK_MW * share) for share in SHARE_OF_PEAK],
        "shortfall_penalty": 3000,
        "overload_penalty": 5000,
        "units": units,
        "renewables": [
            {"name": "Cape wind", "bus": "Cape", "fuel": "Wind", "max_mw": [round(480 * share) for share in wind]},
            {"name": "Moor wind", "bus": "Moor", "fuel": "Wind", "max_mw": [round(220 * share) for share in wind]},
        ],
        "storage": [battery | {"charge_efficiency": 0.94, "discharge_efficiency": 0.94, "initial_mwh": 100}],
        "reserves": [{"name": "Fast reserve", "requirement_mw": 70, "penalty": 500, "providers": providers}],
        "constraints": [{"name": "Daily CO2", "output": emissions, "max": 5200, "window_hours": 24, "penalty": 200}],
        "buses": [dict(zip(BUS_KEYS, bus)) for bus in BUSES],
        "lines": [{"name": f"{line[0]}-{line[1]}", **dict(zip(LINE_KEYS, line))} for line in LINES],
        "contingencies": "all",
    }
    return {"name": "Island grid", "tags": {"study": "island"}, "problem": problem}
