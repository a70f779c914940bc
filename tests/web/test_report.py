"""The report, opened from disk. Its charts are the page's too, so they are tested here on schedules written out."""

import pytest
from playwright.sync_api import expect

from gridcommit.app.web.examples import mixed_fleet
from gridcommit.app.web.report import html_report
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Costs, Periods, Schedule
from tests.web.screen import button, card, drawn, figure, fits_the_screen, hover, legend, row_labels, rows

COAL = {"name": "coal", "min_mw": 100, "max_mw": 250, "cost_linear": 20, "initial_hours": 8}
GAS = {"name": "gas", "min_mw": 20, "max_mw": 100, "cost_linear": 45, "fixed_status": [False, None, None]}
SMALL = {"demand_mw": [150, 300, 200], "units": [COAL, GAS]}
OUTPUT = [[150, 250, 200], [0, 50, 0]]


def schedule_of(problem, output, gap=0.0, **series):
    """`output` has a list for each unit, then for each renewable."""
    zeros = [0] * len(problem.demand_mw)
    hours = problem.period_minutes / 60
    units = [
        {"name": unit.name, "fuel": unit.fuel, "cost": sum(mw) * hours * unit.cost_linear}
        | {"on": [value > 0 for value in mw], "output_mw": mw, "reserve_mw": zeros}
        for unit, mw in zip(problem.units, output)
    ]
    renewables = zip(problem.renewables, output[len(units) :])
    total = sum(unit["cost"] for unit in units)
    return Schedule(
        total_cost=total,
        costs=dict.fromkeys(Costs.model_fields, 0) | {"fuel": total},
        lower_bound=None if gap is None else total * (1 - gap),
        gap=gap,
        stop_reason="gap",
        units=units,
        renewables=[{"name": plant.name, "fuel": plant.fuel, "output_mw": mw} for plant, mw in renewables],
        periods=dict.fromkeys(Periods.model_fields, zeros) | {"demand_mw": problem.demand_mw} | series,
        final_state=[],
    )


@pytest.fixture
def open_report(page, tmp_path):
    def open_report(problem, output, name="Tomorrow", warnings=(), **answer):
        problem = Problem.model_validate(problem)
        path = tmp_path / "report.html"
        path.write_bytes(html_report(problem, schedule_of(problem, output, **answer), name, list(warnings)))
        page.goto(path.as_uri())

    return open_report


def test_a_report_shows_the_whole_schedule_with_no_other_file(page, open_report):
    requested = []
    page.on("request", lambda request: request.url.startswith("data:") or requested.append(request.url))
    reserve = {"reserve_mw": [100, 50, 50], "reserve_required_mw": [15, 30, 20]}
    open_report(SMALL, OUTPUT, gap=0.0010001, energy_price=[20, 45, 20], reserve_price=[0, 3, 0], **reserve)

    expect(figure(page, "Total cost")).to_have_text("14,250.00")
    expect(figure(page, "Proven gap")).to_have_text("0.101%")
    # Near either edge of the middle period, the hover still tells of that period.
    for across in (0.35, 0.65):
        assert hover(page, "Dispatch", across) == ["Period 1", "Demand: 300 MW", "gas: 50 MW", "coal: 250 MW"]
    assert hover(page, "Commitment", 0.1, 0.25) == ["gas", "Period 0", "Outage"]
    assert hover(page, "Commitment", 0.5, 0.25) == ["gas", "Period 1", "On: 50 of 100 MW"]
    assert hover(page, "Commitment", 0.9, 0.25) == ["gas", "Period 2", "Off"]
    assert hover(page, "Reserve", 0.5) == ["Period 1", "Needed: 30 MW", "Held: 50 MW"]
    assert hover(page, "Prices", 0.5) == ["Period 1", "Energy: 45.00 per MWh", "Reserve: 3.00 per MWh"]
    page.get_by_text("Figures for each unit").click()
    assert rows(page, "Figures for each unit") == [
        ["coal", "3", "0", "250", "600", "12,000.00"],
        ["gas", "1", "1", "50", "50", "2,250.00"],
    ]
    assert requested == [page.url]


