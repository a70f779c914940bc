"""What a network means. Unless a test says otherwise, demand is 50 and 80 MW, and oil costs 100 a MWh."""

import pytest

from gridcommit.app.readers.paths import content_of
from tests.readers.reading import SAMPLES, alder, cost, problem, pypsa, refusal, warnings

# PyPSA 1.4's own optima. The random ones are the seeds of benchmarks/peers/networks.py.
OPTIMA = {"network-1": 58_497.56, "network-2.xlsx": 54_702.59, "network-3.nc": 45_462.23}
OPTIMA |= {"random-1.zip": 8_799.04, "random-4.zip": 292_805.44, "random-7.zip": 92_231.87, "random-13.zip": 1_039.19}
OPTIMA |= {
    "random-10.zip": 1_375_446.53,
    "random-16.zip": 14_231.73,
    "random-19.zip": 3_264.57,
    "random-22.zip": 8_423.43,
}
STOPS = {"committable": True, "p_min_pu": 0.6}
HALVES = ",objective,stores,generators;0,0.5,0.5,0.5;1,0.5,0.5,0.5"
PAIR = {"buses": "name,v_nom;a,220;b,220", "generators": alder(bus="b")}
CELL = "name,bus,p_nom,state_of_charge_initial,standing_loss,cyclic_state_of_charge;cell,a,100,40,0.5,"


@pytest.mark.parametrize("name", OPTIMA)
def test_networks_that_pypsa_wrote_give_its_optimum(name):
    assert cost(content_of(SAMPLES / name)) == OPTIMA[name]


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        pytest.param(pypsa(generators=alder(p_min_pu=0.3, marginal_cost=200)), 13_000 + 6000, id="p_min_pu binds"),
        pytest.param(pypsa(generators=alder(**STOPS, start_up_cost=7, shut_down_cost=2)), 5000 + 809, id="it was on"),
        pytest.param(
            pypsa([80, 80], generators=alder(**STOPS, down_time_before=1, min_down_time=2)),
            8800,
            id="down_time_before wins",
        ),
        pytest.param(
            pypsa(snapshots=HALVES, generators=alder(ramp_limit_up=0.2, p_init=10)),
            (800 + 5000) / 2,
            id="ramps are by the snapshot",
        ),
        pytest.param(
            pypsa(
                [50, 0, 50],
                generators=alder(committable=True, start_up_cost=900),
                generators__p_max_pu=",Alder;0,1;1,0;2,1",
            ),
            1000,
            id="a unit may stay on at 0",
        ),
        pytest.param(pypsa(generators=alder(marginal_cost_quadratic=0.1)), 1300 + 890, id="a quadratic cost"),
        pytest.param(pypsa(generators=alder(), generators__p_set=",Alder;0,20;1,"), 1000 + 3000, id="a set point"),
        pytest.param(pypsa(generators=alder(p_nom=6e4, sign=1e-3, marginal_cost=0.02)), 2200 + 2000, id="kW by sign"),
        pytest.param(pypsa(generators=alder(active=False)), 13_000, id="inactive"),
        pytest.param(pypsa(snapshots=",objective;0,3;1,8"), 100 * (150 + 640), id="uneven weightings"),
        pytest.param(pypsa(snapshots=",generators;0,2;1,2", generators=alder(e_sum_max=100)), 500 + 8000, id="e_sum"),
        pytest.param(pypsa(storage_units=CELL + "False"), 9000, id="the first period has no standing loss"),
        pytest.param(pypsa(storage_units=CELL + "True"), 13_000, id="cyclic overrules the initial level"),
        pytest.param(pypsa(**PAIR, lines="name,bus0,bus1,s_nom;l,a,b,60"), 1100 + 2000, id="a line with no x"),
        pytest.param(
            pypsa(
                **PAIR,
                lines="name,bus0,bus1,s_nom,x,type,length;l,a,b,20,30.1,,;m,a,b,99,1,Al/St 240/40 2-bundle 220.0,100",
            ),
            800 + 5000,
            id="a type replaces x",
        ),
        pytest.param(pypsa(**PAIR, links="name,bus0,bus1,p_nom;l,a,b,99"), 13_000, id="a link runs one way"),
        pytest.param(
            pypsa(**PAIR, links="name,bus0,bus1,p_nom,efficiency;l,b,a,20,3"), 100 * 20 + 110 / 3 * 10, id="a heat pump"
        ),
        pytest.param(
            pypsa(
                generators=alder(carrier="coal", efficiency=0.5),
                carriers="name,co2_emissions;coal,0.25",
                global_constraints="name,constant;co2,10",
            ),
            200 + 11_000,
            id="emissions",
        ),
    ],
)
def test_costs_worked_out_by_hand(file, expected):
    assert cost(file) == expected


