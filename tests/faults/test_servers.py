import time

import redis

from tests.harness.faults import cancel_and_check, down, frozen, valid_schedule
from tests.harness.jobs import lasting, small
from tests.harness.waiting import eventually


def not_ready(client):
    answer = client.get("/ready")
    return answer.json()["detail"] if answer.status_code == 503 else ""


def test_a_killed_api_is_restarted_and_its_jobs_run_on(victim):
    client, api = victim.client, victim.part("api")
    job_id = client.with_cost(client.submit(lasting()))["id"]
    api.kill()
    eventually(lambda: victim.part("api") != api)
    client.with_cost(job_id)
    assert cancel_and_check(client, job_id)["attempts"] == 1


def test_jobs_outlive_a_broker_that_loses_its_messages_and_are_accepted_while_it_is_down(victim):
    client = victim.client
    blockers = [client.with_cost(client.submit(lasting()))["id"] for _ in range(2)]
    jobs = [client.submit(small()) for _ in range(3)]
    with redis.Redis(unix_socket_path=victim.broker_url.partition("://")[2]) as broker:
        eventually(lambda: broker.llen("gridcommit"))
    with down(victim, "broker"):
        assert eventually(lambda: not_ready(client)) == "Not answering: broker."
        jobs.append(client.submit(small()))
        assert [cancel_and_check(client, job_id)["attempts"] for job_id in blockers] == [1, 1]
    assert all(valid_schedule(client, job_id) and client.job(job_id)["attempts"] == 1 for job_id in jobs)


def test_a_frozen_broker_holds_up_no_request_and_doubles_no_job(victim):
    client = victim.client
    with frozen(victim.part("broker")):
        jobs = [client.submit(small()) for _ in range(3)]
        assert not_ready(client) == "Not answering: broker."
    assert all(valid_schedule(client, job_id) and client.job(job_id)["attempts"] == 1 for job_id in jobs)


def test_an_outage_of_postgres_is_a_503_and_throws_away_no_solve(victim):
    client = victim.client
    going_on = client.with_cost(client.submit(lasting()))["id"]
    finishing = client.with_cost(client.submit(lasting(seconds=2.5)))["id"]
    with down(victim, "postgres"):
        leases_expired = time.monotonic() + 3.5
        for answer in (client.post("/jobs", json=small()), client.get(f"/jobs/{finishing}")):
            assert (answer.status_code, answer.headers["Retry-After"]) == (503, "2")
        assert not_ready(client) == "Not answering: database."
        assert client.get("/health").is_success
        eventually(
            lambda: any(line.get("job_id") == finishing and "record" in line["message"] for line in victim.logs())
        )
        eventually(lambda: time.monotonic() > leases_expired)
    assert valid_schedule(client, finishing)["stop_reason"] == "time_limit"
    assert [client.job(finishing)["attempts"], cancel_and_check(client, going_on)["attempts"]] == [1, 1]


def test_a_frozen_postgres_is_a_503_and_no_hang(victim):
    client, postgres = victim.client, victim.part("postgres")
    job_id = client.with_cost(client.submit(lasting()))["id"]
    with frozen(postgres), frozen(*postgres.children()):
        assert client.get(f"/jobs/{job_id}").status_code == 503
    assert cancel_and_check(client, job_id)["attempts"] == 1


def test_postgres_is_restarted_when_its_first_process_alone_is_killed(victim):
    client, postgres = victim.client, victim.part("postgres")
    job = client.ended(client.submit(small()))
    postgres.kill()
    eventually(lambda: victim.part("postgres") != postgres)
    victim.wait_until_ready()
    assert client.job(job["id"]) == job
    assert valid_schedule(client, client.submit(small()))
