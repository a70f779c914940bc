import re
from pathlib import Path

import pytest

from gridcommit.app.tables.columns.vocabulary import meaning
from tests.tables.reading import problem, refusal, unit, warnings

NAMES = {
    "min_mw": "Pmin|P_min (MW)|PMin MW|Min stable level|Minimum output|MSG|Eco Min|Min gen|MinCap|LSL|MW min|p_min_pu",
    "max_mw": "Pmax|P max [MW]|Max Capacity|Maximum power|EcoMax|HSL|PGmax|max_output|Pmax,i|PmaxMW|pmaxmw",
    "cost_linear": "Marginal cost|SRMC|Variable cost ($/MWh)|marginal_cost|Incremental cost|cost_usd_per_mwh",
    "cost_constant": "No-load cost|NoLoad|Fixed cost ($/h)|stand_by_cost|Cost ($/h)|a (constant)",
    "start_cost": "Startup cost|Start-up cost ($)|start_up_cost|SUC|Start Cost|startup_costs",
    "hot_start_cost": "Hot start ($)|HSC|hcost|Start cost (hot)|hot_startup_cost",
    "cold_start_hours": "Cold start (h)|cold_hrs|Tcold|CSH|Cold start time|cshour",
    "min_up_hours": "MUT|Min Up Time Hr|MinUpTime|UT|T_on|min_up|Minimum run time (h)|Tup min|Min on (hrs)",
    "min_down_hours": "MDT|Min Down Time Hr|DT|Toff|Minimum downtime|min_dn|Min off time",
    "ramp_up_mw_per_hour": "RU|Ramp up (MW/h)|ramp_limit_up|RampUp|Max Ramp Up|ramp_up_mw_per_min",
    "startup_limit_mw": "Startup ramp|SU (MW)|ramp_limit_start_up|Start-up limit|ramp_startup_limit",
    "shutdown_cost": "Shut-down cost|Stop cost|shutdown|Non Fuel Shutdown Cost $",
    "initial_mw": "P0|Initial output (MW)|power_output_t0|p_init|Initial power",
    "fuel_price": "Fuel Price $/MMBTU|Fuel cost ($/GJ)|fuel_price",
    "vom": "VOM|Variable O&M ($/MWh)|VO&M Charge|Var OM cost",
}


@pytest.mark.parametrize("key", NAMES)
def test_the_fields_usual_names_are_known(key):
    titles = NAMES[key].split("|")
    assert {title: meaning(title) and meaning(title).key for title in titles} == dict.fromkeys(titles, key)


@pytest.mark.parametrize(
    "title", ["Qmax", "QMin MVAR", "Bus kV", "Start date", "Max up time", "CO2 cost", "Lead time", "FOR"]
)
def test_a_column_about_something_else_is_not_taken_for_a_key(title):
    assert meaning(title) is None


@pytest.mark.parametrize(
    ("header", "cell", "expected"),
    [
        ("Ramp up (MW/min)", "2.5", {"ramp_up_mw_per_hour": 150}),
        ("ramp_up_mw_per_minute", "2", {"ramp_up_mw_per_hour": 120}),
        ("Ramp down [MW/15 min]", "20", {"ramp_down_mw_per_hour": 80}),
        ("Ramp rate (%/min)", "1", {"ramp_up_mw_per_hour": 240, "ramp_down_mw_per_hour": 240}),
        ("Ramp up/down (MW/h)", "60", {"ramp_up_mw_per_hour": 60, "ramp_down_mw_per_hour": 60}),
        ("Min up/down (h)", "4", {"min_up_hours": 4, "min_down_hours": 4}),
        ("Ramp up MW/min", "1", {"ramp_up_mw_per_hour": 60}),
        ("Ramp up", "inf", {}),
        ("Min up (min)", "90", {"min_up_hours": 1.5}),
        ("min_down_minutes", "30", {"min_down_hours": 0.5}),
        ("Min up (days)", "2", {"min_up_hours": 48}),
        ("Min up", "1:30", {"min_up_hours": 1.5}),
        ("Min up (h)", "45 min", {"min_up_hours": 0.75}),
        ("Start cost (k€)", "4.5", {"hot_start_cost": 4500}),
        ("Start cost ($000)", "4.5", {"hot_start_cost": 4500}),
        ("Start cost ($/MW)", "50", {"hot_start_cost": 20_000}),
        ("Start cost ($/start)", '"$4,500.00"', {"hot_start_cost": 4500}),
        ("Available (kW)", "350000", {"available_mw": 350}),
        ("Availability", "90%", {"available_mw": 360}),
        ("Available", "no", {"available_mw": 0}),
        ("Must run", "Yes", {"must_run": True}),
        ("Fixed status", "off", {"fixed_status": [False] * 3}),
        ("Fuel,tag:Owner", "Gas,North Ltd", {"fuel": "Gas", "tags": {"Owner": "North Ltd"}}),
        ("Status", "-5", {"initial_hours": -5}),
        ("Status", "ON", {"initial_hours": 8760}),
        ("Initial status,Initial hours", "0,6", {"initial_hours": -6}),
        ("Status,Hours in state,P0", "on,6,150", {"initial_hours": 6, "initial_mw": 150}),
        ("Hours on,Hours off", "0,7", {"initial_hours": -7}),
        ("Outage start,Outage end", "2,2", {"available_mw": [400, 0, 400]}),
    ],
)
def test_a_column_is_converted_to_the_contracts_key_and_unit(header, cell, expected):
    assert unit(f"cost_linear,{header}", f"20,{cell}") == {"cost_linear": 20} | expected


