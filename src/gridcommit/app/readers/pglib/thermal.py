"""A thermal generator, as the library's own model treats it. Numbers in brackets are equations of its `uc_model.py`."""

from collections.abc import Callable

from gridcommit.app.readers.mapping.conversion import Conversion, Part
from gridcommit.app.readers.mapping.curves import as_points, is_convex, lower_envelope
from gridcommit.app.readers.mapping.notes import Origin
from gridcommit.app.readers.mapping.plants import fit_edges, fit_initial_output
from gridcommit.app.readers.mapping.record import Record
from gridcommit.app.readers.pglib.keys import PglibGenerator

Warn = Callable[[str], None]

WORDS = {
    "min_mw": "`power_output_minimum`",
    "startup_limit_mw": "`ramp_startup_limit`",
    "shutdown_limit_mw": "`ramp_shutdown_limit`",
    "cost_curve": "`piecewise_production`",
    "startup_costs": "`startup`",
    "initial_mw": "`power_output_t0`",
}


def read_thermal(conversion: Conversion, origin: Origin, generator: PglibGenerator, has_reserve: bool) -> None:
    record = Record(conversion, origin, {})
    unit: Part = {
        "min_mw": generator.power_output_minimum,
        "max_mw": generator.power_output_maximum,
        "must_run": bool(generator.must_run),
        "cost_curve": _curve(generator, record.warn),
        "startup_costs": _tiers(generator, record.warn),
        "min_up_hours": generator.time_up_minimum,
        "min_down_hours": generator.time_down_minimum,
        "ramp_up_mw_per_hour": generator.ramp_up_limit,
        "ramp_down_mw_per_hour": generator.ramp_down_limit,
    }
    unit |= _history(generator, record) | _edges(generator, has_reserve)
    fit_edges(record, unit, WORDS)
    fit_initial_output(record, unit, generator.ramp_up_limit, WORDS)
    record.add("units", unit, WORDS)


def _curve(generator: PglibGenerator, warn: Warn) -> list[Part]:
    """Output is any mix of the points (21-23), so a point above their convex envelope is never paid."""
    curve = [(point.mw, point.cost) for point in generator.piecewise_production]
    if is_convex(curve):
        return as_points(curve)
    warn("`piecewise_production` is not convex, and its convex envelope is used, as in PGLib-UC's model")
    return as_points(lower_envelope(curve))


def _tiers(generator: PglibGenerator, warn: Warn) -> list[Part]:
    """The last tier is open to every start (15), so no start pays more."""
    tiers = generator.startup
    if tiers and tiers[0].lag > max(1, generator.time_down_minimum) and tiers[0].cost < tiers[-1].cost:
        warn("a start before the first `lag` pays the first cost here, where PGLib-UC's model may charge the last")
    return [{"after_hours": tier.lag, "cost": min(tier.cost, tiers[-1].cost)} for tier in tiers]


def _history(generator: PglibGenerator, record: Record) -> Part:
    on = bool(generator.unit_on_t0)
    hours = generator.time_up_t0 if on else generator.time_down_t0
    keys: Part = {"initial_hours": (hours or 1) * (1 if on else -1), "initial_mw": generator.power_output_t0 * on}
    if not hours:  # It has only just changed, so all of its minimum time is still to come (4, 5).
        held = generator.time_up_minimum if on else generator.time_down_minimum
        keys["fixed_status"] = [on if period < held else None for period in range(record.conversion.periods)]
        if generator.must_run and held and not on:
            record.refuse("`must_run` is set, but `time_down_minimum` keeps it off")
        if len(generator.startup) > 1 and not on:
            record.warn("a `time_down_t0` of 0 counts as 1 towards `lag`, so a first start may cost more here")
    return keys


def _edges(generator: PglibGenerator, has_reserve: bool) -> Part:
    """Ramps count output above the minimum, so they also cap a run's first and last periods.

    The ramp up caps output and reserve (19), but the ramp down only output (20).
    """
    low, high = generator.power_output_minimum, generator.power_output_maximum
    last_mw = min(low + generator.ramp_down_limit, generator.ramp_shutdown_limit)
    more_reserve = has_reserve and min(high, generator.ramp_shutdown_limit) > last_mw
    return {
        "startup_limit_mw": min(low + generator.ramp_up_limit, generator.ramp_startup_limit),
        "shutdown_limit_mw": last_mw,
        "shutdown_reserve_limit_mw": generator.ramp_shutdown_limit if more_reserve else None,
    }
