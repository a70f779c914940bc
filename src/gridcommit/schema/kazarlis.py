"""The test system of Kazarlis, Bakirtzis and Petridis (1996), and its multiples as used by Roque, Fontes and Fontes."""

from typing import Any

_DEMAND_MW = (
    *(700, 750, 850, 950, 1000, 1100, 1150, 1200, 1300, 1400, 1450, 1500),
    *(1400, 1300, 1200, 1050, 1000, 1100, 1200, 1400, 1300, 1100, 900, 800),
)
_KEYS = (
    *("min_mw", "max_mw", "cost_quadratic", "cost_linear", "cost_constant", "min_up_hours", "min_down_hours"),
    *("hot_start_cost", "cold_start_cost", "cold_start_hours", "initial_hours"),
)
_UNITS = (
    (150, 455, 0.00048, 16.19, 1000, 8, 8, 4500, 9000, 5, 8),
    (150, 455, 0.00031, 17.26, 970, 8, 8, 5000, 10000, 5, 8),
    (20, 130, 0.002, 16.6, 700, 5, 5, 550, 1100, 4, -5),
    (20, 130, 0.00211, 16.5, 680, 5, 5, 560, 1120, 4, -5),
    (25, 162, 0.00398, 19.7, 450, 6, 6, 900, 1800, 4, -6),
    (20, 80, 0.00712, 22.26, 370, 3, 3, 170, 340, 2, -3),
    (25, 85, 0.00079, 27.74, 480, 3, 3, 260, 520, 2, -3),
    (10, 55, 0.00413, 25.92, 660, 1, 1, 30, 60, 0, -1),
    (10, 55, 0.00222, 27.27, 665, 1, 1, 30, 60, 0, -1),
    (10, 55, 0.00173, 27.79, 670, 1, 1, 30, 60, 0, -1),
)


def kazarlis(units: int = 10) -> dict[str, Any]:
    """A job with `units / 10` copies of the ten units, and demand to match."""
    return {
        "name": f"kazarlis-{units}",
        "problem": {
            "demand_mw": [mw * units // 10 for mw in _DEMAND_MW],
            "reserve_fraction": 0.1,
            "units": [{"name": f"U{n + 1}", **dict(zip(_KEYS, _UNITS[n % 10]))} for n in range(units)],
        },
    }
