"""200 clients polling while 1,000-unit jobs are solved, and reading among 100,000 stored jobs."""

import asyncio
import json
import random
import re
import statistics
import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np

from benchmarks.service.bench import serving, steady_job
from benchmarks.table import verdict
from gridcommit.app.api.cursors import cursor_after
from gridcommit.schema.job import Job
from tests.harness.jobs import small
from tests.harness.service import Service

CLIENTS, SECONDS = 200, 15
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
    with serving(workers=2) as service, ProcessPoolExecutor(1) as crowd:
        job_id = service.client.ended(service.client.submit(small()))["id"]
        for pace, pause in PACES.items():
            idle, idle_errors = crowd.submit(_poll, service.port, job_id, pause).result()
            polling = crowd.submit(_poll, service.port, job_id, pause)
            solved = _solve_large_jobs(service, until=polling.done)
            busy, errors = polling.result()
            before, after = np.percentile(idle, 99), np.percentile(busy, 99)
            print(
                f"{CLIENTS} clients, {pace}: p99 {before:.1f} ms idle ({len(idle) / SECONDS:.0f}/s), {after:.1f} ms "
                f"({len(busy) / SECONDS:.0f}/s) while {solved} large jobs were solved: {after / before:.1f}x, "
                f"{idle_errors + errors} errors: {verdict(after <= 10 * before and not idle_errors + errors)}"
            )
        _read_among_many(service, job_id)


def _solve_large_jobs(service: Service, until) -> int:
    """Keep both workers busy and one job queued, and fetch each schedule."""
    client, jobs, solved = service.client, [], 0
    while jobs or not until():
        while len(jobs) < 3 and not until():
            jobs.append(client.post("/jobs", content=LARGE).raise_for_status().json()["id"])
        if jobs:
            assert client.get(f"/jobs/{jobs.pop(0)}/schedule", params={"wait": 60}).status_code == 200
            solved += not until()
    return solved


def _poll(port: int, job_id: str, pause: float) -> tuple[list[float], int]:
    """Each request's milliseconds, and how many failed. Plain sockets, since an HTTP library would outwork the API."""
    request = f"GET /jobs/{job_id} HTTP/1.1\r\nHost: localhost\r\n\r\n".encode()
    times, statuses, chance = [], [], random.Random(0)

    async def client() -> None:
        reader, writer = await asyncio.open_connection("127.0.0.1", port)
        end = time.perf_counter() + SECONDS
        await asyncio.sleep(chance.random())
        while (began := time.perf_counter()) < end:
            writer.write(request)
            head = await reader.readuntil(b"\r\n\r\n")
            await reader.readexactly(int(re.search(rb"content-length: (\d+)", head)[1]))
            times.append((time.perf_counter() - began) * 1000)
            statuses.append(head.split()[1])
            await asyncio.sleep(max(0, began + pause - time.perf_counter()))
        writer.close()

    async def crowd() -> list:
        return await asyncio.gather(*(client() for _ in range(CLIENTS)), return_exceptions=True)

    broken = sum(result is not None for result in asyncio.run(crowd()))
    return times, broken + sum(status != b"200" for status in statuses)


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
