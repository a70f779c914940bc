import pytest

from tests.validation.schedules import judged, named, running, unit

PROBLEM = {
    "period_minutes": 30,
    "buses": [named("a"), named("b", demand_mw=[40, 60, 10])],
    "lines": [named("ba", from_bus="b", to_bus="a", reactance=1)],
    "links": [named("cable", from_bus="a", to_bus="b", max_mw=9)],
    "units": [unit(bus="a")],
    "storage": [named("lake", bus="b", discharge_mw=20, capacity_mwh=50)],
    "bids": [named("export", bus="b", max_mw=9)],
}
SCHEDULE = {
    "units": [running([53, 62, 0])],
    "storage": [named("lake", charge_mw=[10, 0, 0], discharge_mw=[0, 0, 10], level_mwh=[5, 5, 0])],
    "bids": [named("export", served_mw=[3, 2, 0])],
    "links": [named("cable", flow_mw=[1, -2, 0])],
}


def verdict(**keys):
    return judged(PROBLEM | {"constraints": [named("cap", **keys)]}, **SCHEDULE)


@pytest.mark.parametrize(
    ("keys", "values"),
    [
        ({"output": {"coal": 2, "export": -1}}, [103, 122, 0]),
        ({"output": {"lake": 1}}, [-10, 0, 10]),
        ({"on": {"coal": 7}, "flow": {"cable": 1}}, [8, 5, 0]),
        ({"flow": {"ba": 1}}, [-52, -64, 0]),
        ({"output": {"coal": 1, "lake": 1}, "window_hours": 1}, [52.5, 5]),
        ({"on": {"coal": 1}, "window_hours": 24}, [1]),
    ],
)
def test_a_value_is_kept_between_its_bounds_to_a_hundredth(keys, values):
    def shifted(by):
        return [value + by for value in values]

    assert verdict(**keys, min=shifted(0.009), max=shifted(0.009))[0] == []
    assert len(verdict(**keys, min=shifted(0.02))[0]) == len(verdict(**keys, max=shifted(-0.02))[0]) == len(values)


def test_a_violation_names_the_period_or_the_window():
    assert verdict(output={"coal": 1}, max=60)[0] == ["cap, period 1: is missed by 2.0000"]
    assert verdict(on={"coal": 1}, min=1, window_hours=1)[0] == ["cap, the window from period 2: is missed by 1.0000"]


def test_a_penalty_is_for_each_hour_or_once_for_a_window_and_has_no_tolerance():
    assert verdict(output={"coal": 1}, min=4, max=61.999, penalty=1000) == ([], pytest.approx(2000.5))
    assert verdict(output={"coal": 1}, max=50, window_hours=1, penalty=10) == ([], 75)
