import pytest

from tests.tables.reading import problem, read, refusal, warnings

HOURS = ",".join(str(hour) for hour in range(1, 25))


@pytest.mark.parametrize(
    "demand",
    [
        "150\n300\n200\n",
        "150,300,200\n",
        "Demand,150,300,200\n",
        "Winter day\n150;300;200\n",
        "1,2,3\n150,300,200\n",
        "H01,H02,H03\n150,300,200\n",
        "00:00,01:00,02:00\n150,300,200\n",
        "Hour,1,2,3\nLoad (MW),150,300,200\n",
        ",T1,T2,T3\nNorth,100,200,150\nSouth,50,100,50\n",
        "Hour,Demand,Hour,Demand\n1,150,3,200\n2,300,,\n",
        "Hour,1,2\nDemand,150,300\nHour,3,\nDemand,200,\n",
        "Hour,Demand (GW)\n1,0.15\n2,0.3\n3,0.2\n",
        "t,load_kw\n0,150000\n1,300000\n2,200000\n",
        "Demand in GW\n\nHour,North,South\n1,0.1,0.05\n2,0.2,0.1\n3,0.15,0.05\n",
        "Hour,North,South\n,GW,MW\n1,0.1,50\n2,0.2,100\n3,0.15,50\n",
        "Hour,Zone 1 MW,Zone 2 MW\n1,100,50\n2,200,100\n3,150,50\n",
        "Hour,Windsor,Solaris,Zone D\n1,50,50,50\n2,100,150,50\n3,100,50,50\n",
        "Hour,North,South,Total\n1,100,50,150\n2,200,100,300\n3,150,50,200\n",
        "Hour,Coast,East,ERCOT\n1,100,50,150\n2,200,100,300\n3,150,50,200\n",
        "Hour,G,H\n1,100,50\n2,200,100\n3,150,50\n",
        "Hour,SP,RJ\n1,100,50\n2,200,100\n3,150,50\n",
        "Hour,KS,MO\n1,100,50\n2,200,100\n3,150,50\n",
        "Time,BY,HH\n00:00,100,50\n01:00,200,100\n02:00,150,50\n",
        "Date,SP,Kent,Essex\n2027-01-12,7,100,50\n2027-01-12,8,200,100\n2027-01-12,9,150,50\n",
        "Hour,All,Kent,Essex\n1,150,90,60\n2,300,180,120\n3,200,120,80\n",
        "Hour,New South Wales,Victoria\n1,100,50\n2,200,100\n3,150,50\n",
        "Hour,Forecast North,Forecast South\n1,100,50\n2,200,100\n3,150,50\n",
        "Hour,North,South,Cumulative\n1,100,50,150\n2,200,100,450\n3,150,50,650\n",
        "Hour,North,South,East\n1,75,45,30\n2,150,90,60\n3,100,60,40\n",
        "Hour,North,South,Price,Temp (°C)\n1,100,50,31,4\n2,200,100,55,5\n3,150,50,40,5\n",
        "Hour,Region,Load\n1,N,100\n1,S,50\n2,N,200\n2,S,100\n3,N,150\n3,S,50\n",
        "Hour,Demand\n1,150\n2,300\n3,200\n,650\n",
        "Hour,Demand\n1,150\n2,300\n3,200\nPeak,300\nAverage,216.7\n",
        "Stufe,Nord,Süd\n1,100,50\n2,200,100\n3,150,50\n",
        "T1,T2,T3,Total,Remarks\n150,300,200,650,checked\n",
        "Hour,N,S,E,W\n1,50,40,30,30\n2,100,100,60,40\n3,70,60,40,30\n",
        "REGION,PERIOD,TOTALDEMAND,RRP\nNSW1,1,150,55\nNSW1,2,300,60\nNSW1,3,200,58\n",
        "Hour,North,South,Wind generation\n1,100,50,9\n2,200,100,9\n3,150,50,9\n",
        "Hour,Demand\n0-1,150\n1-2,300\n2-3,200\n",
    ],
)
def test_demand_is_found_in_any_layout(demand):
    assert problem(demand=demand).demand_mw == [150, 300, 200]


@pytest.mark.parametrize(
    "demand",
    [
        f"Date,{HOURS}\n2027-01-12{',100' * 24}\n2027-01-13{',200' * 24}\n",
        f"Year,Month,Day,{HOURS}\n2027,1,12{',100' * 24}\n2027,1,13{',200' * 24}\n",
        f"Day,{HOURS}\nMon{',100' * 24}\nTue{',200' * 24}\n",
        "Hour,Monday,Tuesday\n" + "".join(f"{hour},100,200\n" for hour in range(1, 25)),
        "Hour,2027-01-12,2027-01-13\n" + "".join(f"{hour},100,200\n" for hour in range(1, 25)),
    ],
    ids=lambda text: text[:20],
)
def test_days_follow_each_other_and_are_never_summed(demand):
    assert problem(demand=demand).demand_mw == [100] * 24 + [200] * 24


def test_a_column_that_counts_is_no_region():
    assert problem(demand="North,Stufe\n" + "".join(f"100,{n}\n" for n in range(1, 9))).demand_mw == [100] * 8


def test_a_reserve_or_wind_column_is_no_region():
    found = read(demand="Hour,North,South,Spinning reserve,Wind (MW)\n1,100,50,15,30\n2,200,100,30,0\n")
    given = found.job.problem
    assert (given.demand_mw, given.reserve_mw) == ([150, 300], [15, 30])
    assert [(plant.name, plant.max_mw) for plant in given.renewables] == [("Wind", [30, 0])]
    assert 'the sum of "North", "South"' in "".join(found.warnings)