@pytest.mark.parametrize(
    "table",
    [
        "Unit,Pmin (GW),Pmax (GW),Cost (ct/kWh)\nu,0.1,0.4,2\n",
        "Unit,Pmin,Pmax,Cost\n,kW,kW,$/kWh\nu,100000,400000,0.02\n",
        "Unit,Min stable (%),Capacity,SRMC\nu,25,400,20\n",
        "Unit,Min stable %,Capacity GW,SRMC $/kWh\nu,25,0.4,0.02\n",
        ",Capacity (kW),,Cost\nUnit,Min,Max,Linear\nu,100000,400000,20\n",
        "Unit,Output (GW),,Marginal cost\n,Min,Max,\nu,0.1,0.4,20\n",
        "Unit,Pmin/kW,Pmax/kW,Cost per kWh\nu,100000,400000,0.02\n",
        "Unit,Pmin,Pmax,Cost/MWh\nu,100,400,20\n",
        "All outputs in GW\n\nUnit,Pmin,Pmax,SRMC\nu,0.1,0.4,20\n",
        "Unit,Pmin,Pmax,SRMC\nCoal units\nu,100,400,20\nSubtotal,100,400,\n",
    ],
)
def test_units_of_measure_are_found_wherever_they_stand(table):
    (found,) = problem(units=table).units
    assert (found.name, found.min_mw, found.max_mw, found.cost_linear) == ("u", 100, 400, 20)


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("Min up (MW)", "4", "is not hours"),
        ("Ramp up (MW/fortnight)", "4", "is not known"),
        ("SU", "120", "a cost in some papers and a limit in others"),
        ("Must run", "maybe", "neither yes nor no"),
        ("Pmax", "300", "both give max_mw"),
        ("Hours on,Hours off", "3,7", "both on for 3 h and off for 7 h"),
        ("Available (%)", "0.9", "no value is above 1"),
    ],
)
def test_a_column_that_cannot_be_trusted_is_refused(header, cell, cause):
    assert cause in refusal(units=f"name,min_mw,max_mw,cost_linear,{header}\nu,100,400,20,{cell}\n")


def test_a_rule_of_the_contract_is_traced_to_its_cell():
    table = "Fleet\n\nUnit,Pmax,Pmin,SRMC\na,400,100,20\nb,50,60,30\n"
    assert refusal(units=table).startswith("units.csv, row 5, column C (Pmin): Unit 'b': min_mw 60 is above max_mw 50")


def test_one_refusal_lists_the_faults_of_several_rows():
    faults = refusal(units="Unit,Pmin,Pmax,SRMC\na,x,400,20\nb,10,,20\nc,10,50,#N/A\n").splitlines()
    assert [fault.partition(":")[0] for fault in faults] == [
        "units.csv, row 2, column B (Pmin)",
        "units.csv, row 3, column C (Pmax)",
        "units.csv, row 4, column D (SRMC)",
    ]


def test_a_repeated_name_is_traced_to_its_row():
    assert "row 3, column A (Unit)" in refusal(units="Unit,Pmin,Pmax,SRMC\na,1,400,20\na,1,400,20\n")


def test_what_was_left_out_or_assumed_is_told():
    told = warnings(units="Pmin,Pmax,SRMC,Owner,min_up_huors,MDT,Ramp\n1,400,20,Acme,3,,50\n1,400,20,Acme,3,2,50\n")
    for part in ("named U1 to U2", '"Owner"', "Did you mean min_up_hours", "starts are free", "MW per hour"):
        assert part in told
    assert 'no value in column "MDT", so min_down_hours is one period ("U1")' in told


