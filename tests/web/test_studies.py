"""A planner's day, through the page and the real service."""

import openpyxl
import pytest
from playwright.sync_api import expect

from tests.web.proxy import behind_a_proxy
from tests.web.screen import button, choose, download, figure, map_reach, on_the_map, rows

NORTH, COAL, GAS, DIRECT = "<b>x</b>", "=1+1", "<i>gas</i>", "<hr>"


def triangle(**keys):
    """Two thirds of what the north sends takes the direct line, so its limit of 100 MW lets 150 MW through."""
    unit = {"min_mw": 0, "max_mw": 400, "initial_hours": 5}
    line = {"reactance": 1, "limit_mw": 500}
    problem = {
        "start_time": "2027-03-16T00:00:00",
        "demand_mw": [120, 240, 180],
        "shortfall_penalty": 1000,
        "units": [
            {"name": COAL, "bus": NORTH, "cost_linear": 20, **unit},
            {"name": GAS, "bus": "south", "cost_linear": 50, **unit},
        ],
        "buses": [
            {"name": NORTH, "latitude": 51, "longitude": 0},
            {"name": "south", "latitude": 50, "longitude": 0, "demand_share": 1},
            {"name": "east", "latitude": 50.5, "longitude": 0.3},
        ],
        "lines": [
            {"name": DIRECT, "from_bus": NORTH, "to_bus": "south", **line, "limit_mw": 100},
            {"name": "upper", "from_bus": NORTH, "to_bus": "east", **line},
            {"name": "lower", "from_bus": "east", "to_bus": "south", **line},
        ],
    }
    return {"name": "Base <u>case", "problem": problem | keys, "options": {"gap": 0}}


BASE_COST = 420 * 20 + 120 * 50


def ask(page, *changes):
    """Each change is its kind, and a value for each field."""
    button(page, "What if…").click()
    for number, (kind, values) in enumerate(changes):
        if number:
            button(page, "Add a change").click()
        change = page.get_by_role("group", name="A change").last
        change.get_by_role("combobox", name="Change", exact=True).select_option(label=kind)
        for label, value in values.items():
            if label in ("From", "To"):
                change.get_by_role("combobox", name=label, exact=True).select_option(index=value)
            elif isinstance(value, str):
                change.get_by_role("combobox", name=label, exact=True).select_option(label=value)
            else:
                change.get_by_role("spinbutton", name=label).fill(str(value))
    button(page, "Solve and compare").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Comparison")
    return page.url.rpartition("/")[2]


