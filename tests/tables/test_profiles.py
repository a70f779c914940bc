import pytest

from tests.tables.reading import DEMAND, UNITS, problem, refusal, warnings, workbook

STAMPED = "Time,Load\n" + "".join(f"2027-01-12 0{hour}:00,100\n" for hour in range(4))


@pytest.mark.parametrize(
    "renewables",
    [
        "Hour,wind,solar\n1,30,0\n2,20,5\n3,10,9\n",
        "wind (kW),solar_mw\n30000,0\n20000,5\n10000,9\n",
        "name,1,2,3\nwind,30,20,10\nsolar,0,5,9\n",
        "name,period,max_mw\nwind,1,30\nwind,2,20\nwind,3,10\nsolar,1,0\nsolar,2,5\nsolar,3,9\n",
        "Hour,wind max_mw,solar forecast\n1,30,0\n2,20,5\n3,10,9\n",
    ],
)
def test_renewables_are_found_in_any_layout(renewables):
    found = problem(renewables=renewables).renewables
    assert {plant.name: plant.max_mw for plant in found} == {"wind": [30, 20, 10], "solar": [0, 5, 9]}


def test_every_series_can_stand_beside_demand():
    found = problem(
        demand="Load,coal available_mw,gas status,park,park min_mw\n150,,on,0.5,0\n300,900,,1,10\n",
        renewables="name,max_mw,cost_linear,fuel\npark,80,-5,wind\n",
    )
    assert found.demand_mw == [150, 300]
    assert (found.units[0].available_mw, found.units[1].fixed_status) == ([2000, 900], [True, None])
    assert found.renewables[0].as_given() == {
        **{"name": "park", "max_mw": [40, 80], "min_mw": [0, 10], "cost_linear": -5, "fuel": "wind"}
    }


def test_a_longer_forecast_is_cut_to_the_times_of_demand():
    renewables = "Time,wind\n2027-01-11 23:00,9\n" + "".join(f"2027-01-12 0{hour}:00,{hour}\n" for hour in range(6))
    assert problem(demand=STAMPED, renewables=renewables).renewables[0].max_mw == [0, 1, 2, 3]


@pytest.mark.parametrize(
    ("renewables", "cause"),
    [
        ("wind\n1\n2\n", "it has 2 periods, but demand has 4"),
        (STAMPED.replace("-12", "-13"), "does not cover"),
        ("wind,solar,total\n" + "2,3,5\n" * 4, "twice"),
        ("wind (%)\n" + "20\n" * 4, "no capacity"),
        ("wind\n5\n-2\n5\n5\n", "renewables.csv, row 3, column A (wind)"),
    ],
)
def test_renewables_that_do_not_fit_are_refused(renewables, cause):
    assert cause in refusal(demand=STAMPED, renewables=renewables)


@pytest.mark.parametrize(
    ("demand", "window", "available"),
    [
        (DEMAND, "2,3,", [100, 0, 0]),
        ("Load\n1\n2\n3", "0,1,60", [60, 60, 100]),
        (STAMPED, "2027-01-12 01:00,2027-01-12 03:00,", [100, 0, 0, 100]),
        (STAMPED, "2027-01-12 00:30,2027-01-12 01:10,50%", [50, 50, 100, 100]),
        (STAMPED, "2027-01-01,2027-01-12,", [0, 0, 0, 0]),
        (STAMPED, "2027-01-12 02:00,,", [100, 100, 0, 0]),
        (STAMPED, "2027-01-01,2027-01-11,", None),
    ],
)
def test_an_outage_is_a_window_of_periods_or_of_time(demand, window, available):
    book = workbook(units=UNITS, demand=demand, outages=f"Unit,From,To,Available (MW)\ngas,{window}")
    assert problem(file=book).units[1].available_mw == available


def test_a_series_for_a_unit_that_does_not_exist_is_refused():
    book = workbook(units=UNITS, demand=DEMAND, availability="Hour,cole\n1,5\n2,5\n3,5")
    assert 'sheet "availability", row 1, column B (cole): there is no unit' in refusal(file=book)


def test_wind_in_the_units_table_without_a_profile_is_questioned():
    assert 'no profile for "w"' in warnings(units="name,fuel,Pmin,Pmax,SRMC\nw,Wind,0,400,0\n")
