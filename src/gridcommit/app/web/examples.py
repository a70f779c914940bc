"""The jobs that the page offers to someone with no files at hand."""

import math
from collections.abc import Callable
from random import Random
from typing import Any, NamedTuple

from gridcommit.app.web.example_grid import SHARE_OF_PEAK, example_grid
from gridcommit.schema.kazarlis import kazarlis


class Example(NamedTuple):
    title: str
    summary: str
    job: Callable[[], dict[str, Any]]


class Technology(NamedTuple):
    fuel: str
    units_in_forty: int
    max_mw: float
    min_share: float
    cost_per_mwh: float
    start_cost_per_mw: float
    min_hours: int
    starts_on: bool


TECHNOLOGIES = (
    Technology("Nuclear", 2, 900, 0.9, 9, 400, 24, True),
    Technology("Coal", 6, 420, 0.4, 31, 90, 8, True),
    Technology("Gas combined cycle", 12, 330, 0.45, 40, 45, 4, True),
    Technology("Biomass", 3, 70, 0.4, 36, 50, 6, True),
    Technology("Gas turbine", 12, 110, 0.3, 66, 15, 1, False),
    Technology("Oil", 5, 45, 0.25, 130, 8, 1, False),
)


def mixed_fleet(units: int) -> dict[str, Any]:
    """Two days of a made-up system with fuel labels, wind and sun. `units` is a multiple of forty."""
    random = Random(0)
    fleet = [_unit(kind, n + 1, random) for kind in TECHNOLOGIES for n in range(kind.units_in_forty * units // 40)]
    peak = 0.98 * sum(unit["max_mw"] for unit in fleet)
    hours = range(48)
    wind = [round(peak * (0.13 + 0.07 * math.cos(hour / 7) + 0.015 * math.sin(hour / 1.7))) for hour in hours]
    sun = [round(peak * 0.24 * max(0, math.sin((hour % 24 - 5.5) * math.pi / 13)) ** 1.5) for hour in hours]
    problem = {
        "start_time": "2027-03-16T00:00:00",
        "demand_mw": [round(peak * SHARE_OF_PEAK[hour % 24] * (1 - hour / 1200)) for hour in hours],
        "reserve_fraction": 0.05,
        "units": fleet,
        "renewables": [
            {"name": "Wind farms", "fuel": "Wind", "max_mw": wind},
            {"name": "Solar parks", "fuel": "Solar", "max_mw": sun},
        ],
    }
    return {"name": f"Mixed fleet, {units:,} units", "problem": problem}


def _unit(kind: Technology, number: int, random: Random) -> dict[str, Any]:
    max_mw = round(kind.max_mw * random.uniform(0.7, 1.3))
    cost = kind.cost_per_mwh * random.uniform(0.85, 1.15)
    return {
        "name": f"{kind.fuel} {number}",
        "fuel": kind.fuel,
        "min_mw": round(max_mw * kind.min_share),
        "max_mw": max_mw,
        "cost_constant": round(0.12 * cost * max_mw),
        "cost_linear": round(0.8 * cost, 2),
        "cost_quadratic": round(0.08 * cost / max_mw, 5),
        "hot_start_cost": round(kind.start_cost_per_mw * max_mw),
        "min_up_hours": kind.min_hours,
        "min_down_hours": kind.min_hours,
        "initial_hours": 24 if kind.starts_on else -24,
    }


def lost_unit() -> dict[str, Any]:
    """The ten units, with one of the two largest out over the midday peak."""
    job = kazarlis()
    job["problem"]["units"][1]["fixed_status"] = [False if 9 <= hour < 17 else None for hour in range(24)]
    return {**job, "name": "Ten units, one lost"}


EXAMPLES = {
    "island-grid": Example("Island grid", "Eight buses with wind, a battery and a congested line.", example_grid),
    "ten-units": Example("Ten units", "The textbook day of Kazarlis and others.", kazarlis),
    "mixed-fleet": Example("Mixed fleet", "40 made-up units, wind and sun, two days.", lambda: mixed_fleet(40)),
    "large-fleet": Example("Large fleet", "The same mix with 1,000 units.", lambda: mixed_fleet(1000)),
    "lost-unit": Example("A lost unit", "An outage that leaves no valid schedule.", lost_unit),
}
