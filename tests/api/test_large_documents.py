"""A document that is too large for the API's own process gives the same answers as any other."""

import os
import random
from pathlib import Path

import pytest

from gridcommit.app.api.documents import SMALL_BYTES
from tests.harness.jobs import small
from tests.harness.waiting import eventually

PADDING = "".join(random.Random(0).choices(" \t\n\r", k=8 * SMALL_BYTES))


@pytest.fixture(scope="module")
def twins(service):
    """Two jobs that are the same, but for white space in the second's documents."""
    plain, padded = (service.client.ended(service.client.submit(small()))["id"] for _ in range(2))
    for table in ("problems", "schedules"):
        grow = f"UPDATE {table} SET document = (document::text || %s)::json WHERE job_id = %s"
        [row] = service.sql(f"{grow} RETURNING pg_column_size(document) AS size", PADDING, padded)
        assert row["size"] > SMALL_BYTES
    return plain, padded


def test_it_is_downloaded_whole_and_leaves_no_spool(service, twins):
    client, (plain, padded) = service.client, twins
    for part in ("problem", "schedule"):
        answer, [row] = (
            client.get(f"/jobs/{padded}/{part}"),
            service.sql(f"SELECT document::text FROM {part}s WHERE job_id = %s", padded),
        )
        assert (answer.text, answer.headers["content-type"]) == (row["document"], "application/json")
        assert client.head(f"/jobs/{padded}/{part}").headers["content-length"] == str(len(answer.content))
    assert (
        client.get(f"/jobs/{padded}/schedule?format=csv").text == client.get(f"/jobs/{plain}/schedule?format=csv").text
    )
    with client.stream("GET", f"/jobs/{padded}/schedule"):
        pass  # A client that gives up.
    descriptors = Path(f"/proc/{service.part('api').pid}/fd")
    eventually(lambda: not any("memfd:download" in os.path.realpath(link) for link in descriptors.glob("*")))


def test_it_serves_to_compare_to_follow_and_to_start_from(service, twins):
    client = service.client
    assert client.get("/jobs/{}/compare/{}".format(*twins)).json()["total_cost"] == 0
    bodies = ({"based_on": job, "follows": job, "options": {"warm_start": job}} for job in twins)
    first, second = (client.post("/problems", json=body).raise_for_status().json()["problem"] for body in bodies)
    assert first == second
