"""Polling, while a year or a grid of 6,515 buses is posted, solved and downloaded.

For another time limit: python -m benchmarks.service.heavy 60
"""

import gzip
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.service.bench import serving
from benchmarks.service.crowd import CLIENTS, p99, polling
from benchmarks.table import header, row, seconds, verdict
from tests.harness.jobs import small
from tests.harness.service import Client

CASES = {"a year": "rts-year.json.gz", "6,515 buses": "case6515rte-2017-02-01.json.gz"}
IDLE_SECONDS = 20
# A brief step is repeated for this long, so that its 99th percentile rests on enough polls.
LEAST_SECONDS = 5


def run(time_limit: int = 300) -> None:
    data = os.environ.get("GRIDCOMMIT_BENCH_DATA")
    files = {name: next(Path(data).rglob(file), None) if data else None for name, file in CASES.items()}
    if not all(files.values()):
        return print(f"Not run: GRIDCOMMIT_BENCH_DATA must name a folder with {' and '.join(CASES.values())}.")
    print(f"{CLIENTS} clients, each asking once a second.")
    with serving(workers=1, threads=2) as service:
        client = service.client
        client.timeout = 600
        polled = client.ended(client.submit(small()))["id"]
        for name, file in files.items():
            body, starts = gzip.decompress(file.read_bytes()), {}
            with polling(service.port, polled, pause=1) as polls:
                for step in _steps(client, body, time_limit):
                    starts[step] = time.monotonic()
            spans = dict(zip(starts, zip(starts.values(), [*starts.values()][1:])))
            spans["all but idle"] = starts["posting"], starts["done"]
            header(name, "seconds", "polls", "failed", "p99, ms", "slowest, ms", "p99 over idle", "within 10")
            during = {
                step: [poll for poll in polls if start <= poll.began < end] for step, (start, end) in spans.items()
            }
            for step, some in during.items():
                ratio, failed = p99(some) / p99(during["idle"]), sum(not poll.answered for poll in some)
                figures = f"{p99(some):.1f}", f"{max(poll.ms for poll in some):.0f}", f"{ratio:.1f}"
                took = seconds(spans[step][1] - spans[step][0])
                row(step, took, len(some), failed, *figures, verdict(ratio <= 10 and not failed))


def _steps(client: Client, body: bytes, time_limit: int) -> Iterator[str]:
    """Names each step as it begins."""
    yield "idle"
    time.sleep(IDLE_SECONDS)
    yield "posting"
    posted = client.post("/jobs", content=body, params={"time_limit_seconds": time_limit})
    assert posted.status_code == 202, posted.text
    path = f"/jobs/{posted.json()['id']}/schedule"
    for _ in _repeatedly():
        client.post("/problems", content=body).raise_for_status()
    yield "solving and storing"
    while (answer := client.head(path, params={"wait": 60})).status_code == 202:
        pass
    assert answer.status_code == 200, client.get(path).text
    for form in ("json", "csv", "xlsx", "html"):
        yield f"downloading {form}"
        for _ in _repeatedly():
            with client.stream("GET", path, params={"format": form}) as answer:
                assert answer.status_code == 200, answer.read()
                size = sum(map(len, answer.iter_raw()))
        print(f"{form}: {size / 1e6:.1f} MB in {seconds(answer.elapsed.total_seconds())} s", flush=True)
    yield "done"


def _repeatedly() -> Iterator[None]:
    end = time.monotonic() + LEAST_SECONDS
    while time.monotonic() < end:
        yield


if __name__ == "__main__":
    run(*map(int, sys.argv[1:]))
