import pytest

from tests.grid.judge import answer, faults
from tests.grid.traps import FEASIBLE, OPTIMA, trap

pytestmark = pytest.mark.usefixtures("compiled_kernels")
METHODS = ["hybrid", "milp", "brkga"]


def row(schedule, key, name):
    return next(each for each in schedule[key] if each["name"] == name)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("name", FEASIBLE)
def test_the_schedule_is_valid_and_the_exact_methods_give_the_optimum_and_its_prices(name, method):
    assert faults(trap(name), OPTIMA[name], method=method, pick_prices=None if method == "brkga" else list) == []


@pytest.mark.parametrize("method", METHODS[:2])
@pytest.mark.parametrize(
    ("name", "key", "part", "lists"),
    [
        ("loop-flow", "buses", "a", {"price": [10]}),
        ("loop-flow", "buses", "b", {"price": [55]}),
        ("loop-flow", "buses", "c", {"price": [100]}),
        ("loop-flow", "lines", "ac", {"flow_mw": [60], "price": [135], "overload_mw": [0], "contingency": [None]}),
        ("circuit-lost", "lines", "ab1", {"flow_mw": [40], "overload_mw": [0], "contingency": ["ab2"]}),
        ("overload-paid-once", "lines", "ab2", {"overload_mw": [30], "price": [5], "contingency": ["ab1"]}),
        ("surplus-is-no-load", "buses", "c", {"shortfall_mw": [40], "price": [1000]}),
        ("lossy-link", "links", "cable", {"flow_mw": [30]}),
        ("daily-energy", "constraints", "fuel", {"value": [600, 600], "price": [-90, -90]}),
        ("store-shifts", "storage", "store", {"charge_mw": [50, 0], "discharge_mw": [0, 40], "level_mwh": [40, 0]}),
        ("reserve-downward", "reserves", "down", {"price": [10], "shortfall_mw": [0]}),
        ("sells-to-market", "units", "a", {"cost": 8500}),
    ],
)
def test_the_answer_has_the_figures_that_a_reader_can_work_out(name, key, part, lists, method):
    found = row(answer(trap(name), method=method).schedule.model_dump(), key, part)
    assert {each: found[each] for each in lists} == {each: pytest.approx(lists[each], abs=1e-4) for each in lists}


def test_only_a_line_that_binds_has_a_price_and_only_a_bus_that_sheds_has_a_shortfall():
    schedule = answer(trap("surplus-is-no-load")).schedule.model_dump()
    assert set(row(schedule, "lines", "ab")) == {"name", "flow_mw"}
    assert set(row(schedule, "buses", "a")) == {"name", "price"}


@pytest.mark.parametrize("method", METHODS)
def test_an_infeasible_grid_names_the_pocket_the_line_the_amount_and_the_period(method):
    failure = answer(trap("infeasible-pocket"), method=method)
    assert (failure.code, failure.periods) == ("infeasible", [0])
    assert [(cause.buses, cause.lines, cause.mw) for cause in failure.causes] == [(["b"], ["ab"], pytest.approx(20))]
    assert "20 MW" in failure.detail and "line ab" in failure.detail
