import json
import subprocess
import sys
from functools import partial

import pytest

from tests.harness.jobs import small
from tests.harness.racing import race

GOOD = json.dumps(small())
MIB = 2**20


def filled(template, item, size=31 * MIB):
    return template % ",".join([item] * (size // (len(item) + 1)))


def numbered(item, count):
    return ",".join(item % n for n in range(count))


HOSTILE = {
    "empty": (lambda: "", "empty"),
    "not an object": (lambda: "[1]", "must be a JSON object"),
    "cut short": (lambda: GOOD[:-9], "not valid JSON"),
    "deep lists": (lambda: "[" * 100_000 + "]" * 100_000, "nested too deeply"),
    "deep objects": (lambda: '{"problem":' * 2_000_000, "nested too deeply"),
    "deep value": (lambda: GOOD.replace("250", "[" * 300 + "]" * 300), "max_mw must be a number"),
    "millions of objects": (lambda: filled('{"problem":{"units":[%s]}}', "{}"), "too large"),
    "millions of numbers": (lambda: filled('{"problem":{"demand_mw":[%s]}}', "0.5"), "the limit is 8,784"),
    "a million keys": (lambda: "{" + numbered('"k%d":0', 1_000_000) + "}", "1,000,000 keys"),
    "unknown keys everywhere": (
        lambda: filled('{"demand_mw":[1],"units":[%s]}', "{" + numbered('"k%d":0', 400) + "}"),
        "name is required",
    ),
    "too many units": (lambda: filled('{"demand_mw":[1],"units":[%s]}', "{}", 30_003), "10,001 units"),
    "long bad series": (lambda: GOOD.replace('"min_mw": 20', filled('"available_mw":[%s]', '"x"', MIB)), "min_mw is"),
    "long name": (lambda: GOOD.replace("coal", "x" * 30 * MIB), "at most 200 characters"),
    "long key": (lambda: GOOD.replace("reserve_fraction", "x" * 30 * MIB), "nknown key"),
    "long number": (lambda: GOOD.replace("250", "9" * MIB), "too many digits"),
    "vast integer": (lambda: GOOD.replace("250", "9" * 400), "far too large"),
    "overflow": (lambda: GOOD.replace("250", "1e999"), "finite"),
    "infinity": (lambda: GOOD.replace("300, 200", "-Infinity, 200"), "demand_mw[1] must be a finite"),
    "NUL": (lambda: GOOD.replace("small", "a\\u0000"), "NUL"),
    "lone surrogate": (lambda: GOOD.replace("coal", "\\udc00"), "Unicode"),
    "repeated name": (lambda: GOOD.replace("coal", "gas"), "'gas' is used twice"),
    "vast population": (lambda: json.dumps(small(options={"population": 10**9})), "population must be at most"),
    "vast time limit": (lambda: json.dumps(small(options={"time_limit_seconds": 3601})), "the limit is 3,600"),
}

# Processor time, so that a busy machine does not trip the cap.
UNDER_CAPS = """
import resource, sys
from gridcommit.app.intake.errors import InputError
from gridcommit.app.intake.limits import Limits
from gridcommit.app.intake.submission import read_json
from gridcommit.worker.machine import limit_memory
limit_memory(700)
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
for path in sys.argv[1:]:
    try:
        read_json(open(path, "rb").read(), Limits())
    except InputError:
        print("refused")
"""


@pytest.mark.parametrize("case", HOSTILE)
def test_hostile_json_gets_a_short_422_that_names_the_cause_and_queues_nothing(client, case):
    make, cause = HOSTILE[case]
    before = client.metric("gridcommit_jobs_submitted_total")
    answer = client.post("/jobs", content=make())
    assert (answer.status_code, answer.headers["Content-Type"]) == (422, "application/problem+json")
    assert cause in answer.json()["detail"]
    assert len(answer.content) < 10_000
    assert client.metric("gridcommit_jobs_submitted_total") == before


def test_hostile_json_is_refused_within_caps_on_memory_and_time(tmp_path):
    paths = [tmp_path / case for case in HOSTILE]
    for path in paths:
        path.write_text(HOSTILE[path.name][0]())
    run = subprocess.run([sys.executable, "-c", UNDER_CAPS, *paths], capture_output=True, text=True)
    for path in paths:
        path.unlink()
    assert run.stdout.split() == ["refused"] * len(paths), run.stderr


def test_a_body_past_the_limit_is_a_413_whether_or_not_it_gives_its_length(client):
    assert client.post("/jobs", content=b" " * (32 * MIB + 1)).status_code == 413
    assert client.post("/jobs", content=(b" " * MIB for _ in range(33))).status_code == 413
    assert client.post("/problems", content=GOOD.ljust(32 * MIB)).status_code == 200


def test_large_bodies_that_wait_their_turn_are_all_read(client):
    answers = race(*[partial(client.post, "/problems", content=GOOD.ljust(2 * MIB))] * 20)
    assert [answer.status_code for answer in answers] == [200] * 20


def test_a_compression_other_than_gzip_is_refused_as_such(client):
    assert client.post("/jobs", content=b"x", headers={"Content-Encoding": "br"}).status_code == 415


@pytest.mark.parametrize("content_type", [None, "application/x-www-form-urlencoded", "text/plain"])
def test_json_is_read_whatever_its_content_type(client, content_type):
    body = json.dumps(small(name="Завтра 明日"), ensure_ascii=False).encode("utf-16")
    answer = client.post("/jobs", content=body, headers={"Content-Type": content_type} if content_type else {})
    assert client.job(answer.json()["id"])["name"] == "Завтра 明日"


@pytest.mark.parametrize(
    ("method", "url", "cause"),
    [
        ("POST", "/jobs?time_limit=5", "Did you mean 'time_limit_seconds'?"),
        ("POST", "/jobs?gap=nan", "gap must be a finite number"),
        ("POST", "/jobs?seed=true", "seed must be a whole number"),
        ("POST", "/jobs?seed=1&seed=2", "'seed' twice"),
        ("POST", "/jobs?warm_start=%00", "warm_start must be a job's id"),
        ("POST", "/jobs?warm_start=", "warm_start must be a job's id"),
        ("GET", "/jobs?cursor=%00", "cursor must be"),
        ("GET", "/jobs?limit=0", "limit must be"),
        ("GET", "/jobs?status=lost", "status must be"),
        ("GET", f"/jobs/{'0' * 32}/schedule?wait=nan", "wait must be"),
        ("GET", f"/jobs/{'0' * 32}/schedule?format=pdf", "format must be"),
    ],
)
def test_a_bad_query_is_refused_by_name(client, method, url, cause):
    answer = client.request(method, url, json=small())
    assert answer.status_code == 422
    assert cause in answer.json()["errors"][0]["detail"]
