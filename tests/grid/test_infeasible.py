"""An infeasible grid says where, when and by how much, and its figure is what would mend it."""

import pytest

from tests.grid.judge import answer
from tests.intake.jobs import line

pytestmark = pytest.mark.usefixtures("compiled_kernels")


def grid(demand, lines, *units, **keys):
    """A large unit at bus a feeds the buses a to f that the lines and the demand name."""
    names = sorted({"a", *demand, *(bus for each in lines for bus in each["name"][:2])})
    buses = [{"name": bus, "demand_mw": demand.get(bus, 0)} for bus in names]
    return {"buses": buses, "lines": lines, "units": [unit("big", "a", 500), *units]} | keys


def unit(name, bus, max_mw, **keys):
    return {"name": name, "bus": bus, "min_mw": 0, "max_mw": max_mw, "cost_linear": 10, "initial_hours": 1} | keys


SPURS = [line("ad"), line("ae"), line("af")]
CASES = {
    "a pocket of two buses": (
        grid({"b": [30, 60, 30], "c": 40}, [line("ab", limit_mw=70), line("bc"), *SPURS], unit("small", "c", 5)),
        {"rule": "line", "periods": [1], "mw": 25, "buses": ["b", "c"], "lines": ["ab"]},
        "Period 1: the pocket of buses b, c, behind line ab, is short by 25 MW",
    ),
    "after a loss": (
        grid({"b": [90, 50]}, [line("ab1", limit_mw=75), line("ab2"), *SPURS], contingencies="all"),
        {"rule": "line", "periods": [0], "mw": 15, "buses": ["b"], "lines": ["ab1", "ab2"]},
        "is short by 15 MW: after the loss of ab2",
    ),
    "a loop": (
        grid({"c": [60, 150]}, [line("ab"), line("bc"), line("ac", limit_mw=60), *SPURS]),
        {"rule": "line", "periods": [1], "mw": 40, "buses": ["c"], "lines": ["ac"]},
        "bus c, behind line ac, is short by 60 MW",
    ),
    "output that cannot get out": (
        grid({"a": [99]}, [line("ab", limit_mw=30), *SPURS], unit("nuclear", "b", 80, min_mw=50, must_run=True)),
        {"rule": "line", "periods": [0], "mw": 20, "buses": ["b"], "lines": ["ab"]},
        "bus b, behind line ab, has 20 MW that cannot get out",
    ),
    "an island": (
        grid({"b": [5, 50]}, [], links=[{"name": "cable", "from_bus": "a", "to_bus": "b", "max_mw": 30}]),
        {"rule": "demand", "periods": [1], "mw": 20, "buses": ["b"]},
        "20 MW",
    ),
    "a reserve product": (
        grid({"a": [100, 480]}, [], reserves=[{"name": "fast", "requirement_mw": 30, "response_minutes": 1}])
        | {"units": [unit("big", "a", 600, ramp_up_mw_per_hour=1200)]},
        {"rule": "reserve", "periods": [0, 1], "mw": 10},
        "reserve fast is 10 MW short",
    ),
    "a store": (
        grid({"a": [9, 9]}, [])
        | {
            "storage": [
                {"name": "lake", "bus": "a", "discharge_mw": 5, "capacity_mwh": 50, "initial_mwh": 0, "final_mwh": 14}
            ]
        },
        {"rule": "store", "periods": [1]},
        "lake",
    ),
    "a constraint": (
        grid({"a": [50, 50]}, [], constraints=[{"name": "co2", "output": {"big": 2}, "max": 170, "window_hours": 2}]),
        {"rule": "constraint", "periods": [0]},
        "constraint co2 is 30 above its max",
    ),
}


@pytest.mark.parametrize("method", ["hybrid", "milp"])
@pytest.mark.parametrize("case", CASES)
def test_the_cause_is_named(case, method):
    problem, expected, words = CASES[case]
    failure = answer(problem, method=method)
    [cause] = failure.causes
    assert failure.code == "infeasible" and words in failure.detail
    assert {key: getattr(cause, key) for key in expected} == {key: pytest.approx(expected[key]) for key in expected}
