import gzip
import json

import pytest

from tests.readers.reading import cost, problem, refusal, schedule, ucjl, warnings

STORE = {"Bus": "a", "Maximum level (MWh)": 30, "Charge cost ($/MW)": 1, "Discharge cost ($/MW)": 2}
STORE |= {"Maximum charge rate (MW)": 50, "Maximum discharge rate (MW)": 50}
PEAK = {"Buses": {"a": {"Load (MW)": [50, 120]}}}
SOLAR = {"Bus": "a", "Type": "Profiled", "Maximum power (MW)": [0, 30], "Cost ($/MW)": 1}
SPINNING = {"Type": "spinning", "Amount (MW)": 30, "Shortfall penalty ($/MW)": 7}
LINE = {"Source bus": "a", "Target bus": "b", "Susceptance (S)": 10}
PAIR = {
    "Buses": {"a": {"Load (MW)": 0}, "b": {"Load (MW)": 60}},
    "Transmission lines": {"one": LINE | {"Normal flow limit (MW)": 35}, "two": LINE},
    "Contingencies": {"storm": {"Affected lines": ["two"]}},
}


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        pytest.param(ucjl(), 1300, id="plain"),
        pytest.param(ucjl(PEAK), 1500 + 20 * 1000, id="load is shed at 1,000"),
        pytest.param(
            ucjl({"Parameters": {"Time horizon (h)": 1, "Time step (min)": 30}}), 1300, id="costs are by the step"
        ),
        pytest.param(ucjl(generators={"sun": SOLAR}), 1000 + 30, id="profiled"),
        pytest.param(ucjl(PEAK | {"Storage units": {"cell": STORE}}), 1700 + 20 * 3, id="a store starts empty"),
        pytest.param(
            ucjl({"Reserves": {"r": SPINNING}}, unit={"Reserve eligibility": ["r"]}), 1300 + 10 * 7, id="reserve"
        ),
        pytest.param(ucjl({"Reserves": {"r": SPINNING}}), 1300 + 60 * 7, id="no unit is eligible unless it says so"),
        pytest.param(ucjl(unit={"Commitment status": [None, False]}), 500 + 80 * 1000, id="a fixed status"),
        pytest.param(
            ucjl(unit={"Production cost curve (MW)": [10, [100, 60]], "Production cost curve ($)": [100, [1000, 600]]}),
            1100 + 20 * 1000,
            id="a curve that varies",
        ),
        pytest.param(
            ucjl({"Price-sensitive loads": {"mill": {"Bus": "a", "Demand (MW)": 30, "Revenue ($/MW)": 15}}}),
            1300 - 50 * 5,
            id="a bid",
        ),
        pytest.param(ucjl(PAIR), 1200, id="a line has no emergency limit unless it says so"),
    ],
)
def test_costs_worked_out_by_hand(file, expected):
    assert cost(file) == expected


def test_an_emergency_limit_binds_after_a_contingency_and_sets_the_price():
    lines = {"one": LINE | {"Emergency flow limit (MW)": 50}, "two": LINE}
    assert [bus.price[0] for bus in schedule(ucjl(PAIR | {"Transmission lines": lines})).buses] == pytest.approx(
        [10, 1000]
    )


def test_format_0_2_has_one_hard_reserve_from_every_unit_and_comes_gzipped():
    file = ucjl({"Parameters": {"Time (h)": 2}, "Reserves": {"Spinning (MW)": [5, 8]}})
    read = problem(gzip.compress(json.dumps(file).encode()))
    assert (read.reserve_mw, read.reserve_penalty, read.reserves) == ([5, 8], None, [])


def test_limits_under_the_minimum_are_raised_with_a_warning():
    file = ucjl(unit={"Startup limit (MW)": 5, "Shutdown limit (MW)": 5, "Colour": "red"})
    [unit] = problem(file).units
    assert (unit.startup_limit_mw, unit.shutdown_limit_mw) == (10, 10)
    assert "Generator Alder: `Shutdown limit (MW)` is under" in warnings(file) and "ignored `Colour`" in warnings(file)


@pytest.mark.parametrize(
    ("file", "said"),
    [
        (ucjl({"Reserves": {"r": SPINNING | {"Type": "flexiramp"}}}), "Reserve r: the `Type` flexiramp"),
        (
            ucjl({"Storage units": {"cell": STORE | {"Minimum charge rate (MW)": 5}}}),
            "cell: `Minimum charge rate (MW)`",
        ),
        (
            ucjl({"Storage units": {"cell": STORE | {"Charge efficiency": 2}}}),
            "cell: `Charge efficiency` must be at most 1",
        ),
        (ucjl(PAIR | {"Contingencies": {"c": {"Affected generators": ["Alder"]}}}), "the loss of a generator"),
        (ucjl({"Parameters": {"Version": "0.5"}}), "`Version` must be"),
        (ucjl(unit={"Bus": "z"}), "Generator Alder: `Bus` is 'z', but there is no such bus."),
        (ucjl({"Buses": {"a": {"Load (MW)": [1, 2, 3]}}}), "Bus a: `Load (MW)` has 3 values"),
    ],
)
def test_refusals_use_the_files_names(file, said):
    assert said in refusal(file)
