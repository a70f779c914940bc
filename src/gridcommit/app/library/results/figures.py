"""The few figures that a planner looks at first, as text, for a terminal and a notebook alike."""

from collections import Counter

from gridcommit.app.library.results.outcome import Outcome, count
from gridcommit.app.studies.comparing import Difference, PlantUse
from gridcommit.schema.results import LineSchedule
from gridcommit.schema.solution import Schedule

MOST_NAMES, MOST_PLANTS = 5, 20


def alarms(outcome: Outcome) -> dict[str, str]:
    """What keeps the schedule from being a clean success."""
    schedule, misses, found = outcome.schedule, outcome.misses, {}
    if misses.unserved_mwh:
        periods = count(sum(mw > 0 for mw in schedule.periods.shortfall_mw), "period")
        buses = [bus.name for bus in schedule.buses if any(bus.shortfall_mw or ())]
        found["Unserved energy"] = f"{_mwh(misses.unserved_mwh)} in {periods}" + f", at {_some(buses)}" * bool(buses)
    if misses.overload_mwh:
        lines = [line.name for line in schedule.lines if any(line.overload_mw or ())]
        found["Overloads"] = f"{_mwh(misses.overload_mwh)} on {_some(lines)}"
    return found


def prices(schedule: Schedule) -> dict[str, str]:
    system = schedule.periods.energy_price
    found = {"Energy price": f"{min(system):z,.2f} to {max(system):z,.2f} per MWh"}
    if schedule.buses:
        low, high = (
            min(schedule.buses, key=lambda bus: min(bus.price)),
            max(schedule.buses, key=lambda bus: max(bus.price)),
        )
        found["Bus prices"] = f"{min(low.price):z,.2f} at {low.name} to {max(high.price):z,.2f} at {high.name}"
    return found


def binding_lines(schedule: Schedule) -> list[str]:
    """The dearest first."""
    lines = [line for line in schedule.lines if any(line.price or ())]
    lines.sort(key=lambda line: -sum(line.price or ()))
    more = len(lines) - MOST_NAMES
    return [_binding(line) for line in lines[:MOST_NAMES]] + [f"and {more:,} more"] * (more > 0)


def changes(difference: Difference) -> dict[str, str]:
    """The total, and whatever else moved."""
    parts = {f"  {kind}": cost for kind, cost in difference.costs}
    parts |= {"Unserved MWh": difference.unserved_mwh, "Overload MWh": difference.overload_mwh}
    moved = {label: figure for label, figure in parts.items() if round(figure, 2)}
    return {label: f"{figure:+z,.2f}" for label, figure in ({"Total cost": difference.total_cost} | moved).items()}


def moved_plants(difference: Difference) -> list[PlantUse]:
    """The largest change first."""
    moved = [use for use in difference.plants if round(use.energy_mwh, 1) or use.starts or round(use.hours_on, 6)]
    return sorted(moved, key=lambda use: -abs(use.energy_mwh))


def comparison_lines(difference: Difference) -> list[str]:
    lines, moved = [f"{label:<13}{text:>18}" for label, text in changes(difference).items()], moved_plants(difference)
    if not moved:
        return [*lines, "", "No plant changed."]
    width, more = max(len(use.name) for use in moved[:MOST_PLANTS]), len(moved) - MOST_PLANTS
    lines += ["", f"{'':<{width}}{'MWh':>14}{'starts':>8}{'hours on':>10}"]
    for use in moved[:MOST_PLANTS]:
        lines.append(f"{use.name:<{width}}{use.energy_mwh:>+z14,.1f}{use.starts:>+8}{use.hours_on:>+z10,.6g}")
    return lines + [f"and {more:,} more"] * (more > 0)


def _binding(line: LineSchedule) -> str:
    binds = [period for period, price in enumerate(line.price or ()) if price]
    ((lost, _),) = Counter(line.contingency[period] if line.contingency else None for period in binds).most_common(1)
    text = f"{line.name}: {count(len(binds), 'period')}, up to {max(line.price or ()):,.2f} per MWh"
    return text if lost is None else f"{text}, against the loss of {lost}"


def _mwh(mwh: float) -> str:
    return f"{mwh:,.1f} MWh" if mwh >= 1 else f"{mwh:.2g} MWh"


def _some(names: list[str]) -> str:
    return ", ".join(names[:MOST_NAMES]) + f" and {len(names) - MOST_NAMES:,} more" * (len(names) > MOST_NAMES)
