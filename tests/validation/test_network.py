import pytest

from tests.validation.schedules import judged, named, running, unit


def triangle(ac=None, **keys):
    """Of 90 MW from a to c, 60 take the direct line."""
    lines = [named(ends, from_bus=ends[0], to_bus=ends[1], reactance=0.1) for ends in ("ab", "bc", "ac")]
    lines[2] |= ac or {}
    buses = [named("a"), named("b"), named("c", demand_mw=[90])]
    return {"buses": buses, "lines": lines, "units": [unit(bus="a")]} | keys


def verdict(problem, mw=90, **lists):
    return judged(problem, units=[running([mw])], **lists)


@pytest.mark.parametrize(
    ("ac", "outages", "violation"),
    [
        ({"limit_mw": 59.995}, None, None),
        ({"limit_mw": 59.98}, None, "0.0200 MW"),
        ({"limit_mw": 50, "from_bus": "c", "to_bus": "a"}, None, "10.0000 MW"),
        ({"limit_mw": 100, "reactance": -0.1}, None, "80.0000 MW"),
        ({"limit_mw": 60, "emergency_limit_mw": 10}, ["ac"], None),
        ({"limit_mw": 60}, ["bc"], "30.0000 MW after the loss of bc"),
        ({"limit_mw": 60, "emergency_limit_mw": 90}, "all", None),
        ({"limit_mw": 50, "emergency_limit_mw": 85}, "all", "10.0000 MW"),
        ({"emergency_limit_mw": [85]}, ["ab"], "5.0000 MW after the loss of ab"),
        ({"limit_mw": 60, "emergency_limit_mw": 1e7}, "all", None),
    ],
)
def test_a_line_keeps_its_limits_intact_and_after_each_loss(ac, outages, violation):
    expected = [f"ac, period 0: is overloaded by {violation}"] if violation else []
    assert verdict(triangle(ac, contingencies=outages))[0] == expected


def test_a_line_pays_once_for_its_worst_overload_at_its_own_price_and_with_no_tolerance():
    ac = {"limit_mw": 50, "emergency_limit_mw": 60}
    assert verdict(triangle(ac, contingencies="all", overload_penalty=5, period_minutes=30)) == ([], pytest.approx(75))
    assert verdict(triangle(ac | {"overload_penalty": 0}, overload_penalty=5)) == ([], 0)
    assert verdict(triangle({"limit_mw": 59.999, "overload_penalty": 1000})) == ([], pytest.approx(1))


def test_a_radial_line_is_never_lost_but_keeps_its_emergency_limit_when_another_is():
    problem = triangle(units=[unit(bus="d")])
    problem["buses"].append(named("d"))
    problem["lines"].append(named("da", from_bus="d", to_bus="a", reactance=1, emergency_limit_mw=80))
    assert verdict(problem | {"contingencies": ["da"]})[0] == []
    assert verdict(problem | {"contingencies": ["da", "bc"]})[0] == [
        "da, period 0: is overloaded by 10.0000 MW after the loss of bc"
    ]


def test_shares_are_scaled_to_the_demand():
    buses = [named("a", demand_share=1), named("b"), named("c", demand_share=3)]
    assert verdict(triangle({"limit_mw": 39}, buses=buses, demand_mw=[80]), 80)[0] == [
        "ac, period 0: is overloaded by 1.0000 MW"
    ]


@pytest.mark.parametrize(
    ("mw", "bus", "penalties", "violations", "cost"),
    [
        (89, named("c"), {}, ["a, period 0: its island is out of balance by 1.0000 MW"], 0),
        (89, named("c", shortfall_mw=[1]), {}, ["c, period 0: output is below demand by 1.0000 MW"], 0),
        (91, named("a", surplus_mw=[1]), {}, ["a, period 0: output is above demand by 1.0000 MW"], 0),
        (89, named("c", shortfall_mw=[1]), {"shortfall_penalty": 7}, [], 7),
        (91, named("a", surplus_mw=[1]), {"surplus_penalty": 3}, [], 3),
        (89, named("b", shortfall_mw=[1]), {"shortfall_penalty": 7}, ["b, period 0: shortfall is above the dem"], 7),
        (91, named("c", surplus_mw=[1]), {"surplus_penalty": 3}, ["c, period 0: surplus is above what is made"], 3),
        (91, named("c", shortfall_mw=[-1]), {"shortfall_penalty": 7}, ["c, period 0: shortfall or surplus is bel"], 0),
    ],
)
def test_shortfall_and_surplus_are_by_bus(mw, bus, penalties, violations, cost):
    found, paid = verdict(triangle(**penalties), mw, buses=[bus])
    assert len(found) == len(violations) and all(map(str.startswith, found, violations)) and paid == cost


def test_negative_demand_may_be_surplus_and_lowers_the_reserve_fraction():
    problem = triangle(surplus_penalty=1, reserve_fraction=0.125)
    problem["buses"][1]["demand_mw"] = -10
    assert verdict(problem, buses=[named("b", surplus_mw=[10])]) == ([], 10)


@pytest.mark.parametrize(
    ("link", "sent", "violation", "cost"),
    [
        ({}, 90, None, 0),
        ({"efficiency": 0.9, "cost_linear": 2}, 100, None, 200),
        ({"from_bus": "c", "to_bus": "a"}, -90, None, 0),
        ({"efficiency": 0.9}, 90, "c, period 0: its island is out of balance by 9.0000 MW", 0),
        ({"max_mw": 89}, 90, "cable, period 0: flow is outside its range", 0),
        ({"min_mw": 91}, 90, "cable, period 0: flow is outside its range", 0),
        ({"from_bus": "c", "to_bus": "a", "cost_linear": 1}, -90, "cable, period 0: flow is outside its range", -90),
    ],
)
def test_islands_balance_apart_with_their_links(link, sent, violation, cost):
    problem = triangle(links=[named("cable", from_bus="a", to_bus="c", max_mw=100) | link])
    del problem["lines"][1:]
    found = verdict(problem, abs(sent), links=[named("cable", flow_mw=[sent])])
    assert found == ([violation] if violation else [], cost)


@pytest.mark.parametrize(
    ("key", "changes", "violations"),
    [
        ("lines", {}, []),
        ("lines", {"flow_mw": [59]}, ["ac: flow_mw[0] is given as 59.0000, but is 60.0000"]),
        ("lines", {"flow_mw": None}, ["ac: flow_mw must be a list of 1 numbers"]),
        ("lines", {"overload_mw": None}, ["ac: overload_mw[0] is given as 0.0000, but is 10.0000"]),
        ("reserves", {"shortfall_mw": [0]}, ["fast: shortfall_mw[0] is given as 0.0000, but is 5.0000"]),
        ("constraints", {"value": [9]}, ["cap: value[0] is given as 9.0000, but is 90.0000"]),
    ],
)
def test_a_whole_answers_lists_must_be_true(key, changes, violations):
    problem = triangle({"limit_mw": 50}, overload_penalty=1, reserves=[named("fast", requirement_mw=5, penalty=1)])
    problem["constraints"] = [named("cap", output={"coal": 1}, max=99)]
    lists = {
        "lines": [named("ac", flow_mw=[60], overload_mw=[10]), named("ab", flow_mw=[30]), named("bc", flow_mw=[30])],
        "reserves": [named("fast", shortfall_mw=[5])],
        "constraints": [named("cap", value=[90])],
    }
    lists[key][0] |= changes
    assert verdict(problem, **lists, total_cost=15, costs={"penalties": 15})[0] == violations
