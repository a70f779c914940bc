"""Stores, reserves, constraints and networks."""

import pytest

from tests.tables.problems import RTS
from tests.tables.reading import DEMAND, UNITS, problem, read, refusal, warnings, workbook

PLACED = "name,bus,min_mw,max_mw,cost_linear\ncoal,N,0,900,20\n"
LINES = "name,from,to,x,limit\nNS,N,S,0.1,50\nSN,S,N,0.2,60\n"


@pytest.fixture(scope="module")
def rts():
    return read({"contingencies": "all"}, **RTS)


def test_generators_become_units_renewables_and_stores(rts):
    given = rts.job.problem.as_given()
    assert [(each["name"], each["bus"]) for each in given["units"]] == [("1_CC_1", "1"), ("3_SYNC_COND_1", "3")]
    assert [(each["bus"], each["max_mw"]) for each in given["renewables"]] == [("3", [0, 25])]
    lake, cell = rts.job.problem.storage
    assert (lake.bus, lake.discharge_mw, lake.charge_mw, lake.capacity_mwh, lake.inflow_mw) == (
        "2",
        50,
        0,
        1000,
        [12, 14],
    )
    assert (cell.charge_mw, cell.capacity_mwh, cell.initial_mwh, cell.charge_efficiency) == (40, 150, 75, 0.9)


def test_branches_take_their_ratings_and_tap_ratios(rts):
    given = rts.job.problem
    assert [(line.reactance, line.limit_mw, line.emergency_limit_mw) for line in given.lines[:2]] == [
        *[(0.014, 175, 200), (0.082, 400, 600)]
    ]
    assert (given.links[0].max_mw, given.contingencies) == (100, "all")


def test_an_areas_demand_is_split_by_the_loads_of_its_buses(rts):
    buses = rts.job.problem.buses
    assert [bus.demand_mw for bus in buses] == [[25, 50], [75, 150], [40, 60], 0]
    assert (buses[0].latitude, buses[0].tags) == (33.4, {"name": "Ash", "area": "1", "zone": "11"})


def test_a_reserve_product_is_read_and_what_limits_it_is_not_dropped_quietly(rts):
    assert rts.job.problem.reserves[0].as_given() == {
        **{"name": "Reg_Down", "requirement_mw": 12, "direction": "down", "response_minutes": 5}
    }
    assert any('"Eligible Regions", which may matter' in text for text in rts.warnings[:3])


def test_a_total_is_shared_by_the_loads_of_the_buses():
    found = problem(**RTS | {"demand": "Hour,Load\n1,100\n2,200\n", "renewables": None})
    assert (found.demand_mw, [bus.demand_share for bus in found.buses]) == ([100, 200], [30, 90, 50, 0])


@pytest.mark.parametrize("header", ["N,S", "Load N,Load S", "bus N (MW),bus S (MW)", "N demand_mw,S demand_mw"])
def test_a_column_of_demand_goes_to_the_bus_of_its_name(header):
    found = problem(
        units=PLACED, buses="name\nN\nS\n", lines=LINES, demand=f"Hour,{header},Total\n1,9,-2,7\n2,8,4,12\n"
    )
    assert (found.demand_mw, [bus.demand_mw for bus in found.buses]) == (None, [[9, 8], [-2, 4]])


def test_a_numbered_bus_may_be_referred_to_by_name():
    found = problem(units=PLACED, buses="Bus ID,Bus Name,Pd\n1,N,5\n2,S,9\n", lines=LINES)
    assert (found.units[0].bus, found.lines[0].to_bus) == ("1", "2")


def test_without_buses_a_bus_is_ignored():
    assert problem(units=PLACED).units[0].bus is None
    assert 'ignored "bus"' in warnings(units=PLACED)


def test_matpower_branches_have_no_limit_at_0_and_may_be_out_of_service():
    lines = "fbus,tbus,r,x,rateA,rateB,rateC,ratio,angle,status\n1,2,0,0.1,0,0,0,0,0,1\n1,2,0,0.2,90,0,0,0,0,0\n"
    found = problem(units=PLACED.replace(",N,", ",1,"), buses="bus_i,Pd\n1,5\n2,9\n", lines=lines)
    assert [line.as_given() for line in found.lines] == [
        {"name": "L1", "from_bus": "1", "to_bus": "2", "reactance": 0.1}
    ]


@pytest.mark.parametrize(
    "table",
    [
        "name,discharge_mw,capacity_mwh,charge_efficiency,discharge_efficiency,initial_mwh\nb,50,200,0.9,0.9,100",
        "Battery,Power (MW),Energy (MWh),Round-trip efficiency (%),Initial SOC (%)\nb,50,200,81,50",
        "Name,Capacity (kW),Duration (h),RTE,Initial SOC\nb,50000,4,81,0.5",
        "name,p_nom,max_hours,efficiency_store,efficiency_dispatch,state_of_charge_initial\nb,50,4,0.9,0.9,100",
    ],
)
def test_a_store_is_read_in_its_usual_terms(table):
    assert problem(storage=table).storage[0].as_given() == {
        **{"name": "b", "discharge_mw": 50, "capacity_mwh": 200, "initial_mwh": 100},
        **{"charge_efficiency": 0.9, "discharge_efficiency": 0.9},
    }


def test_providers_and_weights_may_stand_in_a_cell():
    found = problem(
        reserves="name,requirement_mw,providers\nfast,10,coal; gas\n",
        constraints="name,output,on,max,window_hours\nco2,coal: 0.9; gas: 0.4,gas,500,3\n",
    )
    assert found.reserves[0].providers == ["coal", "gas"]
    assert (found.constraints[0].output, found.constraints[0].on) == ({"coal": 0.9, "gas": 0.4}, {"gas": 1})


