import signal

from gridcommit.schema.kazarlis import kazarlis
from tests.harness.faults import cancel_and_check, frozen, valid_schedule
from tests.harness.jobs import lasting, small
from tests.harness.service import alive
from tests.harness.waiting import eventually


def solver_of(service, job_id):
    return service.worker_of(job_id).children()[0]


def test_a_killed_worker_takes_its_solver_with_it_and_its_job_runs_again(victim):
    client = victim.client
    job_id = client.with_cost(client.submit(lasting()))["id"]
    worker, solver = victim.worker_of(job_id), solver_of(victim, job_id)
    worker.kill()
    client.with_cost(job_id, attempt=2)
    assert not alive(solver)
    assert cancel_and_check(client, job_id)["attempts"] == 2
    eventually(lambda: len(victim.parts("worker")) == 2)


def test_a_frozen_worker_that_wakes_changes_nothing(victim):
    client = victim.client
    job_id = client.with_cost(client.submit(lasting(seconds=2)))["id"]
    with frozen(victim.worker_of(job_id)):
        schedule, job = valid_schedule(client, job_id), client.job(job_id)
    eventually(lambda: any(line.get("job_id") == job_id and "dropped" in line["message"] for line in victim.logs()))
    assert (job["status"], job["attempts"]) == ("succeeded", 2)
    assert (client.job(job_id), client.schedule(job_id)) == (job, schedule)


def test_sigterm_hands_a_job_back_without_using_an_attempt(victim):
    client, handed_back = victim.client, 'gridcommit_job_retries_total{cause="handed_back"}'
    job_id, before = client.submit(lasting()), client.metric(handed_back)
    first = client.with_cost(job_id)
    worker = victim.worker_of(job_id)
    for process in (*worker.children(), worker):  # As systemd does it.
        process.terminate()
    client.once(job_id, lambda job: job["started_at"] != first["started_at"] and job["progress"]["cost"])
    assert cancel_and_check(client, job_id)["attempts"] == 1
    assert client.metric(handed_back) == before + 1


def test_a_job_that_keeps_crashing_its_solver_fails_and_harms_no_other(victim):
    client = victim.client
    bystander, doomed = (client.with_cost(client.submit(lasting()))["id"] for _ in range(2))
    for attempt, blow in enumerate((signal.SIGKILL, signal.SIGKILL, signal.SIGSEGV), 1):
        client.with_cost(doomed, attempt)
        solver_of(victim, doomed).send_signal(blow)
    job = client.ended(doomed)
    assert (job["status"], job["attempts"], job["error"]["code"]) == ("failed", 3, "solver_error")
    assert "signal 11" in job["error"]["detail"]
    assert job["progress"]["cost"] is None
    assert cancel_and_check(client, bystander)["attempts"] == 1


def test_a_job_that_passes_the_memory_cap_fails_at_once_and_harms_no_other(victim):
    client, workers = victim.client, victim.parts("worker")
    greedy = kazarlis(1000) | {"options": {"method": "milp"}}
    greedy["problem"]["demand_mw"] *= 40
    job = client.ended(client.submit(greedy))
    assert (job["status"], job["attempts"], job["error"]["code"]) == ("failed", 1, "out_of_memory")
    assert all(valid_schedule(client, job_id) for job_id in [client.submit(small()) for _ in range(4)])
    assert victim.parts("worker") == workers


def test_a_solver_that_dies_while_idle_is_replaced_and_costs_no_attempt(victim):
    solvers = eventually(lambda: len(found := victim.parts("solver")) == 2 and found)
    for solver in solvers:
        solver.kill()
    eventually(lambda: len(set(victim.parts("solver")) - set(solvers)) == 2)
    assert victim.client.ended(victim.client.submit(small()))["attempts"] == 1


def test_a_cancel_ends_a_job_whose_solver_does_not_answer(victim):
    client = victim.client
    # A job is claimed only by a worker whose solver is warm, so these two have been.
    for job_id in [client.with_cost(client.submit(lasting()))["id"] for _ in range(2)]:
        cancel_and_check(client, job_id)
    with frozen(*victim.parts("solver")):
        job_id = client.once(client.submit(small()), lambda job: job["status"] == "running")["id"]
        client.post(f"/jobs/{job_id}/cancel")
        assert client.ended(job_id)["status"] == "cancelled"
