import gzip
import json

import httpx
import pytest

from tests.harness.jobs import small
from tests.intake.jobs import grid

TEXT = json.dumps(grid()).encode()
ENCODED = {"Content-Encoding": "gzip"}


def encoded_form(packed):
    form = httpx.Request("POST", "/", files={"file": ("grid.json.gz", packed)})
    return {"content": gzip.compress(form.read()), "headers": ENCODED | {"Content-Type": form.headers["Content-Type"]}}


WAYS = {
    "encoded body": lambda packed: {"content": packed, "headers": ENCODED},
    "file as the body": lambda packed: {"content": packed},
    "file in a form": lambda packed: {"files": {"file": ("grid.json.gz", packed)}},
    "file in an encoded form": encoded_form,
}


@pytest.mark.parametrize("way", WAYS)
def test_a_gzip_is_read_within_the_limit_on_what_it_unpacks_to(client, way):
    answer = client.post("/problems", **WAYS[way](gzip.compress(TEXT)))
    assert answer.json()["problem"] == client.post("/problems", content=TEXT).json()["problem"]
    four_gigabytes = gzip.compress(b" " * 2**20) * 4096
    answer = client.post("/jobs", **WAYS[way](four_gigabytes))
    assert (answer.status_code, "unpacks to more" in answer.json()["detail"]) == (413, True)


def test_a_body_that_is_not_the_gzip_it_claims_to_be_is_refused(client):
    answer = client.post("/jobs", content=TEXT, headers=ENCODED)
    assert (answer.status_code, "Not a gzipped file" in answer.json()["detail"]) == (422, True)


def test_changes_to_an_earlier_job_may_be_gzipped(client):
    earlier = client.post("/jobs", json=small()).json()["id"]
    changes = gzip.compress(b'{"problem": {"reserve_mw": 7}}')
    answer = client.post("/problems", data={"based_on": earlier}, files={"file": ("changes.json.gz", changes)})
    assert answer.json()["problem"]["reserve_mw"] == 7
    assert client.delete(f"/jobs/{earlier}").status_code == 204
