import pytest


@pytest.fixture
def client(service):
    """A client of the shared service, which is left with no unfinished job."""
    yield service.client
    for status in ("queued", "running"):
        for job in service.client.get("/jobs", params={"status": status, "limit": 1000}).json()["jobs"]:
            service.client.delete(f"/jobs/{job['id']}")
