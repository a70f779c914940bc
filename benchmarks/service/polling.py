"""200 clients polling while 1,000-unit jobs are solved, and reading among 100,000 stored jobs."""

import json
import statistics
import time

from benchmarks.service.bench import serving, steady_job
from benchmarks.service.crowd import CLIENTS, p99, polling
from benchmarks.table import verdict
from gridcommit.app.api.cursors import cursor_after
from gridcommit.schema.job import Job
from tests.harness.jobs import small
from tests.harness.service import Service

SECONDS = 15
PACES = {"once a second": 1.0, "without a pause": 0.0}
LARGE = json.dumps(steady_job(1000, time_limit_seconds=2))
COPY_JOBS = """
    WITH copies AS (
        INSERT INTO jobs (id, owner, name, tags, options, warnings, input_digest, status, attempts, progress,
                          created_at, started_at, finished_at)
        SELECT gen_random_uuid(), owner, name, tags, options, warnings, input_digest, status, attempts, progress,
               created_at - random() * interval '1 year', started_at, finished_at
        FROM jobs, generate_series(1, %s) WHERE id = %s RETURNING id
    )
    INSERT INTO problems SELECT copies.id, units, periods, document FROM copies, problems WHERE job_id = %s
"""


def run() -> None:
    with serving(workers=2) as service:
        job_id = service.client.ended(service.client.submit(small()))["id"]
        for pace, pause in PACES.items():
            with polling(service.port, job_id, pause) as idle:
                time.sleep(SECONDS)
            with polling(service.port, job_id, pause) as busy:
                solved = _solve_large_jobs(service, time.monotonic() + SECONDS)
            before, after, errors = p99(idle), p99(busy), sum(not poll.answered for poll in idle + busy)
            rates = [len(polls) / (polls[-1].began - polls[0].began) for polls in (idle, busy)]
            print(
                f"{CLIENTS} clients, {pace}: p99 {before:.1f} ms idle ({rates[0]:.0f}/s), {after:.1f} ms "
                f"({rates[1]:.0f}/s) while {solved} large jobs were solved: {after / before:.1f}x, "
                f"{errors} errors: {verdict(after <= 10 * before and not errors)}"
            )
        _read_among_many(service, job_id)


def _solve_large_jobs(service: Service, end: float) -> int:
    """Keep both workers busy and one job queued, and fetch each schedule."""
    client, jobs, solved = service.client, [], 0
    while jobs or time.monotonic() < end:
        while len(jobs) < 3 and time.monotonic() < end:
            jobs.append(client.post("/jobs", content=LARGE).raise_for_status().json()["id"])
        if jobs:
            assert client.get(f"/jobs/{jobs.pop(0)}/schedule", params={"wait": 60}).status_code == 200
            solved += 1
    return solved


def _read_among_many(service: Service, job_id: str) -> None:
    medians = []
    for total in (200, 100_000):
        service.sql(COPY_JOBS, total - service.sql("SELECT count(*) FROM jobs")[0]["count"], job_id, job_id)
        service.sql("VACUUM ANALYZE")
        service.sql("CHECKPOINT")
        middle = service.sql("SELECT id FROM jobs ORDER BY created_at OFFSET %s LIMIT 1", total // 2)[0]["id"]
        paths = {
            "a job": f"/jobs/{middle}",
            "the first page": "/jobs",
            "a page half way": f"/jobs?cursor={cursor_after(Job.model_validate(service.client.job(middle)))}",
            "a page of a rare status": "/jobs?status=failed",
        }
        medians.append({name: _median_ms(service, path) for name, path in paths.items()})
    few, many = medians
    for name in few:
        print(f"{name}: {few[name]:.2f} ms among 200, {many[name]:.2f} ms among 100,000: {many[name] / few[name]:.2f}x")


def _median_ms(service: Service, path: str) -> float:
    answers = (service.client.get(path).raise_for_status() for _ in range(400))
    return statistics.median(answer.elapsed.total_seconds() for answer in answers) * 1000
