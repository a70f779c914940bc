"""What release 0.1.0 answered to a request is the least that this one does."""

import json
from pathlib import Path

import pytest

ANSWERS = json.loads((Path(__file__).parents[1] / "store" / "releases" / "0.1.0" / "answers.json").read_text())
ENDED = [answer for answer in ANSWERS if answer["job"]["status"] in ("succeeded", "failed")]


def key_paths(value):
    if isinstance(value, dict):
        return {(key, *path) for key, inner in value.items() for path in {(), *key_paths(inner)}}
    return {path for inner in value for path in key_paths(inner)} if isinstance(value, list) else set()


@pytest.mark.parametrize("old", ENDED, ids=lambda old: f"{old['job']['options']['method']}-{old['job']['status']}")
def test_a_request_gets_every_key_that_it_got(client, old):
    body = {key: old["job"][key] for key in ("name", "tags")} | {"problem": old["problem"]}
    url = f"/jobs/{client.submit(body | {'options': old['job']['options'] | {'warm_start': None}})}"
    new = {route: client.get(f"{url}/{route}?wait=60").json() for route in ("schedule", "statistics", "problem")}
    new["job"] = client.get(url).json()
    assert key_paths(old) - key_paths(new) == set()
    assert (new["problem"], new["job"]["status"]) == (old["problem"], old["job"]["status"])
    if old["job"]["status"] == "succeeded":
        assert new["schedule"]["total_cost"] == pytest.approx(old["schedule"]["total_cost"], rel=1e-3)
