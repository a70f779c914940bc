import pytest

from tests.tables.reading import DEMAND, UNITS, problem, refusal, workbook


@pytest.mark.parametrize(
    ("table", "rules"),
    [
        ("Hour,Forecast,Actual\n1,150,9\n2,300,9\n", "forecast=demand"),
        ("Hour,Demand,Price\n1,9,150\n2,9,300\n", "Price=demand"),
        ("Hour,Low,High,Mid\n1,100,50,9\n2,200,100,9\n", "Low=demand\nHigh=demand"),
        ("Hour,A (GW),B (GW)\n1,0.15,9\n2,0.3,9\n", "A (GW)=demand"),
        ("Hour,a_kw,b_kw\n1,150000,9\n2,300000,9\n", "a_kw=demand"),
        ("Hour,Load (x100 MW)\n1,150\n2,300\n", "Load (x100 MW)=demand (MW)"),
        ("9,150\n7,300\n", "column B=demand"),
        ("Hour,Load,Load\n1,150,9\n2,300,9\n", "demand:column C=ignore"),
        ("Hour,1,2\nForecast,150,300\nActual,9,9\n", "Forecast=demand"),
        ("Hour,Region,Load\n1,N,150\n1,S,9\n2,N,300\n2,S,9\n", "N Load=demand"),
        ("Hour,Region,X,Y\n1,N,100,9\n1,S,50,9\n2,N,200,9\n2,S,100,9\n", "demand:X=demand"),
    ],
)
def test_any_column_can_be_chosen_as_demand(table, rules):
    assert problem({"column": rules}, demand=table).demand_mw == [150, 300]


def test_any_column_can_be_given_a_key_and_a_unit():
    table = "Navn,Nedre,Øvre (kW),Pmax,Kr,Stigning,RU\nx,10,400000,9,20,2,7\n"
    rules = "Navn=name\nNedre=min_mw\nØvre (kW)=max_mw\nKr=cost_linear\nStigning=ramp_up (MW/min)"
    assert problem({"column": rules}, units=table).units[0].as_given() == {
        **{"name": "x", "min_mw": 10, "max_mw": 400, "cost_linear": 20, "ramp_up_mw_per_hour": 120}
    }


def test_a_rule_may_hold_for_one_table_of_a_workbook():
    book = workbook(units=UNITS, demand="X,Y\n150,7\n300,9", renewables="X\n5\n6")
    found = problem({"column": "demand:X=demand\nrenewables:X=wind"}, file=book)
    assert (found.demand_mw, found.renewables[0].as_given()) == ([150, 300], {"name": "wind", "max_mw": [5, 6]})


def test_a_fault_in_a_mapped_column_names_its_own_header():
    assert "row 3, column B (ND)" in refusal({"column": "ND=demand"}, demand="Hour,ND\n1,5\n2,-5\n")


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"column": "ND"}, "write HEADER=MEANING"),
        ({"column": "ND=demand"}, "no table has a column of that header"),
        ({"column": "demand=ignore\ndemand=load"}, "already has another meaning"),
        ({"column": "cost_linear=cost_lineer"}, 'Try "cost_linear"'),
        ({"fuel_price": "cheap"}, "is not a price"),
        ({"fuel_price": "peat=4"}, 'a price is given for "peat"'),
    ],
)
def test_a_rule_that_does_not_apply_is_refused(fields, cause):
    assert cause in refusal(fields, units=UNITS, demand=DEMAND)
