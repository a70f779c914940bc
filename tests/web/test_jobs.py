"""The list of jobs and a job's page, on a service of their own with API keys on."""

import pytest
from playwright.sync_api import expect

from gridcommit.app.web.examples import mixed_fleet
from tests.harness.service import Client
from tests.web.screen import button, card, download, drawn, figure, legend, rows

OWNERS = ("newcomer", "watcher", "lister", "repeater", "unlucky", "patient", "mapper")
KEYS = {owner: f"key-of-the-{owner}" for owner in OWNERS}
SMALL = {"demand_mw": [150], "units": [{"name": "coal", "min_mw": 0, "max_mw": 250, "cost_linear": 20}]}
ENDLESS = {**mixed_fleet(200), "options": {"gap": 0, "time_limit_seconds": 3600, "runs": 100}}


@pytest.fixture(scope="module")
def guarded(browser, start_service):
    return start_service(env={"GRIDCOMMIT_API_KEYS": ",".join(f"{owner}:{key}" for owner, key in KEYS.items())})


@pytest.fixture
def sign_in(guarded, page):
    """Gives the page an owner's key, and returns that owner's client."""
    with Client(guarded.url) as client:

        def sign_in(owner):
            client.headers["Authorization"] = f"Bearer {KEYS[owner]}"
            page.goto(f"{guarded.url}/#/jobs")
            enter_key(page, KEYS[owner])
            expect(page.get_by_text("No jobs yet")).to_be_visible()
            return client

        yield sign_in
        for job in client.get("/jobs", params={"limit": 100}).json()["jobs"]:
            client.delete(f"/jobs/{job['id']}")


def enter_key(page, key):
    page.get_by_label("API key").fill(key)
    page.keyboard.press("Enter")


def delete(page):
    page.once("dialog", lambda dialog: dialog.accept())
    button(page, "Delete").click()


def open_job(page, client, job):
    job_id = client.submit(job)
    page.goto(str(client.base_url.join(f"/#/jobs/{job_id}")))
    return job_id


def test_a_key_is_asked_for_until_it_is_right_and_can_be_forgotten(guarded, page):
    page.goto(f"{guarded.url}/#/jobs")
    enter_key(page, "wrong")
    expect(page.get_by_role("alert")).to_have_text("That key was refused.")
    enter_key(page, KEYS["newcomer"])
    expect(page.get_by_text("No jobs yet")).to_be_visible()

    page.reload()
    expect(page.get_by_text("No jobs yet")).to_be_visible()
    button(page, "Forget key").click()
    expect(page.get_by_label("API key")).to_be_focused()


def test_a_running_job_shows_cost_and_bound_and_a_cancel_keeps_its_schedule(sign_in, page):
    client = sign_in("watcher")
    job_id = open_job(page, client, ENDLESS)
    expect(legend(page, "Convergence")).to_have_text(["Best cost", "Lower bound"])
    expect(page.locator(".badge")).to_have_text("running")
    expect(card(page, "Convergence").locator(".scatterlayer .trace")).to_have_count(2)
    cost, bound = (trace["y"][-1] for trace in drawn(page, "Convergence"))
    assert bound <= cost
    page.reload()
    first = client.get(f"/jobs/{job_id}/convergence").json()["points"][0]
    assert min(trace["x"][0] for trace in drawn(page, "Convergence")) == first["seconds"]

    open_job(page, client, {"problem": SMALL})
    expect(page.get_by_text("Waiting for a free worker")).to_be_visible()
    button(page, "Cancel").click()
    expect(page.get_by_text("Cancelled before any schedule was found")).to_be_visible()
    delete(page)
    page.get_by_role("link", name=ENDLESS["name"]).click()

    button(page, "Cancel").click()
    expect(page.locator(".badge")).to_have_text("cancelled")
    kept = client.get(f"/jobs/{job_id}/schedule").json()["total_cost"]
    assert kept <= cost + 0.01
    expect(figure(page, "Total cost")).to_have_text(f"{kept:,.2f}")
    assert "Nuclear 1" in download(page, "CSV").path().read_text()

    delete(page)
    expect(page.get_by_text("No jobs yet")).to_be_visible()
    page.go_back()
    expect(page.get_by_role("alert")).to_contain_text("This cannot be shown")


def test_the_list_follows_new_jobs_and_is_paged_and_filtered(sign_in, page):
    client = sign_in("lister")
    impossible = client.submit({"name": "<hr>", "problem": SMALL | {"demand_mw": [900]}})
    for number in range(20):
        client.submit({"name": f"job {number}", "problem": SMALL})
    names = page.get_by_role("rowheader")
    expect(names).to_have_text([f"job {number}" for number in reversed(range(20))])

    button(page, "Older").click()
    expect(names).to_have_text(["<hr>"])
    button(page, "Newer").click()
    expect(names).to_have_count(20)

    page.get_by_label("Status").select_option("cancelled")
    expect(page.get_by_text("No cancelled jobs")).to_be_visible()
    page.get_by_label("Status").select_option("failed")
    expect(page.locator(".badge")).to_have_text("infeasible")
    page.get_by_role("link", name="<hr>").click()
    expect(page.locator("main")).to_contain_text(impossible)


def test_solving_again_keeps_the_options_and_starts_from_the_schedule(sign_in, page):
    client = sign_in("repeater")
    first = open_job(page, client, {"problem": SMALL, "options": {"method": "brkga", "runs": 2, "seed": 7}})
    expect(card(page, "Convergence")).to_contain_text("The best of 2 runs")
    assert [row[:2] for row in rows(page, "Runs")] == [["7", "3,000.00"], ["8", "3,000.00"]]

    button(page, "Solve again…").click()
    button(page, "Solve").click()
    expect(page.locator(".badge")).to_have_text("succeeded")
    newer, older = client.get("/jobs").json()["jobs"]
    assert newer["options"] == older["options"] | {"warm_start": first}


def test_a_failure_without_causes_shows_its_detail_and_what_to_try(sign_in, page):
    client = sign_in("unlucky")
    job_id = client.submit({"problem": SMALL})
    # No input is sure to exhaust a worker's memory, so a real job's ending is rewritten on its way to the page.
    job = client.ended(job_id) | {"status": "failed", "error": {"code": "out_of_memory", "detail": "It took <b>9 GB."}}
    page.route(f"**/jobs/{job_id}", lambda route: route.fulfill(json=job))
    page.evaluate("id => (location.hash = `#/jobs/${id}`)", job_id)

    expect(page.locator(".badge")).to_have_text("failed")
    expect(page.get_by_role("alert").locator("p")).to_contain_text(["It took <b>9 GB.", "Shorten the horizon"])
    expect(button(page, "Workbook")).to_have_count(0)


def test_a_lost_connection_is_shown_and_waited_out(sign_in, page):
    client = sign_in("patient")
    page.context.set_offline(True)
    open_job(page, client, {"problem": SMALL})
    expect(page.get_by_role("alert")).to_contain_text("trying again")
    page.context.set_offline(False)
    expect(figure(page, "Total cost")).to_have_text("3,000.00")
    expect(page.get_by_role("alert")).to_have_count(0)


def test_a_layout_is_only_for_the_jobs_owner(guarded):
    with Client(guarded.url, KEYS["mapper"]) as owner, Client(guarded.url, KEYS["newcomer"]) as other:
        path = f"/jobs/{owner.submit({'problem': SMALL})}/layout"
        assert owner.get(path).json() == {"geographic": False, "x": [], "y": []}
        assert (other.get(path).status_code, guarded.client.get(path).status_code) == (404, 401)
