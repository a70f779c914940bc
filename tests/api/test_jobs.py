import re
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from uuid import uuid4

import pytest

from gridcommit.schema.kazarlis import kazarlis
from gridcommit.schema.problem import Problem
from gridcommit.solver.validation.check import check
from tests.harness.jobs import SMALL_COST, lasting, small
from tests.harness.racing import race


def test_a_job_is_accepted_solved_and_stored_with_its_costs_as_columns(client, service):
    answer = client.post("/jobs", json=small(tags={"desk": "north"}))
    assert (answer.status_code, answer.json()["status"]) == (202, "queued")
    schedule = client.get(answer.headers["Location"] + "/schedule", params={"wait": 60}).json()
    assert schedule["total_cost"] == pytest.approx(SMALL_COST)
    assert [unit["on"] for unit in schedule["units"]] == [[True] * 3, [False, True, False]]
    job = client.get(answer.headers["Location"]).json()
    assert (job["status"], job["attempts"], job["error"], job["tags"]) == ("succeeded", 1, None, {"desk": "north"})
    assert job["created_at"] <= job["started_at"] <= job["finished_at"]
    assert job["progress"]["cost"] == schedule["total_cost"]
    [row] = service.sql("SELECT total_cost, startup_cost FROM schedules WHERE job_id = %s", job["id"])
    assert row == pytest.approx({"total_cost": SMALL_COST, "startup_cost": 300})


def test_options_in_the_query_win_and_each_run_has_its_statistics(client):
    options = {"method": "brkga", "runs": 1, "time_limit_seconds": 99_999, "generations": 3}
    job_id = client.submit(kazarlis(10) | {"options": options}, params={"runs": 3, "seed": 7, "time_limit_seconds": 90})
    statistics = client.get(f"/jobs/{job_id}/statistics", params={"wait": 60}).json()
    costs = [run["cost"] for run in statistics["runs"]]
    assert [run["seed"] for run in statistics["runs"]] == [7, 8, 9]
    assert [statistics[key] for key in ("best", "average", "worst")] == pytest.approx(
        [min(costs), sum(costs) / 3, max(costs)]
    )
    assert client.job(job_id)["options"]["time_limit_seconds"] == 90


def test_the_stored_problem_can_be_sent_again(client):
    stored = client.get(f"/jobs/{client.submit(small())}/problem").json()
    assert stored == small()["problem"]
    assert client.schedule(client.submit({"problem": stored}))["total_cost"] == pytest.approx(SMALL_COST)


def test_a_preview_queues_nothing_and_gives_its_warnings(client):
    body, before = small(), client.metric("gridcommit_jobs_submitted_total")
    del body["problem"]["units"][1]["initial_hours"]
    answer = client.post("/problems", json=body).json()
    assert answer["problem"] == body["problem"]
    assert "gas" in answer["warnings"][0]
    assert client.metric("gridcommit_jobs_submitted_total") == before


def test_an_infeasible_job_is_accepted_and_then_fails_with_its_reason(client):
    body = small()
    body["problem"]["demand_mw"][1] = 400
    job = client.ended(client.submit(body))
    assert (job["status"], job["error"]["code"], job["error"]["periods"]) == ("failed", "infeasible", [1])
    for part in ("schedule", "statistics"):
        answer = client.get(f"/jobs/{job['id']}/{part}")
        assert (answer.status_code, answer.json()["error"]["code"]) == (409, "infeasible")


def test_a_running_job_answers_202_and_a_cancel_keeps_its_best_schedule(client):
    job_id = client.submit(lasting())
    shown = client.with_cost(job_id)["progress"]["cost"]
    answer = client.get(f"/jobs/{job_id}/schedule", params={"wait": 0.05})
    assert (answer.status_code, answer.json()["status"], answer.headers["Retry-After"]) == (202, "running", "1")
    assert [client.post(f"/jobs/{job_id}/cancel").status_code for _ in range(2)] == [202, 202]
    schedule = client.schedule(job_id)
    assert client.job(job_id)["status"] == schedule["stop_reason"] == "cancelled"
    assert schedule["total_cost"] <= shown + 1e-6
    assert check(Problem.model_validate(lasting()["problem"]), schedule).violations == []


def test_a_queued_job_is_cancelled_at_once_and_has_no_schedule(client):
    client.with_cost(client.submit(lasting()))
    job_id = client.submit(small())
    assert client.post(f"/jobs/{job_id}/cancel").json()["status"] == "cancelled"
    assert client.get(f"/jobs/{job_id}/schedule").status_code == 409


def test_cancelling_a_finished_job_changes_nothing(client):
    job = client.ended(client.submit(small()))
    assert client.post(f"/jobs/{job['id']}/cancel").json() == job


