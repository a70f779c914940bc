import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridcommit.app.intake.errors import InputError
from gridcommit.app.intake.limits import Limits
from gridcommit.app.intake.submission import read_json
from tests.harness.jobs import small

GENERATOR = {
    "must_run": 0,
    "power_output_minimum": 10,
    "power_output_maximum": 50,
    "ramp_up_limit": 5,
    "ramp_down_limit": 30,
    "ramp_startup_limit": 20,
    "ramp_shutdown_limit": 25,
    "time_up_minimum": 2,
    "time_down_minimum": 3,
    "power_output_t0": 0,
    "unit_on_t0": 0,
    "time_up_t0": 0,
    "time_down_t0": 4,
    "startup": [{"lag": 3, "cost": 100}],
    "piecewise_production": [{"mw": 10, "cost": 200}, {"mw": 50, "cost": 1200}],
}


def pglib(**generator):
    return {
        "time_periods": 2,
        "demand": [10, 15],
        "reserves": [0, 0],
        "thermal_generators": {"g": GENERATOR | generator},
    }


def with_gas(**keys):
    body = small()
    body["problem"]["units"][1] |= keys
    return body


def read(body, **limits):
    return read_json(json.dumps(body).encode(), Limits(**limits))


def faults(body, **limits):
    with pytest.raises(InputError) as refusal:
        read(body, **limits)
    return refusal.value.errors


@pytest.mark.parametrize(
    ("keys", "pointer", "detail"),
    [
        ({"min_mw": 120}, "min_mw", "min_mw 120 is above max_mw 100."),
        ({"min_mw": None}, "min_mw", "min_mw is required."),
        ({"max_mw": -1}, "max_mw", "max_mw must be at least 0, but is -1."),
        ({"max_mw": 1e300}, "max_mw", "max_mw must be at most 10,000,000, but is 1e+300."),
        ({"max_mw": "100"}, "max_mw", 'max_mw must be a number, but is "100".'),
        ({"max_mw": True}, "max_mw", "max_mw must be a number, but is true."),
        ({"cost_linear": math.nan}, "cost_linear", "cost_linear must be a finite number, but is NaN."),
        ({"must_run": 1}, "must_run", "must_run must be true or false, but is 1."),
        ({"fuel": "a\0b"}, "fuel", "fuel must not contain a NUL character."),
        ({"fuel": "\ud800"}, "fuel", 'fuel must be valid Unicode, but is "\\ud800".'),
        ({"available_mw": [1, -2, 3]}, "available_mw/1", "available_mw[1] must be at least 0, but is -2."),
        ({"available_mw": [1]}, "available_mw", "available_mw has 1 values, but demand_mw has 3."),
        ({"cost_linar": 1}, "cost_linar", "unknown key 'cost_linar'. Did you mean 'cost_linear'?"),
        ({"Min_Up": 1}, "Min_Up", "unknown key 'Min_Up'. Did you mean 'min_up_hours'?"),
        ({"gap": 1}, "gap", "unknown key 'gap'. It belongs in 'options'."),
    ],
)
def test_a_fault_names_the_unit_the_key_and_the_reason(keys, pointer, detail):
    [fault] = faults(with_gas(**keys))
    assert (fault.pointer, fault.detail) == (f"/problem/units/1/{pointer}", f"Unit 'gas': {detail}")


def test_faults_in_several_units_come_together_up_to_a_page():
    units = [{"name": f"u{n}", "min_mw": -1, "max_mw": 1} for n in range(100)]
    pointers = [fault.pointer for fault in faults({"demand_mw": [1], "units": units})]
    assert pointers == [f"/problem/units/{n}/min_mw" for n in range(20)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_json_reads_alike_in_every_unicode_encoding(encoding):
    text = json.dumps(with_gas(name="発電所 Süd ⚡"), ensure_ascii=False, indent=1).replace("\n", "\r\n")
    assert read_json(text.encode(encoding), Limits()).job.problem.units[1].name == "発電所 Süd ⚡"


def test_a_legacy_code_page_is_refused_and_not_guessed():
    with pytest.raises(InputError, match="Save the JSON as UTF-8"):
        read_json(json.dumps(with_gas(name="Süd"), ensure_ascii=False).encode("cp1252"), Limits())


def test_a_repeated_key_is_refused_where_it_is():
    with pytest.raises(InputError, match="Unit 'gas': the key 'min_mw' is repeated"):
        read_json(json.dumps(small()).replace('"min_mw": 20', '"min_mw": 20, "min_mw": 2').encode(), Limits())


def test_null_means_absent_and_a_bare_problem_is_a_job():
    assert read(with_gas(initial_mw=None) | {"options": None}).job.problem == read(small()["problem"]).job.problem


def test_pglib_ramps_also_cap_the_start_up_and_shut_down_limits():
    [unit] = read(pglib()).job.problem.units
    assert (unit.startup_limit_mw, unit.shutdown_limit_mw, unit.initial_hours) == (15, 25, -4)


def test_a_pglib_fault_is_named_in_the_files_own_keys():
    [fault] = faults(pglib(ramp_up_limit="fast"))
    assert (fault.pointer, fault.detail[:23]) == ("/thermal_generators/g/ramp_up_limit", "Unit 'g': ramp_up_limit")
    assert "time_periods is 5" in faults(pglib() | {"time_periods": 5})[0].detail


def test_a_key_that_pglib_lacks_is_ignored_with_a_warning():
    assert "'shutdown_cost'" in read(pglib(shutdown_cost=9)).warnings[0]


@pytest.mark.parametrize(
    ("limit", "size"), [("max_units", 2), ("max_periods", 3), ("max_unit_periods", 6), ("max_time_limit_seconds", 10)]
)
def test_a_job_may_reach_each_limit_but_not_pass_it(limit, size):
    body = small(options={"time_limit_seconds": 10})
    assert read(body, **{limit: size}).job.name == "small"
    assert f"the limit is {size - 1}." in faults(body, **{limit: size - 1})[0].detail


def test_the_default_time_limit_gives_way_to_a_lower_cap():
    assert read(small(), max_time_limit_seconds=5).job.options.time_limit_seconds == 5


def places(node):
    for key in node if isinstance(node, dict) else range(len(node)) if isinstance(node, list) else ():
        yield node, key
        yield from places(node[key])


TEXTS = st.text(st.characters(), max_size=3) | st.sampled_from(["units", "problem", "name", "tags", "\ud800", "\0"])
VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | TEXTS,
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(TEXTS, inner, max_size=2),
    max_leaves=4,
)


@settings(max_examples=300, derandomize=True, deadline=None, database=None)
@given(st.data(), st.sampled_from([small(options={"seed": 1}, tags={"a": "b"}), small()["problem"], pglib()]), VALUES)
def test_any_damage_gives_a_job_or_a_short_refusal(data, body, value):
    body = json.loads(json.dumps(body))
    holder, key = data.draw(st.sampled_from(list(places(body))))
    holder[data.draw(TEXTS) if isinstance(holder, dict) and data.draw(st.booleans()) else key] = value
    try:
        assert read(body).job.model_dump_json()
    except InputError as refusal:
        assert refusal.errors
        assert all(0 < len(fault.detail.encode()) < 600 for fault in refusal.errors)
