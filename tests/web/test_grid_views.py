"""The views of a grid and of a year, in the report, on schedules written out."""

import pytest
from playwright.sync_api import expect

from gridcommit.app.web.report import html_report
from gridcommit.schema.solution import Statistics
from tests.exports.written import small_grid, wind_alone
from tests.web.screen import button, card, drawn, fits_the_screen, hover, legend, map_reach, on_the_map, rows

MARK = "<b>x</b>=1+1 "


@pytest.fixture
def open_report(page, tmp_path):
    def open_report(solved, warnings=(), statistics=None):
        path = tmp_path / "report.html"
        path.write_bytes(html_report(*solved, None, list(warnings), statistics))
        page.goto(path.as_uri())

    return open_report


def colour_at(page, down):
    script = """(canvas, down) => {
        const [x, y] = [canvas.width / 2, canvas.height / 2 + down];
        return [...canvas.getContext("2d").getImageData(x, y, 1, 1).data.slice(0, 3)];
    }"""
    return card(page, "Network").locator("canvas").evaluate(script, down)


def test_a_grid_shows_its_misses_stores_reserves_constraints_and_map_with_names_as_text(page, open_report):
    north, south, coal, battery, east, west = (
        MARK + name for name in ("north", "south", "coal", "battery", "east", "west")
    )
    points = [{"seconds": 1, "cost": 9000, "lower_bound": 7000}, {"seconds": 2, "cost": 7455, "lower_bound": 7455}]
    run = {"seed": 0, "cost": 7455, "seconds": 2, "generations": 0, "evaluations": 0, "convergence": points}
    open_report(small_grid(MARK), statistics=Statistics(best=7455, average=7455, worst=7455, std_dev=0, runs=[run]))

    expect(page.locator("h1 + noscript + [role=alert] li")).to_have_text(
        [
            f"Unserved energy: 4 MWh in 1 period, up to 8 MW (Period 1). At {south}.",
            f"Overloads: 2 MWh in 1 period, up to 4 MW (Period 1). At {east}.",
        ]
    )
    assert hover(page, "Dispatch", 0.25)[1:] == [
        "Demand: 50 MW",
        "Bids served: 10 MW",
        "Charging: 20 MW",
        f"{coal}: 80 MW",
    ]
    assert hover(page, "Dispatch", 0.75)[2:] == ["Unserved demand: 8 MW", f"{battery}: 20 MW", f"{coal}: 150 MW"]
    assert hover(page, "Storage", 0.25)[1:] == ["Capacity: 40 MWh", f"{battery}: 10 MWh"]
    assert hover(page, "Prices", 0.75)[2] == "Lowest to highest bus: 20.00 to 900.00 per MWh"
    expect(legend(page, "Reserve products")).to_have_text([coal, "Needed", "Price"])
    page.get_by_text("Who holds it").click()
    assert rows(page, "Holders") == [[coal, "15", "15", "45.00"]]
    assert rows(page, "Constraints") == [[f"{MARK}cap", "-7.00", "1 hour", "115", "none", "115", "1 of 1"]]
    assert rows(page, "Bids") == [[f"{MARK}smelter", "10", "5", "250.00"]]
    assert drawn(page, "Convergence")[0]["y"][:2] == [9000, 7455]

    # The map opens at the period of most congestion.
    reach = map_reach(page)
    assert on_the_map(page, 0, -reach) == [north, "Price: 20.00 per MWh", f"Plants: {coal}"]
    assert on_the_map(page, 0, reach)[:3] == [south, "Price: 900.00 per MWh", "Unserved: 8 MW"]
    assert sum(colour_at(page, -reach)) > 2 * sum(colour_at(page, reach))
    assert rows(page, "Lines that bind in this period") == [[east, west, "136", "880.00", "4"]]
    assert rows(page, "Lines that bind over the horizon") == [[east, west, "0.5", "59,840", "2"]]
    button(page, "Previous period").click()
    assert on_the_map(page, 0, reach)[1] == "Price: 20.00 per MWh"
    assert colour_at(page, -reach) == colour_at(page, reach)

    button(page, east).click()
    expect(card(page, "Network")).to_contain_text(f"70% of 100 MW · Binds if {west} is lost: 880.00 per MWh")
    assert hover(page, "Network", 0.75)[1] == f"Flow from {north} to {south}: 70 MW"
    page.get_by_label("Go to a bus or line").fill("sou")
    page.keyboard.press("Enter")
    assert hover(page, "Network", 0.75)[1] == f"Price at {south}: 900.00 per MWh"

    expect(page.locator("main b").get_by_text("x", exact=True)).to_have_count(0)
    page.set_viewport_size({"width": 360, "height": 700})
    expect(card(page, "Dispatch").locator(".main-svg[width='318']").first).to_be_attached()
    assert fits_the_screen(page)


def test_a_year_opens_by_day_and_zooms_to_months_and_hours(page, open_report):
    warnings = ["Grave.", *(f"Unit G{n} has no history." for n in range(100))]
    open_report(wind_alone(start_time="2028-01-01T00:00"), warnings)
    expect(page.locator(".warning li:visible")).to_have_text(
        ["Grave.", "Unit G0 has no history.99 more like it" + "".join(warnings[2:])]
    )
    expect(page.get_by_role("alert")).to_have_count(0)
    assert drawn(page, "Dispatch")[0]["y"][:-1] == [2676] * 366

    def zoom_in(across, label):
        assert hover(page, "Dispatch", across)[:2] == label
        page.mouse.down()
        page.mouse.up()

    shown = page.get_by_role("group", name="Time shown")
    shown.get_by_label("By").select_option("month")
    zoom_in(0.12, ["February 2028", f"Demand: {29 * 2676:,} MWh"])
    expect(shown).to_contain_text("1 Feb 2028 to 29 Feb 2028")
    page.wait_for_timeout(400)  # or the two clicks would be a double one
    zoom_in(0.99, ["29 Feb 2028", "Demand: 2,676 MWh"])
    expect(shown.get_by_label("By")).to_have_value("period")
    button(page, "Later").click()
    when, demand, _ = hover(page, "Dispatch", 0.52)
    assert (when.replace(",", ""), demand) == (f"Period {60 * 24 + 12} · Wed 1 Mar 12:00", "Demand: 112 MW")
    assert len(drawn(page, "Prices")[0]["y"]) == 24 + 1

    button(page, "Show all").click()
    hover(page, "Dispatch", 0.5)
    box = card(page, "Dispatch").locator(".nsewdrag").bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + 0.55 * box["width"], box["y"] + box["height"] / 2, steps=3)
    page.mouse.up()
    expect(shown.locator("[aria-live]")).to_contain_text("to 20 Jul 2028")
    expect(shown.get_by_label("By")).to_have_value("period")
