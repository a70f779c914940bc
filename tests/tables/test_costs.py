import pytest

from tests.tables.reading import refusal, unit, warnings

COEFFICIENTS = {"cost_quadratic": 0.002, "cost_linear": 16, "cost_constant": 700}


def table(header, row):
    return f"name,min_mw,max_mw,{header}\nu,100,400,{row}\n"


def curve(*points):
    return {"cost_curve": [{"mw": mw, "cost": cost} for mw, cost in points]}


def tiers(*steps):
    return {"startup_costs": [{"after_hours": hours, "cost": cost} for hours, cost in steps]}


@pytest.mark.parametrize(
    ("header", "row", "reason"),
    [
        ("a,b,c", "0.002,16,700", "magnitudes"),
        ("a,b,c", "700,16,0.002", "magnitudes"),
        ("c,a,b", "700,0.002,16", "magnitudes"),
        ("α,β,γ", "700,16,0.002", "magnitudes"),
        ("a_i,b_i,c_i", "0.002,16,700", "magnitudes"),
        ("c1,c2,c3", "0.002,16,700", "magnitudes"),
        ("a ($),b ($),c ($)", "0.002,16,700", "magnitudes"),
        ("a ($/MW^2h),b ($/MWh),c ($/h)", "0.002,16,700", "units"),
        ("a ($),b ($/MW),c ($/MW2)", "700,16,0.002", "units"),
        ("a [Rs/h],b,c", "700,16,0.002", "units"),
        ("a (MBtu),b (MBtu/MW),c (MBtu/MW2),Fuel price ($/MBtu)", "350,8,0.001,2", "units"),
        ("c2,c1,c0", "0.002,16,700", "numbers"),
    ],
)
def test_lettered_coefficients_are_decided_and_the_decision_is_told(header, row, reason):
    assert unit(header, row) == COEFFICIENTS
    assert f"judging by their {reason}" in warnings(units=table(header, row))


@pytest.mark.parametrize(
    ("row", "key"), [("0.00375,2,0", "cost_quadratic"), ("700,16,0", "cost_constant"), ("0,16,700", None)]
)
def test_one_zero_coefficient_does_not_hide_the_order(row, key):
    found = unit("a,b,c", row)
    assert found[key or "cost_constant"] == float(row.split(",")[0 if key else 2])


def test_units_win_over_magnitudes_with_a_warning():
    header, row = "a ($/h),b ($/MWh),c ($/MW²h)", "0.002,16,700"
    assert unit(header, row)["cost_quadratic"] == 700
    assert "suggest the reverse" in warnings(units=table(header, row))


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("a,b,c", "2,20,3"),
        ("a,b,c", "0.1,20,0.2"),
        ("a,b,c", "16,0.002,700"),
        ("a,b", "700,16"),
        ("c0,c1,c2", "0.002,16,700"),
    ],
)
def test_unclear_letters_are_refused_with_the_headers_to_use(header, row):
    assert "cost_quadratic, cost_linear and cost_constant" in refusal(units=table(header, row))


@pytest.mark.parametrize(
    ("header", "row", "linear"),
    [
        ("Heat rate (MMBtu/MWh),Fuel price ($/MMBtu),VOM", "10,3,2", 32),
        ("Heat rate (Btu/kWh),Fuel cost ($/MMBtu)", "9500,2", 19),
        ("Heat rate,Fuel price", "9500,2", 19),
        ("Heat rate,Fuel cost,Variable O&M", "9.5,2,1", 20),
        ("Heat rate (kJ/kWh),Fuel price (€/GJ)", "9000,4", 36),
        ("Heat rate (GJ/MWh),Fuel price", "9,4", 36),
        ("Heat rate (GJ/MWh),Fuel price (€/MWh)", "9,20", 50),
        ("Efficiency (%),Fuel price (€/MWh_th)", "40,20", 50),
        ("Efficiency,Fuel price", "0.5,20", 40),
        ("Fuel cost ($/MWh),VOM", "30,2", 32),
        ("Marginal cost,Heat rate,Fuel price,VOM", "32,10,3,2", 32),
    ],
)
def test_heat_rate_fuel_price_and_variable_om_become_a_cost(header, row, linear):
    assert unit(header, row) == {"cost_linear": pytest.approx(linear)}


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        ("mw_1,cost_1,mw_2,cost_2,mw_3,cost_3", "100,2500,400,9000,,", curve((100, 2500), (400, 9000))),
        ("cost_curve", "100: 2500; 400: 9000.5", curve((100, 2500), (400, 9000.5))),
        ("cost_curve", '"(100, 2500), (400, 9000)"', curve((100, 2500), (400, 9000))),
        ("cost_curve", '"[{""mw"": 100, ""cost"": 25}, {""mw"": 400, ""cost"": 90}]"', curve((100, 25), (400, 90))),
        ("cost_curve", "0:500;500:10500", curve((100, 2500), (400, 8500))),
        ("No load,MW1,Price1,MW2,Price2", "500,200,20,400,30", curve((100, 2500), (200, 4500), (400, 10500))),
        (
            "Block 1 MW,Block 1 price,Block 2 MW,Block 2 price",
            "150,20,250,30",
            curve((100, 2000), (150, 3000), (400, 10500)),
        ),
    ],
)
def test_a_curve_is_read_from_one_cell_or_numbered_columns(header, row, expected):
    assert unit(header, row) == expected


@pytest.mark.parametrize(
    ("header", "row", "expected"),
    [
        ("startup_costs", "0:300;8:600", tiers((0, 300), (8, 600))),
        ("start_after_1,start_cost_1,start_after_2,start_cost_2", "0,300,8,600", tiers((0, 300), (8, 600))),
        (
            "Hot start cost,Warm start cost,Cold start cost,Warm after (h),Cold after (h)",
            "1,2,3,8,48",
            tiers((0, 1), (8, 2), (48, 3)),
        ),
        (
            "Start cost,Cold start cost,Cold start (h)",
            "3,6,2",
            {"hot_start_cost": 3, "cold_start_cost": 6, "cold_start_hours": 2},
        ),
    ],
)
def test_start_costs_are_read_as_tiers_or_as_hot_and_cold(header, row, expected):
    assert unit(f"cost_linear,{header}", f"20,{row}") == {"cost_linear": 20} | expected


@pytest.mark.parametrize(
    ("header", "row", "cause"),
    [
        ("Owner,Start cost", "Acme,300", "no running cost was recognised"),
        ("Heat rate", "9.5", "the fuel price is missing"),
        ("cost_linear,cost_constant", "NaN,5", "cost_linear is not known"),
        ("No-load cost,Energy rate", "500,20", 'Is it among "Energy rate"'),
        ("cost_linear", "", "there is no running cost"),
        ("Heat rate,VOM", "9.5,2", "fuel price is missing"),
        ("Heat rate,Fuel price", "500,2", "unit is not clear"),
        ("Heat rate,Fuel price ($/ton)", "9.5,60", "is not known"),
        ("Marginal cost,Heat rate,Fuel price", "50,10,3", "heat rate × fuel price is 30"),
        ("cost_linear,cost_curve", "20,100:1;400:2", "not both"),
        ("cost_curve", "100:1;300:2", "column D (cost_curve): Unit 'u'"),
        ("cost_curve", "100;400", "not a list of pairs"),
    ],
)
def test_a_cost_that_is_missing_or_contradictory_is_refused(header, row, cause):
    assert cause in refusal(units=table(header, row))