def test_a_planners_day_behind_a_proxy(service, page):
    with behind_a_proxy(service.url) as address:
        page.goto(address)
        choose(page, {"grid.json": triangle()})
        expect(figure(page, "Network")).to_have_text("3 buses")
        assert rows(page, "Lines")[0][:3] == [DIRECT, NORTH, "south"]
        button(page, "Solve").click()
        expect(figure(page, "Total cost")).to_have_text(f"{BASE_COST:,}.00")

        reach = map_reach(page)
        west = -0.3 * 0.636 * reach  # At this latitude, a degree of longitude is 0.636 of one of latitude.
        assert on_the_map(page, west, -reach)[:2] == [NORTH, "Price: 20.00 per MWh"]
        assert on_the_map(page, -west, 0)[:2] == ["east", "Price: 35.00 per MWh"]
        assert on_the_map(page, west, 0)[::3] == [DIRECT, "Binds intact: 45.00 per MWh"]
        assert rows(page, "Lines that bind over the horizon") == [[DIRECT, "none", "2", "9,000"]]

        button(page, "Name and tags…").click()
        page.get_by_label("Job name").fill("<u>Tuesday")
        page.get_by_label("Tag", exact=True).fill("<s>study")
        page.get_by_label("Value", exact=True).fill("=a&b")
        button(page, "Save").click()
        expect(page.get_by_role("heading", level=1)).to_have_text("<u>Tuesday")

        # Without the gas in the peak hour, 90 MW cannot reach the south.
        ask(page, ("Take a plant out", {"Plant": GAS, "From": 1, "To": 1}))
        expect(figure(page, "B − A")).to_have_text(f"+{90 * (1000 - 50):,}.00")
        expect(page.get_by_role("alert")).to_contain_text("Unserved energy: 90 MWh")
        assert rows(page, "Changes to the problem") == [[GAS, "fixed_status", "period 1", "–", "0 on, 1 off"]]
        assert rows(page, "Plants that change")[0][:2] == [GAS, "-90"]
        assert ["Unserved MWh", "0", "90", "+90"] in rows(page, "Costs and totals")
        expect(page.locator("main").locator("u, s, i, hr")).to_have_count(0)

        page.get_by_role("link", name="<u>Tuesday", exact=True).click()
        button(page, "Next day…").click()
        demand = {"name": "demand.csv", "mimeType": "text/csv", "buffer": b"demand_mw\n100\n110\n120\n"}
        page.get_by_label("New demand table").set_input_files(demand)
        button(page, "Solve").click()
        expect(figure(page, "Total cost")).to_have_text(f"{330 * 20:,}.00")
        rolled = service.client.get(f"/jobs/{page.url.rpartition('/')[2]}/problem").json()
        assert (rolled["start_time"][:16], rolled["units"][0]["initial_mw"]) == ("2027-03-16T03:00", pytest.approx(150))

        page.get_by_role("link", name="<s>study: =a&b").click()
        names = ["<u>Tuesday, day 2", f"<u>Tuesday: {GAS} out (period 1)", "<u>Tuesday"]
        expect(page.get_by_role("rowheader")).to_have_text(names)
        expect(page.locator(".badge")).to_have_text(["succeeded", "90 MWh unserved", "succeeded"])
        page.get_by_label("Name", exact=True).fill("day 2")
        expect(page.get_by_role("rowheader")).to_have_text(names[:1])
        page.get_by_role("link", name=names[0]).click()

        with download(page, "Workbook").path().open("rb") as file:
            book = openpyxl.load_workbook(file)
        assert next(book["bus_prices"].iter_rows(min_row=2, values_only=True)) == pytest.approx((NORTH, 20, 20, 20))
        assert (book["dispatch"]["A2"].value, book["dispatch"]["A2"].data_type) == (COAL, "s")

        button(page, "Compare…").click()
        page.get_by_label("Find by name").fill("out (period")
        expect(page.get_by_role("listbox").locator("option")).to_have_count(1)
        page.get_by_role("listbox").select_option(index=0)
        button(page, "Compare").click()
        expect(figure(page, "Cost of A")).to_have_text("6,600.00")


def test_each_kind_of_what_if_costs_what_it_should(service, page):
    store = {"name": "store", "bus": "south", "discharge_mw": 10, "capacity_mwh": 10, "initial_mwh": 0}
    wind = {"name": "wind", "bus": "south", "max_mw": 5, "min_mw": 5}
    base = service.client.submit(triangle(storage=[store], renewables=[wind]))
    bare = [("Take a plant out", {"Plant": name}) for name in ("store", "wind")]
    cases = [
        ([("Scale demand", {"Change (%)": 10, "From": 1})], BASE_COST + 42 * 50),
        (
            [
                ("Scale a running cost", {"Plant": GAS, "Change (%)": 20}),
                ("Add to a running cost", {"Plant": COAL, "Per MWh": 3, "To": 0}),
            ],
            BASE_COST + 120 * 10 + 120 * 3,
        ),
        # With "upper" out, all takes the direct line.
        (
            [
                ("Take a line out", {"Line": "upper", "From": 1, "To": 1}),
                ("Set a line's limit", {"Line": DIRECT, "Limit (MW)": 120, "From": 2}),
            ],
            BASE_COST + 50 * 30 - 30 * 30,
        ),
        ([("Take a line out", {"Line": DIRECT})], 540 * 20),
    ]
    for changes, cost in cases:
        page.goto(f"{service.url}/#/jobs/{base}")
        made = ask(page, *bare, *changes)
        assert service.client.schedule(made)["total_cost"] == pytest.approx(cost), changes
