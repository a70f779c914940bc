"""Jobs from jobs, over HTTP."""

import json
from uuid import uuid4

import pytest

from tests.harness.jobs import SMALL_COST, lasting, small
from tests.harness.waiting import eventually

DEAR_GAS = {"units": [{"name": "gas", "cost_linear": 55}]}


@pytest.fixture(scope="module")
def base(service):
    body = small(tags={"desk": "north"}, options={"seed": 7})
    body["problem"]["start_time"] = "2027-01-12T00:00:00+01:00"
    return service.client.ended(service.client.submit(body))["id"]


def problem_of(client, job_id):
    return client.get(f"/jobs/{job_id}/problem").json()


def test_a_what_if_inherits_the_problem_alone_and_starts_from_its_bases_commitment(client, service, base):
    job = client.ended(client.submit({"based_on": base, "problem": DEAR_GAS}))
    assert (job["based_on"], job["name"], job["tags"], job["options"]["seed"]) == (base, None, {}, 0)
    assert (job["progress"]["cost"], job["warnings"]) == (pytest.approx(SMALL_COST + 50 * 10), [])
    (row,) = service.sql("SELECT warm_start FROM problems WHERE job_id = %s", job["id"])
    assert row["warm_start"]["commitment"]["gas"] == [False, True, False]


def test_a_what_if_and_its_repeat_outlive_the_base(client):
    body, once = {"based_on": client.submit(small()), "problem": DEAR_GAS}, {"Idempotency-Key": str(uuid4())}
    job_id = client.submit(body, headers=once)
    client.delete(f"/jobs/{body['based_on']}")
    assert client.submit(body, headers=once) == job_id
    assert client.post("/jobs", json=body | {"name": "other"}, headers=once).status_code == 422
    assert client.schedule(job_id)["total_cost"] == pytest.approx(SMALL_COST + 500)


def test_the_next_day_begins_as_the_last_ended(client, base):
    job = {"based_on": base, "follows": base, "problem": {"demand_mw": [210, 220]}}
    answer = client.post("/problems", json=job).json()
    states = [(unit["initial_hours"], unit["initial_mw"]) for unit in answer["problem"]["units"]]
    assert (states, answer["warnings"]) == ([(11, 200), (-1, 0)], [])
    assert answer["problem"]["start_time"] == "2027-01-12T03:00:00+01:00"


@pytest.mark.parametrize(
    ("job", "pointer", "words"),
    [
        ({"problem": {"units": [{"name": "gas", "min_mw": 500}]}}, "/problem/units/0/min_mw", "Unit 'gas'"),
        ({"problem": {"units": [{"name": "gaz", "remove": True}]}}, "/problem/units/0/name", "Did you mean 'gas'"),
        ({"problem": {"demand": [1]}}, "/problem/demand", "demand_mw"),
        ({"problem": [1]}, "/problem", "must be an object"),
        ({"problem": {}, "options": 3}, "/options", "must be an object"),
        ({"based_on": "yesterday"}, "/based_on", "a job's id"),
        ({"based_on": str(uuid4())}, "/based_on", "does not exist"),
        ({"follows": str(uuid4())}, "/follows", "does not exist"),
    ],
)
def test_a_bad_change_is_refused_where_it_was_sent(client, base, job, pointer, words):
    answer = client.post("/jobs", json={"based_on": base} | job)
    assert (answer.status_code, answer.json()["errors"][0]["pointer"]) == (422, pointer)
    assert words in answer.json()["detail"]


def test_a_form_takes_parents_with_fields_changes_or_tables(client, base):
    def read(fields, **files):
        parts = {key: (None, text) for key, text in fields.items()} | {key: (key, text) for key, text in files.items()}
        return client.post("/problems", files=parts).raise_for_status().json()["problem"]

    original = problem_of(client, base)
    alone = read({"based_on": base, "reserve_mw": "5"})
    assert (alone["reserve_mw"], "reserve_fraction" in alone, alone["units"]) == (5, False, original["units"])
    assert read({"based_on": base}, file=json.dumps(DEAR_GAS))["units"][1]["cost_linear"] == 55
    inside = read({"reserve_fraction": "0.05"}, file=json.dumps({"based_on": base, "problem": DEAR_GAS}))
    assert (inside["reserve_fraction"], inside["units"][1]["cost_linear"]) == (0.05, 55)
    units, demand = "name,min_mw,max_mw,cost_linear\ncoal,100,250,20\n", "hour,demand_mw\n1,120\n2,130\n"
    assert read({"follows": base}, units=units, demand=demand)["units"][0]["initial_hours"] == 11
    tomorrow = read({"based_on": base, "follows": base}, demand=demand)
    assert (tomorrow["demand_mw"], [unit["initial_hours"] for unit in tomorrow["units"]]) == ([120, 130], [11, -1])
    coal = {"Bus": "b", "Production cost curve (MW)": [100, 250], "Production cost curve ($)": [2000, 5000]}
    coal |= {"Initial status (h)": -1, "Initial power (MW)": 0}
    foreign = {"Parameters": {"Time horizon (h)": 1}, "Buses": {"b": {"Load (MW)": 120}}, "Generators": {"coal": coal}}
    replaced = read({"based_on": base, "follows": base, "reserve_mw": "7"}, file=json.dumps(foreign))
    assert (replaced["reserve_mw"], [unit["initial_hours"] for unit in replaced["units"]]) == (7, [11])


