"""Links."""

import re

from gridcommit.app.readers.mapping.branches import add_lossy_link
from gridcommit.app.readers.mapping.conversion import Part
from gridcommit.app.readers.mapping.series import scale
from gridcommit.app.readers.pypsa.components import Component
from gridcommit.app.readers.pypsa.dispatch import capacity_of, check_order, power_range, with_set_points
from gridcommit.app.readers.pypsa.snapshots import Weights

WORDS = {
    "from_bus": "`bus0`",
    "to_bus": "`bus1`",
    "min_mw": "`p_min_pu` × `p_nom`",
    "max_mw": "`p_max_pu` × `p_nom`",
    "cost_linear": "`marginal_cost`",
    "efficiency": "`efficiency`",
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
    add_lossy_link(link, ends, (low, high), cost, efficiency, WORDS)