def test_units_called_peak_or_owned_by_total_are_no_summary_rows():
    found = problem(units="Unit,Pmin,Pmax,SRMC,Owner\nBase,100,400,10,Acme\nPeak,10,100,80,Total\n")
    assert [each.name for each in found.units] == ["Base", "Peak"]


def test_every_header_in_the_manual_is_known():
    manual = (Path(__file__).parents[2] / "docs" / "tables" / "units.md").read_text()
    lines = manual.partition("| key | other headers |")[2].partition("\n\n")[0].splitlines()[2:]
    prose = r"\. [A-Z].*|, as signed hours or as on and off| for both|, for every period|a column `|` for each tag"
    titles = [
        title for line in lines for title in re.split("[,;] | with ", re.sub(prose, "", line.split("|")[2].strip()))
    ]
    assert len(titles) > 50
    assert [title for title in titles if not meaning(title)] == []


def test_a_count_makes_that_many_units():
    found = problem(units="Type name,No. of units,Pmin,Pmax,SRMC\nGT,2,10,200,50\nST,1,10,100,30\n")
    assert [each.name for each in found.units] == ["GT-1", "GT-2", "ST"]
    assert "the limit is 10,000" in refusal(units="Unit,Count,Pmin,Pmax,SRMC\nGT,1e9,10,200,50\n")


def test_pypsa_generators_count_in_periods_and_shares():
    table = (
        "name,bus,p_nom,p_min_pu,marginal_cost,committable,start_up_cost,min_up_time,up_time_before,down_time_before,"
        "ramp_limit_up,ramp_limit_start_up,carrier,efficiency\ncoal,b1,400,0.3,20,True,5000,8,0,6,0.1,0.5,coal,0.4\n"
    )
    assert problem({"period_minutes": "30"}, units=table).units[0].as_given() == {
        **{"name": "coal", "min_mw": 120, "max_mw": 400, "cost_linear": 20, "hot_start_cost": 5000, "fuel": "coal"},
        **{"min_up_hours": 4, "initial_hours": -3, "ramp_up_mw_per_hour": 80, "startup_limit_mw": 200},
    }


def test_matpower_status_means_in_service():
    table = (
        "bus,Pg,Qg,Qmax,Qmin,Vg,mBase,status,Pmax,Pmin,ramp_30,startup,shutdown,n,c2,c1,c0\n"
        "1,72,27,300,-300,1.04,100,1,250,10,40,1500,0,3,0.11,5,150\n2,0,0,300,-300,1,100,0,300,10,0,2000,0,3,0.085,1.2,600\n"
    )
    first, second = problem(units=table).units
    assert (first.cost_quadratic, first.cost_constant, first.hot_start_cost) == (0.11, 150, 1500)
    assert (first.ramp_up_mw_per_hour, first.available_mw, first.initial_hours) == (80, None, None)
    assert (second.ramp_up_mw_per_hour, second.available_mw) == (None, 0)


def test_rts_gmlc_heat_rates_become_a_curve_and_start_tiers():
    table = (
        "GEN UID,Bus ID,Gen ID,Unit Type,Fuel,MW Inj,PMax MW,PMin MW,Min Down Time Hr,Min Up Time Hr,Ramp Rate MW/Min,"
        "Start Time Cold Hr,Start Time Warm Hr,Start Time Hot Hr,Start Heat Cold MBTU,Start Heat Warm MBTU,"
        "Start Heat Hot MBTU,Non Fuel Start Cost $,Fuel Price $/MMBTU,Output_pct_0,Output_pct_1,Output_pct_2,"
        "HR_avg_0,HR_incr_1,HR_incr_2,VOM\n"
        "1_STEAM_1,1,1,STEAM,Coal,76,100,40,4,8,2,12,10,4,500,400,300,50,2,0.4,1,NA,12000,9000,NA,1\n"
        "2_WIND_1,2,1,WIND,Wind,0,150,0,0,0,150,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0\n"
    )
    found = problem(units=table, renewables="Period,2_WIND_1\n1,10\n2,20\n3,30\n")
    [steam], [wind] = found.units, found.renewables
    assert [(point.mw, point.cost) for point in steam.cost_curve] == [(40, 1000), (100, 2140)]
    assert [(tier.after_hours, tier.cost) for tier in steam.startup_costs] == [(0, 650), (10, 850), (12, 1050)]
    assert (steam.name, steam.fuel, steam.ramp_down_mw_per_hour) == ("1_STEAM_1", "Coal", 120)
    assert wind.max_mw == [10, 20, 30]
