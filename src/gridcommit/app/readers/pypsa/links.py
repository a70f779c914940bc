"""Links."""

import re

from gridcommit.app.readers.mapping.branches import add_link
from gridcommit.app.readers.mapping.conversion import Part
from gridcommit.app.readers.mapping.plants import add_injection, positive_part, weighted
from gridcommit.app.readers.mapping.series import combine, lowest, scale
from gridcommit.app.readers.pypsa.components import Component
from gridcommit.app.readers.pypsa.dispatch import capacity_of, check_order, power_range, with_set_points
from gridcommit.app.readers.pypsa.snapshots import Weights

WORDS = {
    "from_bus": "`bus0`",
    "to_bus": "`bus1`",
    "min_mw": "`p_min_pu` × `p_nom`",
    "max_mw": "`p_max_pu` × `p_nom`",
    "cost_linear": "`marginal_cost`",
}


def read_link(link: Component, ends: Part, weights: Weights) -> None:
    link.lacks_any("committable", "maintainable", "marginal_cost_quadratic", "delay")
    for key in link.values:
        if re.fullmatch(r"bus\d+", key) and key not in ("bus0", "bus1"):
            link.lacks(f"a link with more than two buses (`{key}`)")
    low, high = power_range(link, capacity_of(link, "p_nom"), 0)
    for key in ("ramp_limit_up", "ramp_limit_down"):
        if link.with_gaps(key, 1e9) != 1e9:
            link.lacks(f"`{key}`")
    check_order(link, low, high)
    low, high = with_set_points(link, "p_set", low, high)
    cost, efficiency = scale(link.series("marginal_cost", 0), weights.costs), link.steady("efficiency", 1)
    if 0 < efficiency < 1 and lowest(low) >= 0:
        lossy = {"min_mw": low, "max_mw": positive_part(high), "cost_linear": cost, "efficiency": efficiency}
        link.add("links", ends | lossy, WORDS)
        return
    flow = add_link(link, ends, low, high, cost, WORDS)
    if gain := efficiency - 1:  # No native link makes energy, as a heat pump does, or a lossy link run backwards.
        one, other = scale(low, gain), scale(high, gain)
        labels = {"name": f"{link.name} gain", "bus": ends["to_bus"]}
        made = add_injection(link, labels, combine(min, one, other), combine(max, one, other), 0.0, WORDS)
        tie = {"name": labels["name"], "output": made, "flow": weighted(flow, -gain), "min": 0.0, "max": 0.0}
        link.add("constraints", tie)
        link.warn('as in PyPSA, `efficiency` can make energy here; a plant named "… gain" at `bus1` shows how much')
