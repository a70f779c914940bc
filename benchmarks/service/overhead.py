"""What the service adds to a solve, what a second worker gives, and whether memory grows."""

import statistics
import time

from benchmarks.service.bench import serving, steady_job
from benchmarks.table import verdict
from gridcommit.schema.job import JobRequest
from gridcommit.solver.solve import solve
from tests.harness.service import Service

SMALL, BRIEF = steady_job(), steady_job(generations=5)
# Each with the number of jobs to give a worker.
LOADS = {"1,000 generations": (steady_job(generations=1000), 15), "100 generations": (SMALL, 80)}
ROUNDS = 7


def run() -> None:
    with serving(workers=1) as one:
        _latency(one)
        with serving(workers=2) as two:
            _second_worker(one, two)
            _memory(two)


def _second_worker(one: Service, two: Service) -> None:
    """The services take turns, so that a drift in the machine's speed falls on both."""
    for name, (body, count) in LOADS.items():
        rounds = [(_jobs_per_second(one, body, count), _jobs_per_second(two, body, 2 * count)) for _ in range(ROUNDS)]
        alone, together = map(statistics.median, zip(*rounds))
        ratios = [second / first for first, second in rounds]
        ratio = statistics.median(ratios)
        print(
            f"{name}: {alone:.2f} jobs/s on one worker, {together:.2f} on two: "
            f"{ratio:.2f}x ({min(ratios):.2f} to {max(ratios):.2f}): {verdict(ratio >= 1.7)}"
        )


def _latency(service: Service) -> None:
    job, alone, served = JobRequest.model_validate(SMALL), [], []
    for _ in range(50):
        began = time.perf_counter()
        solve(job.problem, job.options)
        alone.append((time.perf_counter() - began) * 1000)
        began = time.perf_counter()
        _wait_for(service, service.client.submit(SMALL))
        served.append((time.perf_counter() - began) * 1000)
    in_process, over_http = statistics.median(alone), statistics.median(served)
    print(
        f"10 units: {in_process:.0f} ms in process, {over_http:.0f} ms from POST to schedule "
        f"(slowest {max(served):.0f}): {over_http - in_process:+.0f} ms: {verdict(over_http - in_process <= 100)}"
    )


def _jobs_per_second(service: Service, body: dict, count: int) -> float:
    began = time.perf_counter()
    for job_id in [service.client.submit(body) for _ in range(count)]:
        _wait_for(service, job_id)
    return count / (time.perf_counter() - began)


def _memory(service: Service) -> None:
    processes = {kind: service.parts(kind) for kind in ("api", "worker", "solver", "broker")}
    readings = []
    for count in (0, 500, 500):
        _jobs_per_second(service, BRIEF, count)
        readings.append({kind: sum(one.memory_info().rss for one in some) / 2**20 for kind, some in processes.items()})
    for kind in processes:
        print(f"{kind}, MiB after 0, 500 and 1,000 more jobs:", *(f"{reading[kind]:.1f}" for reading in readings))


def _wait_for(service: Service, job_id: str) -> None:
    assert service.client.get(f"/jobs/{job_id}/schedule", params={"wait": 60}).status_code == 200
