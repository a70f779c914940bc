"""PGLib-UC files as native problems."""

from typing import Any


def is_pglib(data: object) -> bool:
    return isinstance(data, dict) and "thermal_generators" in data


def from_pglib(data: dict[str, Any]) -> dict[str, Any]:
    """The `problem` object equal to a PGLib-UC case."""
    return {
        "demand_mw": data["demand"],
        "reserve_mw": data["reserves"],
        "units": [_unit(name, generator) for name, generator in data["thermal_generators"].items()],
        "renewables": [
            {"name": name, "min_mw": plant["power_output_minimum"], "max_mw": plant["power_output_maximum"]}
            for name, plant in data.get("renewable_generators", {}).items()
        ],
    }


def _unit(name: str, generator: dict[str, Any]) -> dict[str, Any]:
    minimum, up, down = (generator[key] for key in ("power_output_minimum", "ramp_up_limit", "ramp_down_limit"))
    if generator["unit_on_t0"]:
        history = {"initial_hours": generator["time_up_t0"], "initial_mw": generator["power_output_t0"]}
    else:
        history = {"initial_hours": -generator["time_down_t0"], "initial_mw": 0}
    return history | {
        "name": name,
        "min_mw": minimum,
        "max_mw": generator["power_output_maximum"],
        "must_run": bool(generator["must_run"]),
        "cost_curve": generator["piecewise_production"],
        "startup_costs": [{"after_hours": tier["lag"], "cost": tier["cost"]} for tier in generator["startup"]],
        "min_up_hours": generator["time_up_minimum"],
        "min_down_hours": generator["time_down_minimum"],
        "ramp_up_mw_per_hour": up,
        "ramp_down_mw_per_hour": down,
        # PGLib-UC's ramps count output above the minimum, so they also cap a run's first and last periods.
        "startup_limit_mw": min(minimum + up, generator["ramp_startup_limit"]),
        "shutdown_limit_mw": min(minimum + down, generator["ramp_shutdown_limit"]),
    }