def test_names_times_and_places_carry_over():
    read = problem(pypsa(buses="name,x,y;a,7.5,51;b,0,0", generators=alder(carrier="wind"), stores="name,bus;Alder,a"))
    assert [plant.name for plant in read.plants()] == ["oil", "Alder", "Alder (store)"]
    assert (read.start_time, read.renewables[1].fuel) == ("2027-03-01T00:00:00", "wind")
    assert [(bus.longitude, bus.latitude) for bus in read.buses] == [(7.5, 51), (None, None)]


def test_warnings_tell_of_pypsas_floor_first_and_then_of_what_was_ignored():
    said = warnings(pypsa(generators=alder(**STOPS, ramp_limit_up=0.1, capital_cost=5), generators__p=",oil;0,1;1,1"))
    assert said.startswith("Generator Alder: PyPSA also holds the output before a stop above")
    assert "ignored `capital_cost`" in said and "Ignored `generators-p`" in said


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        ({"generators": alder(p_nom_extendable=True)}, "Generator Alder: extendable capacity (`p_nom_extendable`"),
        ({"generators": alder(p_min_pu=2)}, "Generator Alder: `p_min_pu` is above `p_max_pu`."),
        ({"generators": alder(p_nom="big")}, 'Generator Alder: `p_nom` must be a number, but is "big".'),
        ({"generators": alder(**STOPS, start_up_cost=-1)}, "Generator Alder: `start_up_cost` must be at least 0"),
        ({"generators": alder(**STOPS, p_nom_mod=50)}, "`p_nom_mod`"),
        ({"generators": alder(maintainable=True)}, "`maintainable`"),
        ({"generators": alder(bus="z")}, "`bus` is 'z', but there is no such bus"),
        ({"generators__marginal_cost__pw": ""}, "a piecewise `marginal_cost`"),
        ({"generators__p_max_pu": ",oil;0,1"}, "Generator oil: `p_max_pu` has 1 values, but there are 2 periods."),
        ({"snapshots": ",period,timestep;0,2030,1;1,2040,1"}, "investment periods"),
        ({"snapshots": ",stores;0,1;1,2", "stores": "name,bus;tank,a"}, "a `stores` weighting that varies"),
        ({"stores": "name,bus,marginal_cost_storage;tank,a,1"}, "Store tank: `marginal_cost_storage`"),
        (PAIR | {"links": "name,bus0,bus1,bus2;chp,a,b,b"}, "Link chp: a link with more than two buses (`bus2`)"),
        (PAIR | {"links": "name,bus0,bus1,committable;l,a,b,True"}, "Link l: `committable`"),
        (PAIR | {"lines": "name,bus0,bus1,type;l,a,b,string"}, "Line l: `type` is 'string'"),
        (PAIR | {"processes": "name,bus0,bus1;kiln,a,b"}, "Process kiln"),
        ({"buses": "name;a;a"}, "Buses: the name 'a' is used twice."),
    ],
)
def test_refusals_use_the_files_names(tables, said):
    assert said in refusal(pypsa(**tables))
