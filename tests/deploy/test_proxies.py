import asyncio
import re

import httpx
import pytest

from gridcommit.app.api.server import create_app
from gridcommit.app.settings import Settings
from tests.harness.jobs import small

PREFIX = "/planning/uc"
FORWARDED = {"X-Forwarded-Prefix": PREFIX}


def test_head_gives_what_get_does_without_the_body(service):
    job = f"/jobs/{service.client.ended(service.client.submit(small()))['id']}"
    for path in ("/", "/docs", "/health", "/ready", "/jobs/nothing", job, f"{job}/schedule", f"{job}/problem"):
        get, head = service.client.get(path), service.client.head(path)
        assert (head.status_code, head.content) == (get.status_code, b"")
        assert all(head.headers.get(name) == get.headers.get(name) for name in ("content-type", "content-length"))


@pytest.mark.parametrize("left_on", ["", PREFIX], ids=["a proxy that takes the prefix off", "one that leaves it on"])
def test_location_and_the_reference_stay_under_the_prefix(service, left_on):
    client = service.client
    posted = client.post(f"{left_on}/jobs", json=small(), headers=FORWARDED)
    assert posted.headers["Location"] == f"{PREFIX}/jobs/{client.ended(posted.json()['id'])['id']}"
    links = re.findall(r"""(?:src=|href=|url: )["']([^"']+)""", client.get(f"{left_on}/docs", headers=FORWARDED).text)
    assert len(links) >= 3
    for link in links:
        assert link.startswith(f"{PREFIX}/")
        assert client.get(left_on + link.removeprefix(PREFIX), headers=FORWARDED).is_success
    assert client.get(f"{left_on}/openapi.json", headers=FORWARDED).json()["servers"] == [{"url": PREFIX}]
    assert not client.get("/openapi.json").json().get("servers")
    redirect = client.get(f"{left_on}/jobs/", headers=FORWARDED)
    assert redirect.headers["Location"] == f"{service.url}{PREFIX}/jobs"


@pytest.mark.parametrize("prefix", ["//example.org", "http://example.org", '/"><b>', "uc"])
def test_a_forwarded_prefix_that_is_no_plain_path_is_ignored(service, prefix):
    assert service.client.get("/docs", headers={"X-Forwarded-Prefix": prefix}).text == service.client.get("/docs").text


def test_the_setting_comes_before_the_header(service):
    settings = Settings(database_url=service.database_url(), broker_url=service.broker_url, path_prefix="/set/")
    client = httpx.AsyncClient(transport=httpx.ASGITransport(create_app(settings)))
    page = asyncio.run(client.get("http://localhost/docs", headers=FORWARDED))
    assert "'/set/openapi.json'" in page.text