def test_wind_is_not_taken_off_a_net_load_again():
    found = read(demand="Hour,Net load,Wind\n1,100,50\n2,200,10\n")
    assert found.job.problem.renewables == []
    assert "already net" in "".join(found.warnings)


@pytest.mark.parametrize(("header", "cell"), [("Reserve (%)", "10"), ("reserve_fraction", "0.1"), ("Reserve", "10%")])
def test_reserve_may_be_a_share_of_demand(header, cell):
    assert problem(demand=f"Hour,Load,{header}\n1,150,{cell}\n2,300,{cell}\n").reserve_mw == [15, 30]


def test_energy_for_each_period_becomes_power():
    assert problem(demand="Time,Load (MWh)\n00:00,50\n00:15,60\n").demand_mw == [200, 240]


def test_demand_far_from_the_fleets_size_is_questioned():
    assert "Check the units" in warnings(demand="Hour,Load\n1,150000\n2,300000\n")


@pytest.mark.parametrize(
    ("demand", "cause"),
    [
        ("Hour,Forecast,Actual\n1,100,98\n2,200,203\n", "alternatives"),
        ("Hour,Load low,Load high\n1,100,120\n2,200,240\n", "alternatives"),
        ("Hour,2026,2027\n1,100,120\n2,200,240\n", "alternatives"),
        ("Hour,Scenario 1,Scenario 2\n1,100,120\n2,200,240\n", "alternatives"),
        ("Hour,Model A,Model B\n1,100,120\n2,200,240\n", "alternatives"),
        ("Hour,DA (MW),RT (MW)\n1,100,120\n2,200,240\n", "alternatives"),
        ("Hour,Prognose,Ist\n1,100,120\n2,200,240\n", "alternatives"),
        ("Hour,Total North,South\n1,100,50\n2,200,100\n", "not of all the other columns"),
        ("Hour,Kent total,Essex\n1,50,100\n2,100,200\n", "not of all the other columns"),
        ("Hour,GB,North,South\n1,150,90,60\n2,300,180,120\n", "equals the sum of the others"),
        ("Hour,North,South\n1,#REF!,100\n2,#REF!,120\n", "row 2, column B (North): the cell shows"),
        ("Hour,Load,Reserve\n1,100,#REF!\n2,100,#REF!\n", "row 2, column C (Reserve): the cell shows"),
        ("Hour,North load,Foo\n1,100,120\n2,200,240\n", "not clear if this is demand"),
        ("100,120\n200,240\n", "no header"),
        ("Hour\n1\n2\n3\n", "there is no demand"),
        ("Hour,Demand\n1,\n2,\n3,\n", "there is no demand"),
        ("T1,T2,T3\n,300,200\n", "row 2, column A (values): the value is missing"),
        ("Hour,,South\n1,100,50\n2,200,100\n", "no header"),
        ("Hour,Price\n1,30\n2,40\n", "there is no demand"),
        ("Hour,Load\n1,100\n2,100\n4,100\n", "row 4, column A (Hour): there is a gap: period 3 is missing"),
        ("Hour,Load\n1,100\n2,100\n2,100\n", "period 2 is repeated"),
        ("Hour,Load\n1,100\n2,-5\n", "row 3, column B (Load): demand_mw[1] must be at least 0"),
        ("Hour,Load (x100 MW)\n1,1\n2,2\n", "is not known"),
        ("Hour,Region,Load\n1,N,1\n1,S,1\n2,N,1\n", "does not have the same periods"),
        ("Load\n" + "100\n" * 8785, "8,785 periods; the limit is 8,784"),
    ],
    ids=lambda text: text[:24],
)
def test_demand_that_could_be_misread_is_refused(demand, cause):
    assert cause in refusal(demand=demand)


FIRST, SECOND = [400, 450, 520, 610, 580, 500], [300, 280, 350, 330, 420, 390]
BOTH = [a + b for a, b in zip(FIRST, SECOND)]
LIKE_FIRST = [410, 441, 530, 600, 571, 512]


def columns(titles, *values):
    return f"Hour,{','.join(titles)}\n" + "".join(
        f"{hour},{','.join(map(str, row))}\n" for hour, row in enumerate(zip(*values), 1)
    )


@pytest.mark.parametrize(
    ("titles", "values", "cause"),
    [
        (["Grid", "Meter"], [FIRST, LIKE_FIRST], "nearly equal"),
        (["A", "B", "C"], [FIRST, SECOND, BOTH], 'about the sum of "A", "B"'),
        (["Kent", "Essex", "GB"], [FIRST, SECOND, [mw + 15 for mw in BOTH]], 'about the sum of "Kent", "Essex"'),
        (["Leeds", "York", "North", "South"], [FIRST, SECOND, BOTH, LIKE_FIRST], 'about the sum of "Leeds", "York"'),
    ],
)
def test_columns_whose_values_overlap_are_added_only_when_called_regions(titles, values, cause):
    assert cause in refusal(demand=columns(titles, *values))
    regions = columns([f"{title} region" for title in titles], *values)
    assert problem(demand=regions).demand_mw == [sum(row) for row in zip(*values)]


@pytest.mark.parametrize(
    ("titles", "second"), [(["North", "South"], LIKE_FIRST), (["Kent", "Essex"], FIRST), (["Kent", "Essex"], SECOND)]
)
def test_regions_of_like_size_are_still_added(titles, second):
    assert problem(demand=columns(titles, FIRST, second)).demand_mw == [a + b for a, b in zip(FIRST, second)]


def test_reserve_is_given_once():
    assert "so does reserve_fraction" in refusal({"reserve_fraction": "0.1"}, demand="Load,Reserve\n100,10\n200,20\n")
