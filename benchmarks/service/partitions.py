"""10,000 jobs on several machines, while links are cut and delayed and parts are killed.

For another number: python -m benchmarks.service.partitions 500
There, SIGUSR1 ends it early: no more jobs are sent, and those that were are seen through and audited.
"""

import contextlib
import itertools
import os
import random
import signal
import sys
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import httpx
import psutil
import psycopg

from benchmarks.service.audit import audit
from benchmarks.service.cluster import APIS, SERVERS, WORKERS, Cluster, cluster
from gridcommit.app.web.example_grid import example_grid
from tests.harness.faults import kill
from tests.harness.jobs import lasting, small
from tests.harness.service import Client
from tests.harness.waiting import eventually

CLIENTS = 4
# A fault of a link lasts up to twice the lease, so some outlast it and some do not.
FAULT_SECONDS, CALM_SECONDS, KILL_SECONDS = (1, 20), (3, 9), (5, 15)
STALLED_SECONDS = 600
ENOUGH = threading.Event()


def run(count: int = 10_000) -> None:
    if os.geteuid():
        return print("Not run: only root can make network namespaces.")
    jobs, done = [job(number) for number in range(count)], threading.Event()
    with cluster() as parts, ThreadPoolExecutor(2) as harm, ThreadPoolExecutor(CLIENTS) as crowd:
        clients = [Client(f"http://{parts.machines[name].address}:8000") for name in APIS]
        eventually(lambda: all(client.get("/ready").is_success for client in clients), STALLED_SECONDS)
        began, faults = time.monotonic(), [harm.submit(work, parts, done) for work in (_harm_links, _kill_parts)]
        try:
            ids = crowd.map(lambda n: None if ENOUGH.is_set() else _submit(clients, n, jobs[n]), range(count))
            accepted = [(job_id, body) for job_id, body in zip(ids, jobs) if job_id]
            eventually(lambda: _all_ended(parts), STALLED_SECONDS + count)
        finally:
            done.set()
        seconds, grids = time.monotonic() - began, sum("buses" in body["problem"] for _, body in accepted)
        print(f"{len(accepted):,} jobs, {grids:,} of them grids, in {seconds:.0f} s")
        print("faults of links: {}; kills: {}".format(*(dict(fault.result()) for fault in faults)))
        for client in clients:
            eventually(lambda client=client: client.get("/ready").is_success)
        eventually(lambda: clients[0].metric("gridcommit_workers") >= len(WORKERS))
        print("outcomes of stale workers dropped:", parts.log_file.read_text().count("job dropped"))
        audit(clients[0], parts.sql, accepted)


def job(number: int) -> dict[str, Any]:
    """Tiny, and each with its own demand. A few take seconds, so that faults also fall in the middle of a solve."""
    made = {0: example_grid, 100: lambda: lasting(2)}.get(number % 200, _triangle if number % 4 == 1 else small)()
    made.setdefault("options", {"method": "milp" if number % 7 else "hybrid"})  # At this size milp is the quicker.
    problem = made["problem"]
    return made | {"problem": problem | {"demand_mw": [mw * (1 - number * 1e-6) for mw in problem["demand_mw"]]}}


def _triangle() -> dict[str, Any]:
    problem = small()["problem"]
    return {
        "problem": problem
        | {
            "units": [unit | {"bus": bus} for unit, bus in zip(problem["units"], "ab")],
            "storage": [{"name": "store", "bus": "c", "discharge_mw": 20, "capacity_mwh": 40}],
            "buses": [{"name": "a"}, {"name": "b"}, {"name": "c", "demand_share": 1}],
            "lines": [
                {"name": start + end, "from_bus": start, "to_bus": end, "reactance": 0.1, "limit_mw": 170}
                for start, end in ("ab", "bc", "ac")
            ],
        }
    }


def _submit(clients: list[Client], number: int, body: dict[str, Any]) -> str:
    """As a careful client does: send it again, under the same key and to the other API, until a 202 arrives."""
    if number and not number % 1000:
        print(f"{number:,} sent", flush=True)
    deadline = time.monotonic() + STALLED_SECONDS
    for turn in itertools.count(number):
        pause = 0.05
        with contextlib.suppress(httpx.TransportError):
            answer = clients[turn % 2].post("/jobs", json=body, headers={"Idempotency-Key": str(number)}, timeout=3)
            if answer.status_code not in (429, 503):
                return answer.raise_for_status().json()["id"]
            pause = 1
        assert time.monotonic() < deadline, f"job {number} was not accepted"
        time.sleep(pause)


def _all_ended(parts: Cluster) -> bool:
    time.sleep(1)
    with contextlib.suppress(psycopg.OperationalError):
        return not parts.sql("SELECT 1 FROM jobs WHERE finished_at IS NULL LIMIT 1")
    return False


def _harm_links(parts: Cluster, done: threading.Event) -> Counter[str]:
    chance, faults = random.Random(0), Counter[str]()
    while not done.wait(chance.uniform(*CALM_SECONDS)):
        anyone, user, server = (
            parts.machines[chance.choice(some)] for some in (list(parts.parts), APIS + WORKERS, SERVERS)
        )
        kinds = {
            "cut": anyone.cut_off(),
            "parted": user.parted_from(server),
            "delayed": anyone.delayed(chance.choice([16, 64, 256])),
        }
        with kinds[kind := chance.choice(list(kinds))]:
            faults[kind] += 1
            done.wait(chance.uniform(*FAULT_SECONDS))
    return faults


def _kill_parts(parts: Cluster, done: threading.Event) -> Counter[str]:
    chance, kills = random.Random(1), Counter[str]()
    names = {"api": APIS, "worker": WORKERS, "solver": WORKERS, "postgres": ["postgres"], "broker": ["broker"]}
    while not done.wait(chance.uniform(*KILL_SECONDS)):
        kind = chance.choice(list(names))
        if running := parts.parts[chance.choice(names[kind])].process:
            with contextlib.suppress(psutil.NoSuchProcess):
                process = psutil.Process(running.pid)
                kill(*(victims := process.children() if kind == "solver" else [process]))
                kills[kind] += bool(victims)
    return kills


if __name__ == "__main__":
    signal.signal(signal.SIGUSR1, lambda *_: ENOUGH.set())
    run(*map(int, sys.argv[1:]))
