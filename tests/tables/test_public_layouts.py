"""Small files with made-up figures, each laid out as a public file is, and others of the same kinds."""

import re
from pathlib import Path

import pytest

from tests.tables.reading import problem, read, refusal, unit, warnings


def sample(name):
    return (Path(__file__).parent / "misreads" / f"{name}.csv").read_text()


def units(name, fields=None, **files):
    return problem(fields, units=sample(f"{name}-units"), demand=sample("plain-demand"), **files)


def demand(name, fields=None):
    return problem(fields, units=sample("plain-units"), demand=sample(f"{name}-demand"))


def test_a_battery_is_refused_until_its_energy_is_given():
    assert re.search('"Cell": this is a store.*capacity_mwh', refusal(units=sample("storage-units")))
    found = read(units=sample("storage-units"), storage="name,capacity_mwh\nCell,280\n")
    given = found.job.problem
    assert [[plant.name for plant in each] for each in (given.units, given.renewables)] == [["Alder"], ["Weir"]]
    [cell] = given.storage
    assert (cell.discharge_mw, cell.charge_mw, cell.capacity_mwh) == (70, 70, 280)
    assert cell.charge_efficiency * cell.discharge_efficiency == pytest.approx(0.88)
    assert 'no profile for "Weir"' in found.warnings[0]


@pytest.mark.parametrize(
    "label", ["BESS", "Battery 4h", "Pumped hydro", "PHS", "HPHS", "Pumpspeicher", "Li-ion battery"]
)
def test_a_store_is_told_by_any_label_and_may_give_its_energy_in_its_row(label):
    table = f"Unit,Type,Pmin,Capacity (MW),SRMC,Capacity (MWh)\na,Coal,0,400,20,\nb,{label},0,50,2,200\n"
    [store] = problem(units=table).storage
    assert store.as_given() == {
        "name": "b",
        "discharge_mw": 50,
        "capacity_mwh": 200,
        "discharge_cost": 2,
        "fuel": label,
    }
    assert "this is a store" in refusal(units=table.replace(",200", ","))


def test_a_store_among_resources_keeps_its_existing_size():
    table = (
        "Resource,STOR,Existing_Cap_MW,Existing_Cap_MWh,Max_Cap_MW,Max_Cap_MWh,Var_OM_Cost_per_MWh,"
        "Var_OM_Cost_per_MWh_In,Min_Power,Eff_Up,Eff_Down\na,0,400,0,-1,-1,30,0,0.4,1,1\nb,1,50,200,-1,-1,2,3,0,0.9,0.8\n"
    )
    assert problem(units=table).storage[0].as_given() == {
        **{"name": "b", "discharge_mw": 50, "capacity_mwh": 200, "discharge_cost": 2, "charge_cost": 3},
        **{"charge_efficiency": 0.9, "discharge_efficiency": 0.8},
    }


def test_a_column_kind_overrules_a_label():
    table = "name,fuel,kind,Pmin,Pmax,SRMC\na,battery,unit,0,400,20\nb,gas,ignore,0,9,1\nc,,renewable,,9,\n"
    found = problem(units=table)
    assert [[plant.name for plant in each] for each in (found.units, found.renewables)] == [["a"], ["c"]]


def test_rows_without_labels_are_told_by_their_names():
    found = read(units="name,Pmin,Pmax,SRMC\nHydro Bay CT,0,400,60\nWindsor,0,9,0\nWindFarm2,0,9,0\nBESS 1,0,9,0\n")
    assert [plant.name for plant in found.job.problem.renewables] == ["WindFarm2"]
    assert {text.split('"')[1] for text in found.warnings[:2]} == {"WindFarm2", "BESS 1"}


def test_hydro_with_a_price_or_a_minimum_stays_a_unit_and_is_questioned():
    found = read(units="name,fuel,Pmin,Pmax,SRMC\na,Hydro,0,400,25\nb,WAT,10,90,0\n")
    assert len(found.job.problem.units) == 2
    assert 'no profile for "a", "b"' in found.warnings[0]


def test_all_wind_and_sun_without_a_profile_are_named():
    found = read(units=sample("windlabel-units"))
    assert [plant.name for plant in found.job.problem.renewables] == ["Moor", "Shoal", "Roofs", "Field"]
    assert 'no profile for "Moor", "Shoal", "Roofs", "Field"' in found.warnings[0]


def test_like_warnings_are_one_and_the_gravest_comes_first():
    told = read(
        units=sample("flood-units"), renewables=sample("flood-renewables"), demand=sample("plain-demand")
    ).warnings
    assert 'no profile for "Field"' in told[0]
    [shares] = [text for text in told if "share of capacity" in text]
    assert shares.endswith("and 101 more.")
    assert len(told) < 12


def test_every_file_for_one_table_is_read():
    found = units("tworenew", renewables=[sample("tworenew-wind"), sample("tworenew-pv")])
    assert [plant.available_mw for plant in found.units] == [None, [20, 35, 10, 5], [0, 15, 40, 30]]
    assert len(problem(units=[sample("plain-units"), "name,Pmin,Pmax,SRMC\nz,0,9,1\n"]).units) == 4
    assert "2 files for demand" in refusal(demand=[sample("plain-demand")] * 2)