def test_deleting_a_running_job_frees_its_worker_and_answers_those_who_wait(client, service):
    job_id = client.with_cost(client.submit(lasting()))["id"]
    waited, deleted = race(
        partial(client.get, f"/jobs/{job_id}/schedule", params={"wait": 60}), partial(client.delete, f"/jobs/{job_id}")
    )
    assert (waited.status_code, deleted.status_code) == (404, 204)
    assert client.ended(client.submit(small()))["status"] == "succeeded"
    assert service.sql("SELECT 1 FROM problems WHERE job_id = %s", job_id) == []


@pytest.mark.parametrize("job_id", [uuid4(), "nonsense", "%00"], ids=["unknown", "no uuid", "NUL"])
def test_a_missing_job_is_a_404_on_every_route(client, job_id):
    routes = [("GET", part) for part in ("", "/schedule", "/statistics", "/problem")]
    for method, part in [*routes, ("POST", "/cancel"), ("DELETE", "")]:
        answer = client.request(method, f"/jobs/{job_id}{part}")
        assert (answer.status_code, answer.headers["Content-Type"]) == (404, "application/problem+json")


def test_pages_cover_each_job_once_while_jobs_come_and_go(client):
    jobs = [client.submit(small()) for _ in range(5)]
    first = client.get("/jobs", params={"limit": 2}).json()
    client.delete(f"/jobs/{jobs[3]}")
    client.submit(small())
    second = client.get("/jobs", params={"limit": 3, "cursor": first["next_cursor"]}).json()
    assert [job["id"] for job in first["jobs"] + second["jobs"]] == jobs[::-1]


def test_the_list_filters_by_status_and_its_last_page_has_no_cursor(client):
    running, queued = client.with_cost(client.submit(lasting()))["id"], client.submit(small())
    for status, job_id in (("running", running), ("queued", queued)):
        page = client.get("/jobs", params={"status": status, "limit": 1}).json()
        assert ([job["id"] for job in page["jobs"]], page["next_cursor"]) == ([job_id], None)


def test_racing_repeats_of_an_idempotency_key_make_one_job(client):
    headers = {"Idempotency-Key": str(uuid4())}
    [job_id] = set(race(*[partial(client.submit, small(), headers=headers)] * 12))
    assert client.submit(dict(reversed(small().items())), headers=headers) == job_id
    for other in ({"json": small(name="other")}, {"json": small(), "params": {"seed": 1}}):
        answer = client.post("/jobs", headers=headers, **other)
        assert (answer.status_code, "Idempotency-Key" in answer.json()["detail"]) == (422, True)


def test_long_polls_hold_no_thread_or_connection(client, service):
    job_id = client.with_cost(client.submit(lasting()))["id"]
    api = service.part("api")
    threads = api.num_threads()
    with ThreadPoolExecutor(80) as pool:
        polls = [pool.submit(client.get, f"/jobs/{job_id}/schedule", params={"wait": 60}) for _ in range(80)]
        client.once(job_id, lambda _: len(api.net_connections("tcp")) > 80)
        assert api.num_threads() < threads + 5
        assert service.sql("SELECT count(*) FROM pg_stat_activity WHERE datname = 'postgres'")[0]["count"] < 25
        client.post(f"/jobs/{job_id}/cancel")
    assert {poll.result().status_code for poll in polls} == {200}


def test_the_log_tells_a_jobs_story_under_its_id(client, service):
    job_id = client.submit(small())

    def story():
        return {line["message"] for line in service.logs() if line.get("job_id") == job_id}

    client.once(job_id, lambda _: story() == {"job accepted", "job started", "job succeeded"})


def test_metrics_count_the_queue_the_outcomes_and_the_times(client):
    counters = ['jobs_finished_total{outcome="cancelled"}', "job_wait_seconds_count", "job_solve_seconds_count"]
    before = [client.metric(f"gridcommit_{name}") for name in counters]
    running, queued = client.with_cost(client.submit(lasting()))["id"], client.submit(small())
    assert [client.metric(f"gridcommit_{name}") for name in ("queue_depth", "jobs_running", "workers")] == [1, 1, 1]
    for job_id in (queued, running):
        client.post(f"/jobs/{job_id}/cancel")
        client.ended(job_id)
    assert [client.metric(f"gridcommit_{name}") - was for name, was in zip(counters, before)] == [2, 1, 1]


def test_the_reference_loads_only_its_own_files_and_its_example_runs(client):
    links = re.findall(r'(?:src|href)="([^"]+)"', client.get("/docs").text)
    assert len(links) >= 2
    assert all(link.startswith("/") and client.get(link).is_success for link in links)
    content = client.get("/openapi.json").json()["paths"]["/jobs"]["post"]["requestBody"]["content"]
    assert client.schedule(client.submit(content["application/json"]["example"]))["total_cost"] == pytest.approx(
        SMALL_COST
    )
