"""1,000 jobs while a random part is killed every few seconds."""

import random
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from benchmarks.service.audit import audit
from benchmarks.service.bench import serving, steady_job
from tests.harness.faults import kill
from tests.harness.service import Service
from tests.harness.waiting import eventually

JOBS, JOBS_PER_SECOND = 1000, 12
PARTS = ("api", "worker", "solver", "broker", "postgres")
JOB = steady_job(generations=50)


def run() -> None:
    with serving(workers=2) as service, ThreadPoolExecutor(1) as background:
        began, done = time.monotonic(), threading.Event()
        killing = background.submit(_kill_parts, service, done)
        try:
            jobs = [_submit(service, number, began + number / JOBS_PER_SECOND) for number in range(JOBS)]
            eventually(lambda: _all_ended(service), 600)
        finally:
            done.set()
        kills, seconds = killing.result(), time.monotonic() - began
        service.wait_until_ready()
        print(f"{JOBS:,} jobs in {seconds:.0f} s, with {kills.total()} kills: {dict(kills)}")
        audit(service.client, service.sql, [(job_id, JOB) for job_id in jobs])


def _kill_parts(service: Service, done: threading.Event) -> Counter[str]:
    chance, kills = random.Random(0), Counter[str]()
    while not done.wait(chance.uniform(2, 4)):
        kind = chance.choice(PARTS)
        if processes := service.parts(kind):
            kill(chance.choice(processes))
            kills[kind] += 1
    return kills


def _submit(service: Service, number: int, due: float) -> str:
    """As a careful client does: send it again, under the same key, until the 202 arrives."""
    time.sleep(max(0, due - time.monotonic()))
    request = {"json": JOB, "params": {"seed": number}, "headers": {"Idempotency-Key": str(number)}}
    return eventually(lambda: (answer := service.client.post("/jobs", **request)).is_success and answer.json()["id"])


def _all_ended(service: Service) -> bool:
    time.sleep(0.5)
    text = service.client.get("/metrics").text
    return "gridcommit_queue_depth 0.0" in text and "gridcommit_jobs_running 0.0" in text
