"""From a planner's files to a workbook, through the page and the real service."""

import gzip
import json
import re

import openpyxl
import pytest
from playwright.sync_api import expect

from gridcommit.app.tables.names import TABLES
from gridcommit.app.web.examples import EXAMPLES
from tests.web.screen import button, card, choose, download, drawn, drop, figure, fits_the_screen, legend, rows

UNITS = """name,min_mw,max_mw,cost_linear,initial_hours,colour
<script>,100,250,20,8,red
=1+1,20,100,45,-4,blue
"""
DEMAND = "demand_mw\n150\n300\n240\n"


@pytest.fixture
def home(service, page):
    page.goto(service.url)
    return page


def job_on(page, service):
    return service.client.job(page.url.rpartition("/")[2])


def test_two_dropped_tables_become_a_schedule_and_its_downloads(home, service, tmp_path):
    expect(button(home, "Solve")).to_be_disabled()
    drop(home, {"b.csv": DEMAND, "a.csv": UNITS})
    expect(home.locator(".warning")).to_contain_text("colour")
    assert rows(home, "Units") == [["<script>", "100", "250", "20", "8"], ["=1+1", "20", "100", "45", "-4"]]
    expect(figure(home, "Reserve")).to_have_text("None")

    home.get_by_label("Job name").fill("<i>Tuesday")
    home.get_by_label("Reserve (% of demand)").fill("7")
    home.get_by_label("Stop at a gap").fill("0.07")
    expect(figure(home, "Reserve")).to_have_text("10.5–21 MW")
    button(home, "Solve").click()

    # In the last period, the reserve keeps the dear unit on at its minimum.
    expect(figure(home, "Total cost")).to_have_text(f"{620 * 20 + 70 * 45:,}.00")
    expect(home.get_by_role("heading", level=1)).to_have_text("<i>Tuesday")
    expect(home.locator(".warning")).to_contain_text("colour")
    expect(legend(home, "Dispatch")).to_have_text(["<script>", "=1+1", "Demand"])
    assert drawn(home, "Convergence")[0]["y"][-1] == pytest.approx(15_550)
    assert job_on(home, service)["options"]["gap"] == 0.0007

    assert json.loads(download(home, "JSON").path().read_text())["total_cost"] == pytest.approx(15_550)
    assert len(download(home, "CSV").path().read_text().splitlines()) == 1 + 2 * 3
    with download(home, "Workbook").path().open("rb") as workbook:
        assert len(openpyxl.load_workbook(workbook).sheetnames) >= 4
    download(home, "Report").save_as(tmp_path / "report.html")
    home.goto((tmp_path / "report.html").as_uri())
    expect(figure(home, "Total cost")).to_have_text("15,550.00")


def test_the_template_can_be_given_back_as_it_is(home, tmp_path):
    download(home, "Download a template").save_as(tmp_path / "units.xlsx")
    home.get_by_label("Choose files").set_input_files(tmp_path / "units.xlsx")
    expect(card(home, "Units")).to_be_visible()
    expect(button(home, "Solve")).to_be_enabled()


def test_a_missing_table_is_asked_for_and_a_bad_one_can_be_replaced(home):
    choose(home, {"fleet.csv": UNITS.replace("250", "lots")})
    expect(home.get_by_role("status")).to_have_text("Add the table of demand.")
    choose(home, {"load.csv": DEMAND})
    expect(home.get_by_role("alert")).to_contain_text("fleet.csv")
    expect(home.get_by_role("alert")).to_contain_text("lots")

    choose(home, {"fleet.csv": UNITS})
    expect(figure(home, "Fleet")).to_have_text("2 units")
    expect(home.get_by_role("alert")).to_have_count(0)

    home.get_by_label("Read fleet.csv as").select_option("Demand")
    expect(home.get_by_role("status")).to_contain_text("Two files are marked as demand")
    expect(card(home, "Units")).to_have_count(0)
    expect(button(home, "Solve")).to_be_disabled()


def test_a_column_is_chosen_from_a_refusal_or_named_by_hand(home):
    demand = "ND,TSD,ENGLAND_WALES_DEMAND\n200,210,180\n220,230,190\n"
    choose(home, {"units.csv": UNITS.replace("max_mw", "<b>top"), "demand.csv": demand})
    assert set(home.get_by_label("Read units.csv as").evaluate("box => [...box].map(one => one.value)")) == {
        *TABLES,
        "file",
    }
    for _ in range(2):
        offer = home.get_by_role("alert").get_by_role("button", name=re.compile("TSD=demand|HEADER=max_mw")).first
        by_hand = "HEADER" in offer.inner_text()
        offer.click()
        if by_hand:
            home.keyboard.type("<b>top")
            home.keyboard.press("Tab")
    expect(figure(home, "Demand")).to_have_text("210–230 MW")
    expect(home.get_by_text("350 MW", exact=True)).to_be_visible()


