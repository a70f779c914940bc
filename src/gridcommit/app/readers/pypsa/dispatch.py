"""What generators, stores and branches have in common: a capacity, shares of it, and set points."""

from gridcommit.app.readers.mapping.plants import Terms
from gridcommit.app.readers.mapping.series import Series, combine, lowest
from gridcommit.app.readers.pypsa.components import Component


def capacity_of(component: Component, key: str) -> float:
    if component.number(f"{key}_extendable", False):
        component.lacks(f"extendable capacity (`{key}_extendable`; fix it with `n.optimize.fix_optimal_capacities()`)")
    if (capacity := component.number(key, 0)) < 0:
        component.refuse(f"`{key}` must be at least 0, but is {capacity:g}")
    return capacity


def share_of(component: Component, key: str, default: float, capacity: float) -> Series:
    """No share of an infinite capacity is 0."""
    return combine(lambda share: share * capacity if share else 0.0, component.series(key, default))


def power_range(component: Component, capacity: float, least_share: float) -> tuple[Series, Series]:
    return share_of(component, "p_min_pu", least_share, capacity), share_of(component, "p_max_pu", 1, capacity)


def check_order(component: Component, low: Series, high: Series) -> None:
    if lowest(combine(lambda least, most: most - least, low, high)) < 0:
        component.refuse("`p_min_pu` is above `p_max_pu`")


def with_set_points(component: Component, key: str, low: Series, high: Series) -> tuple[Series, Series]:
    """The range, closed to one value wherever `key` has one."""
    if not component.has(key):
        return low, high
    least, most = component.with_gaps(key, low), component.with_gaps(key, high)
    if lowest(combine(lambda a, b, c, d: min(b - a, d - c, 0), low, least, most, high)) < -1e-6:
        component.refuse(f"`{key}` is outside the range that its other attributes allow")
    return least, most


def add_set_points(component: Component, terms: Terms, low: Series, high: Series) -> None:
    """For a plant whose own range cannot be closed."""
    if component.has("p_set"):
        least, most = with_set_points(component, "p_set", low, high)
        component.add("constraints", {"name": f"{component.name} p_set", "output": terms, "min": least, "max": most})
