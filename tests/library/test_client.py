from uuid import uuid4

import pytest

import gridcommit
from tests.harness.jobs import SMALL_COST, lasting


@pytest.fixture
def client(service):
    with gridcommit.Client(service.url) as client:
        yield client


def test_a_study_on_a_service_agrees_with_one_in_process(client, problem):
    dear, tags = {"units": [{"name": "gas", "cost_linear": 55}]}, {"study": uuid4().hex}
    base = client.wait(client.submit(problem, tags=tags, gap=0))
    what_if = client.what_if(base, dear, name="dear gas", tags=tags)
    tomorrow = client.wait(client.next_day(base, {"demand_mw": [210, 220]}))

    here = gridcommit.solve(problem)
    assert (base.name, base.output.equals(here.output)) == ("small", True)
    assert repr(client.compare(base, what_if)) == repr(here.compare(gridcommit.solve(problem.change(**dear))))
    assert tomorrow.problem == problem.change(demand_mw=[210, 220]).after(here)

    assert [job.name for job in client.jobs(tags=tags)] == ["dear gas", "small"]
    client.rename(what_if, "costly")
    client.delete(base)
    assert [job.id for job in client.jobs("COST", tags=tags, status="succeeded")] == [what_if.id]


def test_a_wait_may_time_out_and_a_cancel_keeps_the_best_so_far(client, service):
    job = client.submit(lasting()["problem"], **lasting()["options"])
    service.client.with_cost(job.id)
    with pytest.raises(TimeoutError, match="still running"):
        client.wait(job, timeout=0.05)
    client.cancel(job)
    assert client.wait(str(job.id)).stop_reason == "cancelled"


def test_a_key_of_ones_own_makes_one_job(client, problem):
    key = str(uuid4())
    first, again = (client.submit(problem, idempotency_key=key) for _ in range(2))
    assert (first.id, client.wait(again).total_cost) == (again.id, pytest.approx(SMALL_COST))


def test_errors_are_exceptions_in_the_services_words(client, problem):
    base = client.submit(problem)
    with pytest.raises(gridcommit.InputError, match="Did you mean 'gas'"):
        client.what_if(base, {"units": [{"name": "gaz", "remove": True}]})
    with pytest.raises(gridcommit.InputError, match="finite"):
        client.what_if(base, {"reserve_fraction": float("nan")})
    with pytest.raises(gridcommit.ServiceError, match="no such job") as missing:
        client.job(uuid4())
    with pytest.raises(gridcommit.SolveError, match="Period 1") as failed:
        client.compare(base, client.what_if(base, {"demand_mw": [150, 400, 200]}))
    assert (missing.value.status, failed.value.code) == (404, "infeasible")