def test_another_tools_file_is_taken_whole(home):
    unit = {"Bus": "b1", "Production cost curve (MW)": [0, 90], "Production cost curve ($)": [0, 900]}
    case = {
        "Parameters": {"Version": "0.3", "Time horizon (h)": 2},
        "Buses": {"b1": {"Load (MW)": [30, 40]}},
        "Generators": {"g1": unit | {"Initial status (h)": 1, "Initial power (MW)": 30}},
    }
    packed = {
        "name": "units.json.gz",
        "mimeType": "application/gzip",
        "buffer": gzip.compress(json.dumps(case).encode()),
    }
    home.get_by_label("Choose files").set_input_files(packed)
    expect(figure(home, "Demand")).to_have_text("30–40 MW")


def test_a_refused_option_can_be_corrected_and_the_job_is_named_after_its_file(home):
    choose(home, {"units.csv": UNITS, "demand 12 Jan.csv": DEMAND})
    expect(figure(home, "Fleet")).to_have_text("2 units")
    home.get_by_label("Time limit").fill("99999")
    button(home, "Solve").click()
    expect(home.get_by_role("alert")).to_contain_text("time_limit_seconds")

    home.get_by_label("Time limit").fill("30")
    button(home, "Solve").click()
    expect(home.locator(".badge")).to_have_text("succeeded")
    expect(home.get_by_role("heading", level=1)).to_have_text("demand 12 Jan")


def test_an_example_is_solved_by_keyboard_alone_on_a_narrow_screen(home):
    def tab_to(name):
        for _ in range(30):
            home.keyboard.press("Tab")
            if home.evaluate("document.activeElement.matches('button') && document.activeElement.innerText") == name:
                return
        pytest.fail(f"Tab never reaches {name!r}")

    example = EXAMPLES["ten-units"]
    home.set_viewport_size({"width": 360, "height": 700})
    expect(home.get_by_text(example.summary)).to_be_visible()
    tab_to(f"{example.title}\n{example.summary}")
    home.keyboard.press("Enter")
    assert drawn(home, "Demand and capacity")[0]["y"][0] == 1662
    assert fits_the_screen(home)

    tab_to("Solve")
    home.keyboard.press("Enter")
    expect(figure(home, "Units used")).to_have_text("10 of 10")
    expect(home.get_by_role("heading", level=1)).to_be_focused()
    assert len(drawn(home, "Commitment")[0]["z"]) == 10
    assert fits_the_screen(home)

    tab_to("Workbook")
    with home.expect_download() as started:
        home.keyboard.press("Enter")
    assert started.value.suggested_filename == "kazarlis-10.xlsx"


def test_an_infeasible_job_shows_its_causes_and_can_be_mended(home, service):
    home.get_by_role("button", name="A lost unit").click()
    expect(figure(home, "Fleet")).to_have_text("10 units")
    button(home, "Solve").click()

    expect(home.locator(".badge")).to_have_text("infeasible")
    expect(home.get_by_role("alert")).to_contain_text("No schedule can keep every rule")
    causes = job_on(home, service)["error"]["causes"]
    assert causes
    for cause in causes:
        expect(home.locator("main")).to_contain_text(cause["detail"])
        expect(home.locator("main")).to_contain_text(cause["remedy"])
    expect(card(home, "Demand and capacity").locator(".shapelayer path").first).to_be_attached()
    expect(button(home, "Workbook")).to_have_count(0)

    button(home, "Solve again…").click()
    home.get_by_text("Periods, reserve rule and penalties").click()
    home.get_by_label("Shortfall penalty").fill("1000")
    home.get_by_label("Reserve penalty").fill("100")
    button(home, "Solve").click()
    expect(legend(home, "Dispatch").filter(has_text="Unserved demand")).to_be_visible()
    expect(home.locator(".badge")).to_contain_text("MWh unserved")


@pytest.mark.parametrize("key", EXAMPLES)
def test_every_example_is_read_without_a_warning(service, key):
    job = service.client.get(f"/assets/examples/{key}").json()
    assert service.client.post("/problems", json=job).json()["warnings"] == []