def test_any_series_may_be_a_column():
    found = problem(
        storage="name,discharge_mw,capacity_mwh\nlake,50,900\n",
        bids="name,max_mw\nsale,30\n",
        reserves="name\nfast\n",
        profiles="lake,lake min level (%),sale price (ct/kWh),fast,coal cost_adder\n" + "7,10,4,3,-1\n" * 3,
    )
    assert (found.storage[0].inflow_mw, found.storage[0].min_mwh, found.bids[0].price) == ([7] * 3, [90] * 3, [40] * 3)
    assert (found.reserves[0].requirement_mw, found.units[0].cost_adder) == ([3] * 3, [-1] * 3)


@pytest.mark.parametrize(
    ("fields", "files"),
    [
        ({"contingencies": "SN"}, {}),
        ({}, {"contingencies": "SN\n"}),
        ({}, {"contingencies": "Line,Reason\nSN,storm\n"}),
        ({}, {"lines": "name,from,to,x,contingency\nNS,N,S,0.1,no\nSN,S,N,0.2,yes\n"}),
    ],
)
def test_contingencies_are_a_setting_a_table_or_a_column(fields, files):
    given = {"units": PLACED, "buses": "name,demand_share\nN,1\nS,1\n", "lines": LINES} | files
    assert problem(fields, **given).contingencies == ["SN"]


def test_a_sheet_named_reserves_holds_periods_or_products():
    assert problem(file=workbook(units=UNITS, demand=DEMAND, Reserves="Hour,MW\n1,5\n2,6\n3,7")).reserve_mw == [5, 6, 7]
    assert problem(file=workbook(units=UNITS, demand=DEMAND, Reserves="Product,MW\nfast,5")).reserves[0].name == "fast"


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"lines": LINES.replace("SN,S,N", "SN,S,W")}, "lines.csv, row 3, column C (to): "),
        ({"lines": "name,from,to,Z\nNS,N,S,1\n"}, '--column "HEADER=reactance"'),
        ({"lines": "name,from,to,x,shift\nNS,N,S,1,30\n"}, "phase shift is not modelled"),
        ({"demand": "Hour,N,W\n1,5,5\n2,6,7\n"}, "column C (W): there is no bus or area"),
        ({"units": UNITS}, "bus is required"),
        ({"storage": "name,bus,Capacity,Energy\nb,N,5,9\n"}, "may be power or energy"),
        ({"storage": "name,bus,Power\nb,N,5\n"}, "storage.csv, row 2, column A (name): "),
        ({"reserves": "Hour,MW\n1,5\n2,6\n3,7\n"}, "a row for each period"),
        ({"providers": "reserve,name\nfast,coal\n"}, 'there is no reserve "fast"'),
        ({"constraints": "name,output,max\nco2,coal: much,5\n"}, "is not a new name and its weight"),
        ({"series": "table,name,key,0,1,2\nlines,NS,reactance,1,2,3\n"}, 'the series of lines are "limit_mw"'),
        ({"series": "table,name,key,0,1,2\nlines,NS,limit_mw,1,-2,3\n"}, "series.csv, row 2, column E"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_fault_is_traced_to_its_table(files, cause):
    assert cause in refusal(**{"units": PLACED, "buses": "name,demand_share\nN,1\nS,1\n", "lines": LINES} | files)


def test_tables_replace_only_their_parts_of_an_earlier_problem(rts):
    base = rts.job.problem.as_given()
    sun = "Time,3_PV_1\n2020-01-02 00:00,7\n2020-01-02 01:00,8\n"
    changed = problem(base=base, demand=RTS["demand"].replace(",1,1,", ",1,2,").replace("100", "40"), renewables=sun)
    base["start_time"], base["renewables"][0]["max_mw"] = "2020-01-02T00:00:00", [7, 8]
    base["buses"][0]["demand_mw"], base["buses"][1]["demand_mw"] = [10, 50], [30, 150]
    assert changed.as_given() == base


def test_a_new_units_table_changes_an_earlier_store_and_keeps_its_energy(rts):
    changed = problem(base=rts.job.problem.as_given(), units=RTS["units"].replace(",40,81", ",30,81"))
    assert (changed.storage[1].charge_mw, changed.storage[1].capacity_mwh) == (30, 150)
    assert changed.renewables == rts.job.problem.renewables


def test_a_list_and_a_field_replace_those_of_an_earlier_problem():
    base = problem({"reserve_mw": "5", "period_minutes": "30"}, storage="name,MW,MWh\na,1,2\n").as_given()
    changed = problem({"reserve_fraction": "0.1"}, base=base, storage="name,MW,MWh\nb,3,4\n").as_given()
    del base["reserve_mw"]
    assert changed == base | {"reserve_fraction": 0.1, "storage": [{"name": "b", "discharge_mw": 3, "capacity_mwh": 4}]}


def test_bus_numbers_may_be_written_with_a_point(rts):
    changed = {
        "lines": RTS["lines"].replace("A1,1,2", "A1,1.0,2.0"),
        "demand": RTS["demand"].replace("d,1,2", "d,1.0,2.0"),
    }
    assert problem({"contingencies": "all"}, **RTS | changed) == rts.job.problem


def test_a_network_past_the_limits_is_refused_before_demand_is_spread():
    buses = "name,area,Pd\n" + "".join(f"b{number},A,1\n" for number in range(300))
    assert "bus-periods; the limit is" in refusal(buses=buses, demand="A\n" + "100\n" * 8000)
