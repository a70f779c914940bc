import json
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridcommit.app.intake.errors import InputError
from gridcommit.schema.problem import Problem
from tests.api.test_intake import TEXTS, VALUES, places
from tests.grid.random_grids import random_grid
from tests.intake.jobs import faults, grid, grid_with, line, read


@pytest.mark.parametrize(
    ("key", "keys", "pointer", "detail"),
    [
        ("units", {"bus": "z"}, "bus", "Unit 'coal': there is no bus named 'z'."),
        ("units", {"bus": "A "}, "bus", "Unit 'coal': there is no bus named 'A '; the nearest is 'a'."),
        ("units", {"cost_adder": [1]}, "cost_adder", "Unit 'coal': cost_adder has 1 values, but the first bus's"),
        ("bids", {"bus": None}, "bus", "Bid 'export': bus is required, since the problem has buses."),
        ("bids", {"name": "coal"}, "name", "Bid 'coal': the name 'coal' is used twice."),
        ("bids", {"min_mw": [0, 6, 0]}, "min_mw", "Bid 'export': min_mw 6 is above max_mw 5 in period 1."),
        ("bids", {"price": [1, "x", 2]}, "price/1", "Bid 'export': price[1] must be a number, but is \"x\"."),
        ("storage", {"capacity_mwh": None}, "capacity_mwh", "Store 'lake': capacity_mwh is required."),
        (
            "storage",
            {"charge_efficiency": 90},
            "charge_efficiency",
            "Store 'lake': charge_efficiency must be at most 1",
        ),
        ("storage", {"inflow_mw": -1}, "inflow_mw", "Store 'lake': inflow_mw must be at least 0, but is -1."),
        ("storage", {"min_mwh": 21}, "min_mwh", "Store 'lake': min_mwh 21 is above capacity_mwh 20 in period 0."),
        ("storage", {"capacity_mw": 1}, "capacity_mw", "Store 'lake': unknown key 'capacity_mw'. Did you mean 'capa"),
        ("buses", {"demand_share": 1}, "demand_share", "Bus 'a': demand_share is given, but the problem has no dem"),
        ("buses", {"latitude": 91}, "latitude", "Bus 'a': latitude must be at most 90, but is 91."),
        ("lines", {"to_bus": "z"}, "to_bus", "Line 'ab': to_bus: there is no bus named 'z'."),
        ("lines", {"to_bus": "a"}, "to_bus", "Line 'ab': from_bus and to_bus are both 'a'."),
        ("lines", {"reactance": 0}, "reactance", "Line 'ab': reactance is never 0"),
        ("lines", {"max_mw": 5}, "max_mw", "Line 'ab': unknown key 'max_mw'. It is a key of 'units'. The keys here"),
        ("links", {"name": "ab"}, "name", "Link 'ab': the name 'ab' is used twice."),
        ("links", {"efficiency": 0.9, "min_mw": -1}, "min_mw", "Link 'cable': min_mw is negative, but a link with a"),
        ("reserves", {"direction": "both"}, "direction", "Reserve 'fast': direction must be 'up' or 'down'"),
        ("reserves", {"providers": ["cole"]}, "providers/0", "Reserve 'fast': providers[0]: there is no plant named"),
        ("reserves", {"providers": ["coal"] * 2}, "providers/1", "Reserve 'fast': providers[1]: the name 'coal' is us"),
        ("reserves", {"providers": [3]}, "providers/0", "Reserve 'fast': providers[0] must be an object, but is 3."),
        ("reserves", {"providers": [{"name": "coal", "prize": 1}]}, "providers/0/prize", "Reserve 'fast': unknown k"),
        ("constraints", {"max": None}, "", "Constraint 'cap': give min, max or both."),
        ("constraints", {"on": {"wind": 1}}, "on/wind", "Constraint 'cap': there is no unit named 'wind'."),
        ("constraints", {"flow": {"list": "x"}}, "flow/list", "Constraint 'cap': flow.list must be a number"),
        ("constraints", {"window_hours": 1.5}, "window_hours", "Constraint 'cap': window_hours 1.5 is not a whole"),
        ("constraints", {"window_hours": 2, "max": [1] * 3}, "max", "Constraint 'cap': max has 3 values, but there ar"),
    ],
)
def test_a_fault_names_the_part_the_key_and_the_reason(key, keys, pointer, detail):
    [fault] = faults(grid_with(key, **keys))
    assert (fault.pointer, fault.detail[: len(detail)]) == (f"/problem/{key}/0/{pointer}".rstrip("/"), detail)


@pytest.mark.parametrize(
    ("keys", "detail"),
    [
        ({"contingencies": ["cable"]}, "contingencies[0]: there is no line named 'cable'."),
        ({"contingencies": "ab"}, 'contingencies must be a list of lines, or "all".'),
        ({"contingencies": True}, 'contingencies must be a list of lines, or "all".'),
        ({"demand_mw": [1, 2, 3]}, "Bus 'b': demand_mw is given, but the problem has one too."),
        ({"buses": [{"name": "a", "demand_mw": 5}]}, "demand_mw is required: the problem's, or a list at some bus."),
        ({"buses": [{"name": "a"}], "demand_mw": [1]}, "buses: no bus has a demand_share above 0."),
        ({"buses": None, "demand_mw": [1]}, "Unit 'coal': bus is 'a', but the problem has no buses."),
    ],
)
def test_a_fault_between_lists_is_named(keys, detail):
    assert [fault.detail for fault in faults(grid(**keys))] == [detail]


def test_faults_in_several_lines_come_together():
    found = faults(grid(lines=[line("ab", 0), line("bc"), line("ca", limit_mw=-1)]))
    assert [fault.pointer for fault in found] == ["/problem/lines/0/reactance", "/problem/lines/2/limit_mw"]


def test_a_grid_may_lack_units_and_the_job_around_it():
    assert read(grid(units=None, reserves=None, constraints=None)).job.problem.units == []


def test_every_random_grid_is_accepted_and_reads_back_equal():
    with warnings.catch_warnings(action="error"):
        for seed in range(60):
            problem = read(random_grid(seed)).job.problem
            assert Problem.model_validate(problem.as_given()).model_dump() == problem.model_dump()


@settings(max_examples=200, derandomize=True, deadline=None, database=None)
@given(st.data(), VALUES)
def test_any_damage_gives_a_job_or_a_short_refusal(data, value):
    body = grid(lines=[line("ab"), line("bc"), line("ca", -0.03)])
    holder, key = data.draw(st.sampled_from(list(places(body))))
    holder[data.draw(TEXTS) if isinstance(holder, dict) and data.draw(st.booleans()) else key] = value
    try:
        assert json.dumps(read(body).job.as_given(), allow_nan=False)
    except InputError as refusal:
        assert refusal.errors and all(0 < len(fault.detail.encode()) < 600 for fault in refusal.errors)
