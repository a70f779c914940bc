"""1,000 jobs while a random part is killed every few seconds."""

import random
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

from benchmarks.service.bench import serving, steady_job
from benchmarks.table import verdict
from gridcommit.schema.problem import Problem
from gridcommit.solver.validation.check import check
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
        _audit(service, jobs)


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


def _audit(service: Service, jobs: list[str]) -> None:
    problem, client = Problem.model_validate(JOB["problem"]), service.client
    answers = [client.get(f"/jobs/{job_id}/schedule") for job_id in jobs]
    schedules = [answer.json() for answer in answers if answer.status_code == 200]
    verdicts = [(check(problem, schedule), schedule["total_cost"]) for schedule in schedules]
    valid = sum(not found.violations and abs(found.total_cost - cost) < 0.01 for found, cost in verdicts)
    counts = {
        table: service.sql(f"SELECT count(*) FROM {table}")[0]["count"] for table in ("jobs", "schedules", "runs")
    }
    counts["endings"] = int(service.sql("SELECT sum(value) FROM tallies WHERE name = 'finished'")[0]["sum"])
    attempts = {row["attempts"]: row["count"] for row in service.sql("SELECT attempts, count(*) FROM jobs GROUP BY 1")}
    print(f"lost: {JOBS - len(schedules)}; valid schedules: {valid:,}; recorded: {counts}; attempts: {attempts}")
    print("none lost, none twice, all valid:", verdict({len(set(jobs)), valid, *counts.values()} == {JOBS}))