def test_times_follow_the_problems_clock_and_energy_its_periods(page, open_report):
    problem = SMALL | {"start_time": "2027-01-12T23:30:00+01:00", "period_minutes": 30}
    open_report(problem, [[150, 250, 200], [0, 20, 0]], gap=None, shortfall_mw=[0, 30, 0])

    period, _, unserved, *_ = hover(page, "Dispatch", 0.5)
    assert period.replace(",", "") == "Period 1 · Wed 13 Jan 00:00"
    assert unserved == "Unserved demand: 30 MW"
    expect(card(page, "Dispatch")).to_contain_text("UTC+01:00")
    assert rows(page, "Costs by unit")[0] == ["coal", "", "6,000.00", "300", "20.00"]
    expect(figure(page, "Lower bound")).to_have_text("–")


def test_names_that_look_like_markup_stay_text(page, open_report):
    names = [
        "<script>",
        "=1+1",
        "<b>x</b>",
        "</script><hr>",
        "a&amp;<br>b",
        "%{y} $x$",
        "2027-01-12",
        "<a href=x>東</a>",
    ]
    units = [COAL | {"name": name, "fuel": name} for name in names]
    title = "</title><hr>$title"
    open_report({"demand_mw": [800], "units": units}, [[100]] * len(names), name=title, warnings=names)

    expect(page.get_by_role("heading", level=1)).to_have_text(title)
    expect(page.locator(".warning li")).to_have_text(names)
    for grouping in ("unit", "fuel"):
        page.get_by_label("Group by").select_option(grouping)
        expect(legend(page, "Dispatch")).to_have_text([*names, "Demand"])
        expect(row_labels(page)).to_have_text(names[::-1])
        assert hover(page, "Dispatch", 0.5)[2:] == [f"{name}: 100 MW" for name in names[::-1]]
        assert hover(page, "Commitment", 0.5, 0.05)[0] == names[-1]
        assert [row[0] for row in rows(page, f"Costs by {grouping}")] == names
    expect(page.locator("hr, main a, main script")).to_have_count(0)


def test_a_thousand_units_are_grouped_and_can_be_opened_a_group_at_a_time(page, open_report):
    problem = mixed_fleet(1000)["problem"]
    output = [[unit["min_mw"]] * 48 for unit in problem["units"]] + [plant["max_mw"] for plant in problem["renewables"]]
    totals = [sum(column) for column in zip(*output)]
    open_report(problem, output)

    def stacked():
        areas = [trace["y"][:48] for trace in drawn(page, "Dispatch") if "stackgroup" in trace]
        return len(areas), [sum(column) for column in zip(*areas)]

    assert stacked() == (8, totals)
    expect(row_labels(page)).to_have_count(6)
    assert hover(page, "Commitment", 0.5, 0.95)[2].startswith("50 of 50 units on")

    page.get_by_label("Show").select_option(label="Nuclear: 50 units")
    expect(row_labels(page)).to_have_text([f"Nuclear {n}" for n in range(1, 26)])
    button(card(page, "Commitment"), "Next").click()
    expect(row_labels(page)).to_have_text([f"Nuclear {n}" for n in range(26, 51)])

    page.get_by_label("Group by").select_option("size")
    expect(legend(page, "Dispatch").first).to_contain_text("MW and over")
    groups, stack = stacked()
    assert 5 <= groups <= 8
    assert stack == totals

    page.get_by_text("Figures for each unit").click()
    page.get_by_label("Find").fill("oil 125")
    assert [row[0] for row in rows(page, "Figures for each unit")] == ["Oil 125"]

    page.set_viewport_size({"width": 360, "height": 700})
    expect(page.locator(".plot .main-svg[width='318']:first-child")).to_have_count(3)
    assert fits_the_screen(page)


def test_rare_fuels_share_a_group_and_no_output_is_left_out(page, open_report):
    units = [COAL | {"name": f"u{n}", "fuel": f"fuel {n}"} for n in range(30)]
    output = [[100 + n] for n in range(30)]
    open_report({"demand_mw": [3435], "units": units}, output)

    expect(legend(page, "Dispatch")).to_have_count(13)
    assert hover(page, "Dispatch", 0.5)[2] == f"19 other fuels: {sum(range(100, 119)):,} MW"
