from datetime import timedelta
from functools import partial

import pytest

from gridcommit.schema.solution import Failure, Progress
from gridcommit.store import lifecycle, reading, tallies, upkeep
from gridcommit.store.admission import QueueFull
from tests.harness.jobs import SMALL_COST
from tests.harness.racing import race

FAILURE = Failure(code="no_schedule_found", detail="None found.")
LEASE = timedelta(minutes=10)
ROUNDS = 15


def test_jobs_are_claimed_oldest_first(store):
    jobs = [store.add() for _ in range(3)]
    assert [store.claim().job_id for _ in jobs] == jobs
    assert store.claim() is None


def test_racing_workers_never_claim_the_same_job(store):
    jobs = [store.add() for _ in range(4)]
    claims = race(*[store.claim] * 8)
    assert sorted(claim.job_id for claim in claims if claim) == sorted(jobs)


def test_the_limit_on_unfinished_jobs_is_exact_under_racing_posts(store):
    results = race(*[partial(store.add, most=3)] * 8)
    assert sum(isinstance(result, QueueFull) for result in results) == 5
    assert store.count("jobs") == 3


def test_a_repeat_is_answered_even_when_the_queue_is_full(store):
    assert store.add("key", most=1) == store.add("key", most=1)


def test_a_lost_workers_writes_change_nothing(store):
    job_id = store.add()
    stale = store.claim(lease_seconds=-1)
    assert store(upkeep.recover_one, 3) == (job_id, "queued")
    fresh = store.claim()
    before = store.job(job_id)
    assert store(lifecycle.renew, stale, LEASE, Progress(seconds=1, cost=1)) is None
    assert store.succeed(stale) is None
    assert store(lifecycle.fail, stale, FAILURE) is None
    assert store(lifecycle.retry, stale, "solver_crashed", FAILURE, 3) is None
    assert store(lifecycle.hand_back, stale) is None
    assert store.job(job_id) == before
    assert store.count("schedules") == 0
    assert store.succeed(fresh) == "succeeded"


def test_a_claim_that_was_handed_back_stays_spent_though_its_attempt_is_given_again(store):
    job_id = store.add()
    first = store.claim()
    store(lifecycle.hand_back, first)
    store.claim()
    assert store.job(job_id).attempts == 1
    assert store.succeed(first) is None


def test_recording_an_outcome_again_changes_nothing(store):
    store.add()
    claim = store.claim()
    assert [store.succeed(claim), store.succeed(claim)] == ["succeeded", None]
    assert store(tallies.read)["finished"] == {"succeeded": 1}


def test_a_live_lease_is_left_alone(store):
    store.add()
    claim = store.claim(lease_seconds=-1)
    store(lifecycle.renew, claim, LEASE, Progress(seconds=1))
    assert store(upkeep.recover_one, 3) is None


def test_a_job_that_keeps_losing_its_worker_fails_at_the_cap(store):
    job_id = store.add()
    for expected in ("queued", "queued", "failed"):
        store.claim(lease_seconds=-1)
        assert store(upkeep.recover_one, 3) == (job_id, expected)
    job = store.job(job_id)
    assert (job.attempts, job.error.code) == (3, "solver_error")
    assert "3 attempts" in job.error.detail


def test_a_requeued_job_shows_no_cost_since_a_cancel_would_keep_none(store):
    job_id = store.add()
    claim = store.claim()
    store(lifecycle.renew, claim, LEASE, Progress(seconds=1, cost=5))
    assert store.job(job_id).progress.cost == 5
    store(lifecycle.hand_back, claim)
    assert store.job(job_id).progress.cost is None


@pytest.mark.parametrize(
    "end",
    [
        lambda store, claim: store(lifecycle.fail, claim, FAILURE),
        lambda store, claim: store(lifecycle.hand_back, claim),
        lambda store, claim: store(upkeep.recover_one, 3),
    ],
    ids=["failure", "hand back", "lost worker"],
)
def test_a_cancelled_job_neither_fails_nor_runs_again(store, end):
    job_id = store.add()
    claim = store.claim(lease_seconds=-1)
    store(lifecycle.cancel, "ada", job_id)
    end(store, claim)
    job = store.job(job_id)
    assert (job.status, job.error) == ("cancelled", None)


def test_a_cancel_that_races_a_claim_is_never_lost(store):
    for _ in range(ROUNDS):
        job_id = store.add()
        claim, _ = race(store.claim, partial(store, lifecycle.cancel, "ada", job_id))
        if claim:
            assert store(lifecycle.renew, claim, LEASE, Progress(seconds=0)) is True
        else:
            assert store.job(job_id).status == "cancelled"


def test_a_cancel_that_races_a_finish_keeps_the_schedule(store):
    for _ in range(ROUNDS):
        job_id = store.add()
        status, answer = race(partial(store.succeed, store.claim()), partial(store, lifecycle.cancel, "ada", job_id))
        assert answer.status in ("running", "succeeded")
        assert status == store.job(job_id).status == "succeeded"
        assert store(reading.statistics, "ada", job_id).best == pytest.approx(SMALL_COST)


def test_a_delete_that_races_a_claim_or_a_finish_leaves_nothing(store):
    for _ in range(ROUNDS):
        finishing, claim, queued = store.add(), store.claim(), store.add()
        deletes = [partial(store, lifecycle.delete, "ada", job_id) for job_id in (finishing, queued)]
        results = race(partial(store.succeed, claim), store.claim, *deletes)
        assert not any(isinstance(result, Exception) for result in results), results
    assert [store.count(table) for table in ("jobs", "problems", "schedules", "runs")] == [0, 0, 0, 0]


def test_retention_deletes_only_jobs_that_ended_long_enough_ago(store):
    store.add()
    store.succeed(store.claim())
    unfinished = store.add()
    assert store(upkeep.delete_ended, timedelta(days=1), 100) == 0
    assert store(upkeep.delete_ended, timedelta(0), 100) == 1
    assert (store.job(unfinished).status, store.count("schedules")) == ("queued", 0)
    assert store(tallies.read)["finished"] == {"succeeded": 1}
