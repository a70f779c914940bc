from uuid import uuid4

import pytest

from tests.harness.jobs import SMALL_COST, lasting, small


@pytest.fixture
def source(client):
    return client.ended(client.submit(small()))["id"]


def stored_commitment(service, job_id):
    return service.sql("SELECT warm_start FROM problems WHERE job_id = %s", job_id)[0]["warm_start"]["commitment"]


def test_a_warm_start_outlives_the_job_that_it_came_from(client, service, source):
    blocker = client.with_cost(client.submit(lasting()))["id"]
    body, headers = small(options={"warm_start": source}), {"Idempotency-Key": str(uuid4())}
    job_id = client.submit(body, headers=headers)
    client.delete(f"/jobs/{source}")
    client.post(f"/jobs/{blocker}/cancel")
    assert client.schedule(job_id)["total_cost"] == pytest.approx(SMALL_COST)
    assert stored_commitment(service, job_id) == {"coal": [True, True, True], "gas": [False, True, False]}
    assert client.submit(body, headers=headers) == job_id


def test_a_warm_start_is_fitted_to_another_fleet_and_horizon_with_warnings(client, service, source):
    body = small(options={"warm_start": source})
    body["problem"]["demand_mw"].append(200)
    body["problem"]["units"][0]["name"] = "lignite"
    job = client.ended(client.submit(body))
    assert job["status"] == "succeeded"
    assert stored_commitment(service, job["id"]) == {"gas": [False, True, False, False]}
    assert "lignite" in job["warnings"][0]
    assert "3 periods" in job["warnings"][1]


def test_an_unusable_warm_start_is_refused_with_the_reason(client, source):
    running, cancelled = client.with_cost(client.submit(lasting()))["id"], client.submit(small())
    client.post(f"/jobs/{cancelled}/cancel")
    reasons = {uuid4(): "does not exist", running: "still running", cancelled: "without a schedule", source: "no unit"}
    for job_id, reason in reasons.items():
        answer = client.post("/jobs", json=lasting(), params={"warm_start": str(job_id)})
        assert (answer.status_code, answer.json()["errors"][0]["pointer"]) == (422, "/options/warm_start")
        assert reason in answer.json()["detail"]
