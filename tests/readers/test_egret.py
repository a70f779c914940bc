import pytest

from tests.readers.reading import cost, egret, problem, refusal, series, warnings

FUEL = {"p_fuel": {"data_type": "fuel_curve", "values": [[0, 0], [200, 400]]}, "fuel_cost": series(3, 4)}
PARABOLA = {"p_cost": {"data_type": "cost_curve", "cost_curve_type": "polynomial", "values": {"0": 7, "2": 0.1}}}
COLD = {"initial_status": -3, "initial_p_output": 0}
STORE = {"bus": "a", "energy_capacity": 40, "max_charge_rate": 50, "max_discharge_rate": 50}
MARKET = {"generator_type": "virtual", "bus": "a", "p_min": -20, "p_max": 20, "p_cost": series(15, 5)}
BRANCH = {"from_bus": "a", "to_bus": "b", "reactance": 0.1, "branch_type": "line"}
PAIR = {"bus": {"a": {}, "b": {}}, "load": {"town": {"bus": "b", "p_load": 60}}}
SHIFTER = BRANCH | {"branch_type": "transformer", "transformer_tap_ratio": 1, "transformer_phase_shift": 0.572958}
INTERFACE = {"lines": ["one"], "line_orientation": [-1], "minimum_limit": -50, "violation_penalty": 3}
RULE = {"security_constraint_type": "pg", "coefs": {"values": {"generator": {"Alder": 2}}}, "upper_bound": 140}


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        pytest.param(egret(), 1300, id="plain"),
        pytest.param(egret(system={"time_period_length_minutes": 30}), 650, id="costs scale with the period"),
        pytest.param(egret(FUEL), 50 * 6 + 80 * 8, id="fuel wins over p_cost, at its hourly price"),
        pytest.param(egret(PARABOLA), 14 + 250 + 640, id="a parabola"),
        pytest.param(egret(COLD | {"startup_cost": [[1, 5], [3, 70], [4, 900]]}), 1370, id="start tiers"),
        pytest.param(egret(COLD | {"ramp_up_60min": 60}), 1200 + 10 * 1000, id="a start reaches half a ramp up"),
        pytest.param(egret({"fixed_commitment": series(None, 0)}), 500 + 80 * 1000, id="a fixed status"),
        pytest.param(egret({"p_min": series(60, 10)}), 1400 + 10 * 1000, id="a minimum that varies, and surplus"),
        pytest.param(egret(system={"reserve_requirement": 30}), 1300 + 10 * 100, id="reserve costs a tenth"),
        pytest.param(egret(generator={"market": MARKET}), 1300 - 100 - 100, id="a virtual generator"),
        pytest.param(egret({"p_max": 60}, storage={"cell": STORE}), 1200 + 10 * 1000, id="a store ends half full"),
        pytest.param(egret(**PAIR, branch={"one": BRANCH | {"rating_long_term": 50}}), 1000 + 20 * 1000, id="a rating"),
        pytest.param(egret(**PAIR, branch={"one": BRANCH}, interface={"cut": INTERFACE}), 1200 + 60, id="an interface"),
        pytest.param(
            egret(**PAIR, branch={"one": SHIFTER | {"rating_long_term": 20}, "two": BRANCH}),
            1000 + 20 * 1000,
            id="a shift of 0.01 rad moves 5 MW",
        ),
        pytest.param(egret(security_constraint={"cap": RULE}), 1200 + 10 * 1000, id="a security constraint"),
    ],
)
def test_costs_worked_out_by_hand(file, expected):
    assert cost(file) == expected


def test_a_load_may_be_shared_among_buses_and_an_element_out_of_service_is_left_out():
    shared = {"bus": {"data_type": "load_distribution_factor", "values": {"a": 0.25, "b": 0.75}}, "p_load": 40}
    file = egret(bus=PAIR["bus"], load={"town": shared, "mill": {"bus": "a", "p_load": 9, "in_service": False}})
    assert [bus.demand_mw for bus in problem(file).buses] == [[10, 10], 30]
    assert "Load mill: left out, as `in_service` is false." in warnings(file)


def test_where_egret_would_answer_otherwise_a_warning_says_so():
    said = warnings(egret(PARABOLA | {"must_run": 1}, storage={"cell": STORE | {"discharge_efficiency": 0.9}}))
    assert "two chords" in said and "Storage cell: `discharge_efficiency` counts here" in said
    assert "ignored `must_run`" in said


@pytest.mark.parametrize(
    ("file", "said"),
    [
        (egret({"aux_fuel_capable": True}), "Generator Alder: dual fuel (`aux_fuel_capable`)"),
        (egret({"startup_curve": [3]}), "`startup_curve`"),
        (egret(fuel_supply={"pipe": {}}), "Fuel supply pipe: a limit on fuel"),
        (egret(zone={"north": {"regulation_up_requirement": 5}}), "Zone north: the stack of nested and offline"),
        (egret(storage={"cell": STORE | {"ramp_up_input_60min": 5}}), "`ramp_up_input_60min`"),
        (egret(**PAIR, branch={"one": BRANCH | {"planned_outage": series(0, 1)}}), "time in `planned_outage`"),
        (egret({"min_up_time": -1}), "Generator Alder: `min_up_time` must be at least 0"),
        (egret({"p_max": series(1, 2, 3)}), "`p_max` must have a list of 2 `values`"),
    ],
)
def test_refusals_use_the_files_names(file, said):
    assert said in refusal(file)
