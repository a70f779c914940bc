"""Finding jobs by name and tag among 1,000 and among 100,000, beside a plain scan of the same table."""

import json
import statistics
import time
from collections.abc import Callable
from functools import partial
from random import Random

import psycopg

from benchmarks.service.bench import serving
from benchmarks.table import header, row
from tests.harness.service import Service

FEW, MANY, ROUNDS = 1_000, 100_000, 60
REGIONS = ("North", "South", "East", "West", "Coast", "Island", "Valley", "Capital")
CASES = ("base", "dear gas", "low wind", "cold snap", "outage", "new battery", "heat wave", "dry year")
SEARCHES = {
    "a word in one name of 8": {"q": "gas"},
    "a name that only the oldest job has": {"q": "first trial"},
    "a word in the oldest tenth only": {"q": "legacy"},
    "a word in no name": {"q": "nuclear"},
    "one sign, in no name": {"q": "%"},
    "a tag on one job of 8": {"tag": "region:North"},
    "a tag on the oldest 20 jobs": {"tag": "study:0"},
    "a common word and a rare tag": {"q": "a", "tag": "study:0"},
}
FILL = """
INSERT INTO jobs (id, owner, name, tags, options, warnings, input_digest, status, created_at, finished_at)
SELECT gen_random_uuid(), 'default', name, tags::json, '{}', '[]', '', 'cancelled', at, at
FROM unnest(%s::text[], %s::text[]) WITH ORDINALITY AS given (name, tags, number),
    LATERAL (SELECT now() - interval '1 day' + number * interval '0.5 s') AS times (at)
"""
SCAN = """
SELECT * FROM jobs WHERE owner = 'default' AND strpos(lower(name), %s) > 0 AND (%s = '' OR tags->>%s = %s)
ORDER BY created_at DESC, id DESC LIMIT 51
"""


def run() -> None:
    with serving(workers=0) as few, serving(workers=0) as many, psycopg.connect(many.database_url()) as plain:
        plain.autocommit = True
        _fill(few, FEW)
        _fill(many, MANY)
        header("search", f"among {FEW:,}", f"among {MANY:,}", "ratio", "a scan in SQL alone")
        for name, query in SEARCHES.items():
            ways = partial(_search, few, query), partial(_search, many, query), partial(_scan, plain, query)
            assert ways[1]() == ways[2]()
            # In turn, so that a drift in the machine's speed falls on all three.
            small, large, scan = map(statistics.median, zip(*([_ms(way) for way in ways] for _ in range(ROUNDS))))
            row(name, f"{small:.1f} ms", f"{large:.1f} ms", f"{large / small:.2f}", f"{scan:.1f} ms")


def _fill(service: Service, count: int) -> None:
    draw = Random(0)
    regions = draw.choices(REGIONS, k=count)
    names = [f"{region} {draw.choice(CASES)} day {draw.randrange(1000)}" for region in regions]
    names[: count // 10] = ["First trial", *(f"{name} (legacy)" for name in names[1 : count // 10])]
    tags = [json.dumps({"region": region, "study": str(number // 20)}) for number, region in enumerate(regions)]
    service.sql(FILL, names, tags)
    service.sql("VACUUM ANALYZE jobs")


def _search(service: Service, query: dict[str, str]) -> list[str]:
    return [job["id"] for job in service.client.get("/jobs", params=query).raise_for_status().json()["jobs"]]


def _scan(connection: psycopg.Connection, query: dict[str, str]) -> list[str]:
    key, _, value = query.get("tag", "").partition(":")
    return [str(found[0]) for found in connection.execute(SCAN, (query.get("q", ""), key, key, value))][:50]


def _ms(work: Callable[[], object]) -> float:
    began = time.perf_counter()
    work()
    return (time.perf_counter() - began) * 1000