def test_generators_that_are_not_committable_keep_their_minimum():
    alder, birch, cedar = units("pypsamustrun").units
    assert [(each.min_mw, each.must_run) for each in (alder, birch, cedar)] == [(0, False), (50, True), (10, True)]
    floors = sum(each.min_mw * each.cost_linear for each in (birch, cedar))
    assert sum(floors + (mw - 60) * alder.cost_linear for mw in (180, 240, 310, 220)) == 31_000


def test_a_committable_generator_is_on_before_the_start_unless_it_says():
    table = "name,p_nom,marginal_cost,committable,start_up_cost\na,400,20,True,90\nb,400,20,False,90\n"
    assert [(each.initial_hours, each.hot_start_cost) for each in problem(units=table).units] == [(1, 90), (1, 0)]


@pytest.mark.parametrize(
    ("name", "fields", "expected"),
    [
        ("fuelcost", {}, {"cost_linear": 21.25, "cost_constant": 375}),
        ("rampshare", {}, {"ramp_up_mw_per_hour": 90, "ramp_down_mw_per_hour": 90, "cost_linear": 32.7}),
        ("pownet", {}, {"hot_start_cost": 18_000, "cost_constant": 330, "cost_linear": 32.5}),
        ("pnommin", {}, {"min_mw": 0, "max_mw": 400}),
        ("startfuel", {}, {"hot_start_cost": 17_200}),
        ("coefnames", {}, {"name": "Alder", "cost_linear": 18, "cost_quadratic": 0.002, "cost_constant": 400}),
        (
            "bands",
            {},
            {"cost_curve": [{"mw": mw, "cost": cost} for mw, cost in ((80, 3040), (140, 4720), (200, 6544))]},
        ),
        (
            "genx",
            {"fuel_price": "NG=4"},
            {"name": "Alder-1", "min_mw": 80, "max_mw": 200, "cost_linear": 31, "hot_start_cost": 17_200},
        ),
        (
            "dispaset",
            {"fuel_price": "gas=22\nHRD=10"},
            {"min_mw": 120, "max_mw": 300, "ramp_up_mw_per_hour": 360, "cost_linear": 40, "hot_start_cost": 9000},
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_column_is_read_on_its_own_basis(name, fields, expected):
    alder = units(name, fields).units[0].as_given()
    assert {key: alder.get(key) for key in expected} == expected


def test_a_build_limit_is_no_capacity_and_a_cluster_is_several_units():
    assert [each.max_mw for each in units("pnommin").units] == [400, 200, 100]
    clusters = units("genx", {"fuel_price": "4"}).units
    assert [(each.max_mw, each.ramp_up_mw_per_hour) for each in clusters] == [
        (200, 100),
        (200, 100),
        (100, 100),
        (50, 50),
    ]


@pytest.mark.parametrize("name", ["genx", "dispaset"])
def test_only_the_fuel_price_is_asked_for(name):
    faults = refusal(units=sample(f"{name}-units")).splitlines()
    assert all("the fuel price is missing" in fault and "--fuel-price" in fault for fault in faults)


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        ("Cost equation", "225 + 8*P + 0.02P^2", {"cost_constant": 225, "cost_linear": 8, "cost_quadratic": 0.02}),
        ("SRMC,No-load cost per MW", "20,1.5", {"cost_linear": 20, "cost_constant": 600}),
        ("SRMC,Fixed cost (EUR/MW/h)", "20,1.5", {"cost_linear": 20, "cost_constant": 600}),
        ("SRMC,Max build (MW),p_nom_max", "20,900,inf", {"cost_linear": 20}),
        ("Cost ($/MMBtu),Heat rate", "3,8", {"cost_linear": 24}),
        ("SRMC,ramp rate max,ramp rate min", "0,50,-60",
         {"cost_linear": 0, "ramp_up_mw_per_hour": 50, "ramp_down_mw_per_hour": 60}),
        ("Fuel cost", "31", {"cost_linear": 31}),
    ],
)  # fmt: skip
def test_other_columns_with_a_basis_of_their_own(header, row, expected):
    assert unit(header, row) == expected


@pytest.mark.parametrize(
    ("table", "doubt", "key", "value"),
    [
        ("Pmin,Pmax,SRMC\n0.4,400,20", "may be a share", "min_mw", 160),
        ("Pmin,Pmax,SRMC,Ramp\n0,400,20,0.02", "may be a share", "ramp_up_mw_per_hour", 8),
        ("Pmin,Pmax,Fuel cost\n0,400,2.5", "as low as the price of fuel", "cost_linear", 2.5),
        ("Pmin,Pmax,Fuel cost,Specific heat use\n0,400,25,2", "may be the price of fuel", "cost_linear", 50),
        ("Pmin,Pmax,a,b,c,Fuel price\n0,400,510,7.2,0.00142,1.1", "fuel or money", "cost_linear", 7.2),
        ("Pmin,Pmax,Price,Heat rate\n0,400,3,8", "may be the price of fuel", "cost_linear", 24),
        ("cap_min,cap_max,inst_cap,SRMC\n0,9000,400,20", "what can be built", "max_mw", 400),
        ("Pmin,Pmax,SRMC,SU\n0,400,20,120", "a cost in some papers", "hot_start_cost", 120),
    ],
)
def test_a_doubtful_basis_is_refused_and_the_first_mend_offered_works(table, doubt, key, value):
    said = refusal(units=table)
    assert doubt in said
    mended = problem({"column": re.search('--column "([^"]+)"', said)[1]}, units=table)
    assert getattr(mended.units[0], key) == pytest.approx(value)


def test_a_cost_that_may_be_per_mw_or_went_unread_is_the_first_warning():
    assert "If it is per MW" in read(units="Pmin,Pmax,SRMC,Start cost\n0,400,20,60\n").warnings[0]
    assert "if it is per minute" in read(units="Pmin,Pmax,SRMC,Ramp\n0,400,20,4\n").warnings[0]
    assert '"Carbon cost", which may matter' in read(units="Pmin,Pmax,SRMC,Carbon cost\n0,400,20,9\n").warnings[0]


@pytest.mark.parametrize(
    ("name", "mw"),
    [
        ("smard", [600, 610, 620, 630]),
        ("crm", [500, 520, 545, 530]),
        ("pypsabus", [205.8, 218.6, 250.3, 238.6]),
        ("genxload", [410, 445, 480, 445]),
    ],
)
def test_only_parts_of_demand_are_summed(name, mw):
    assert demand(name).demand_mw == mw


def test_a_refusal_lists_the_candidates_and_says_how_to_choose():
    said = refusal(demand=sample("neso-demand"))
    assert 'Choose among "ND", "TSD", "ENGLAND_WALES_DEMAND" with --column "ND=demand"' in said
    found = demand("neso", {"column": "ND=demand"})
    assert (found.demand_mw, found.period_minutes) == ([500, 490, 470], 30)


@pytest.mark.parametrize(
    "header",
    [
        "Consommation,Nucléaire,Pompage",
        "Load NL,Heat demand,aFRR demand",
        "Grid load,Gas,Imports",
        "Zone 1 MW,Zone 1 MVA,Losses",
    ],
)
def test_supply_and_other_products_are_no_regions(header):
    assert problem(demand=f"Hour,{header}\n1,150,40,9\n2,300,45,7\n").demand_mw == [150, 300]


@pytest.mark.parametrize(
    "table",
    [
        "Hour,Market Demand,Ontario Demand\n1,170,140\n2,165,135",
        "Hour,ND,TSD\n1,150,160\n2,300,320",
        "Hour,Metered load,Native load\n1,150,90\n2,300,120",
        "Hour,Operational demand,Underlying demand\n1,150,90\n2,300,120",
        "Hour,Country,Turf,Nuclear\n1,150,90,9\n2,300,120,9",
        "Hour,Country,Cable\n1,150,90\n2,300,-20",
    ],
)
def test_columns_that_may_not_be_regions_are_refused(table):
    assert "Choose among" in refusal(demand=table)


def test_a_sum_of_columns_that_are_not_plainly_places_is_the_first_warning():
    assert "demand is the sum" in read(demand="Hour,Foo,Bar\n1,150,90\n2,300,20\n").warnings[0]


def stamped(header, first, count, minutes=60):
    times = (divmod(first + at * minutes, 1440) for at in range(count))
    return f"{header},Load\n" + "".join(f"2027-01-{12 + d} {m // 60:02}:{m % 60:02},{100 + m}\n" for d, m in times)


def test_stamps_that_end_their_periods_start_a_period_earlier():
    assert (demand("aemo").start_time, demand("aemo").demand_mw) == ("2025-05-06T00:00:00", [510.2, 505.8, 499.4])
    for table in (
        stamped("Time", 30, 48, 30),
        stamped("Interval Ending", 60, 3),
        stamped("INTERVAL_DATETIME", 5, 3, 5),
    ):
        assert problem(demand=table).start_time == "2027-01-12T00:00:00"


def test_stamps_that_may_end_their_periods_are_questioned_and_the_user_decides():
    assert '--column "Time=end time"' in warnings(demand=stamped("Time", 60, 3))
    assert problem({"column": "Time=end time"}, demand=stamped("Time", 60, 3)).start_time == "2027-01-12T00:00:00"
    assert problem({"column": "Time=start time"}, demand=stamped("Time", 60, 24)).start_time == "2027-01-12T01:00:00"


def test_a_longer_forecast_is_stamped_as_demand_is():
    found = problem(demand=stamped("Time", 60, 24), renewables=stamped("Time", 60, 30).replace("Load", "wind"))
    assert found.renewables[0].max_mw == found.demand_mw
