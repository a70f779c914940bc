"""Ways to harm a service's own processes."""

import contextlib

import psutil

from gridcommit.schema.problem import Problem
from gridcommit.solver.validation.check import check


@contextlib.contextmanager
def frozen(*processes):
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            process.suspend()
    try:
        yield
    finally:
        for process in processes:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.resume()


@contextlib.contextmanager
def down(service, kind):
    """Kill a part, and keep `serve` from restarting it until the end of the block."""
    part = service.part(kind)
    with frozen(psutil.Process(service.process.pid)):
        kill(part, *part.children())
        yield


def kill(*processes):
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            process.kill()


def valid_schedule(client, job_id):
    schedule = client.schedule(job_id)
    assert check(Problem.model_validate(client.get(f"/jobs/{job_id}/problem").json()), schedule).violations == []
    return schedule


def cancel_and_check(client, job_id):
    """The job is still being worked on: it hears a cancel, and ends with a valid schedule."""
    client.post(f"/jobs/{job_id}/cancel").raise_for_status()
    assert valid_schedule(client, job_id)["stop_reason"] == "cancelled"
    return client.job(job_id)