def test_a_comparison_is_the_other_less_this(client, base):
    oil = {"name": "oil", "min_mw": 0, "max_mw": 100, "cost_linear": 60, "cost_constant": 1, "initial_hours": -1}
    other = client.submit({"based_on": base, "problem": {"units": [{"name": "gas", "remove": True}, oil]}})
    answer = client.get(f"/jobs/{base}/compare/{other}?wait=60").json()
    assert (answer["total_cost"], answer["costs"]["startup"]) == pytest.approx((50 * 15 + 1 - 300, -300))
    plants = {plant.pop("name"): list(plant.values()) for plant in answer["plants"]}
    assert plants == {"coal": [0, 0, 0], "gas": [-50, -1, -1], "oil": [50, 1, 1]}


def test_a_job_without_a_schedule_is_a_base_but_no_predecessor_or_side(client, base):
    running, cancelled = client.with_cost(client.submit(lasting()))["id"], client.submit(small())
    client.post(f"/jobs/{cancelled}/cancel")
    for job_id, status, words in ((running, 202, "still running"), (cancelled, 409, "without a schedule")):
        assert client.get(f"/jobs/{base}/compare/{job_id}").status_code == status
        assert words in client.post("/jobs", json=small(follows=job_id)).json()["detail"]
        assert client.job(client.submit({"based_on": job_id}))["unserved_mwh"] is None


def test_unserved_energy_is_in_mwh_on_the_job_and_in_the_list(client, base):
    changes = {"demand_mw": [150, 400, 200], "period_minutes": 30, "reserve_fraction": None, "shortfall_penalty": 900}
    job = client.ended(client.submit({"based_on": base, "problem": changes}))
    assert (job["unserved_mwh"], job["overload_mwh"], client.job(base)["unserved_mwh"]) == (25, 0, 0)
    assert client.get("/jobs?limit=1").json()["jobs"] == [job]


def test_a_job_is_found_by_its_new_name_and_tags(client):
    job_id, word = client.submit(small(tags={"old": "tag"})), uuid4().hex

    def found(**query):
        return job_id in [job["id"] for job in client.get("/jobs", params=query).json()["jobs"]]

    assert client.patch(f"/jobs/{job_id}", json={"name": f"Süd {word}"}).json()["tags"] == {"old": "tag"}
    job = client.patch(f"/jobs/{job_id}", json={"tags": {"case": word, "at": "12:00"}}).json()
    assert job["name"] == f"Süd {word}"
    assert found(q=f"SÜD {word[:8]}", tag=[f"case:{word}", "at:12:00"])
    assert not any([found(q="small"), found(tag="old:tag"), found(tag=[f"case:{word}", "at:12"])])
    assert client.patch(f"/jobs/{job_id}", json={"name": None}).json()["name"] is None
    for bad in ({"status": "failed"}, {"name": ""}, {"tags": {"a": 1}}, {"name": "\0"}, []):
        assert client.patch(f"/jobs/{job_id}", json=bad).status_code == 422
    assert client.get("/jobs?tag=case").status_code == 422


def test_convergence_covers_the_whole_run_while_it_runs_and_after(client):
    job_id = client.submit(lasting(units=40))

    def costs():
        return [point["cost"] for point in client.get(f"/jobs/{job_id}/convergence").json()["points"] if point["cost"]]

    running = eventually(lambda: len(seen := costs()) > 1 and seen)
    client.post(f"/jobs/{job_id}/cancel")
    total = client.schedule(job_id)["total_cost"]
    ended = costs()
    assert (running, ended) == (sorted(running, reverse=True), sorted(ended, reverse=True))
    assert ended[0] >= running[0] > ended[-1] == pytest.approx(total)
