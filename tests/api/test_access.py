import pytest

from tests.harness.jobs import lasting, small
from tests.harness.service import Client
from tests.harness.waiting import eventually

KEYS = {"ada": "first-key-of-ada", "ada again": "second:key-of-ada", "bob": "only-key-of-bob"}


@pytest.fixture(scope="module")
def guarded(start_service):
    keys = ", ".join(f"{owner.split()[0]}:{key}" for owner, key in KEYS.items())
    settings = {"API_KEYS": keys, "MAX_UNFINISHED_JOBS": 2, "MAX_UNITS": 10, "RETENTION_DAYS": 30, "LOG_LEVEL": "debug"}
    return start_service(env={f"GRIDCOMMIT_{name}": value for name, value in settings.items()})


@pytest.fixture(scope="module")
def ada(guarded):
    return Client(guarded.url, KEYS["ada"])


@pytest.fixture(scope="module")
def bob(guarded):
    return Client(guarded.url, KEYS["bob"])


def routes_of(client, job_id):
    paths = client.get("/openapi.json").json()["paths"]
    return [
        (method, path.format(id=job_id, other=job_id)) for path in paths for method in paths[path] if "{id}" in path
    ]


@pytest.mark.parametrize("key", [None, "wrong", KEYS["ada"][:-1], "ada", "ada:" + KEYS["ada"]])
def test_every_route_that_touches_jobs_needs_a_key(guarded, key):
    stranger = Client(guarded.url, key)
    for method, path in [("GET", "/jobs?limit=0"), ("POST", "/jobs"), ("POST", "/problems"), *routes_of(stranger, "x")]:
        answer = stranger.request(method, path)
        assert (answer.status_code, answer.headers["WWW-Authenticate"]) == (401, "Bearer"), path


def test_routes_that_show_no_job_need_no_key(guarded):
    assert all(guarded.client.get(path).is_success for path in ("/", "/health", "/ready", "/metrics", "/docs"))


def test_a_job_belongs_to_its_owner_under_any_of_their_keys(guarded, ada, bob):
    job = ada.ended(ada.submit(small()))
    assert {bob.request(*route, json={}).status_code for route in routes_of(bob, job["id"])} == {404}
    assert job not in bob.get("/jobs").json()["jobs"]
    assert "does not exist" in bob.post("/jobs", json=small(options={"warm_start": job["id"]})).json()["detail"]
    assert Client(guarded.url, KEYS["ada again"]).job(job["id"]) == job


def test_another_owners_job_is_no_base_no_predecessor_and_no_side_of_a_comparison(ada, bob):
    hers, his = (owner.ended(owner.submit(small(name="ours", tags={"a": "b"})))["id"] for owner in (ada, bob))
    for route in ("/jobs", "/problems"):
        for key in ("based_on", "follows"):
            answer = bob.post(route, json=small() | {key: hers})
            assert (answer.status_code, answer.json()["detail"]) == (422, f"{key}: job {hers} does not exist.")
    assert {bob.get(f"/jobs/{a}/compare/{b}").status_code for a, b in ((hers, his), (his, hers))} == {404}
    assert [job["id"] for job in bob.get("/jobs?q=ours&tag=a:b").json()["jobs"]] == [his]
    assert bob.patch(f"/jobs/{hers}", json={"name": "his"}).status_code == 404
    assert ada.job(hers)["name"] == "ours"


def test_owners_do_not_share_idempotency_keys(ada, bob):
    jobs = {owner.ended(owner.submit(small(), headers={"Idempotency-Key": "monday"}))["id"] for owner in (ada, bob)}
    assert len(jobs) == 2


def test_keys_reach_neither_the_log_nor_the_database_nor_a_worker(guarded, ada):
    ada.ended(ada.submit(small()))
    seen = guarded.log_file.read_text() + str(guarded.sql("SELECT * FROM jobs")) + str(guarded.part("worker").environ())
    assert "POST /jobs" in seen
    assert not any(key in seen for key in KEYS.values())


def test_a_full_queue_is_a_429_until_a_job_ends(ada):
    jobs = [ada.submit(lasting()) for _ in range(2)]
    answer = ada.post("/jobs", json=small())
    assert (answer.status_code, answer.headers["Retry-After"]) == (429, "5")
    for job_id in reversed(jobs):
        ada.post(f"/jobs/{job_id}/cancel")
    assert ada.ended(ada.submit(small()))["status"] == "succeeded"


def test_a_limit_is_a_setting(ada):
    assert "20 units; the limit is 10" in ada.post("/jobs", json=lasting(units=20)).json()["detail"]


def test_a_job_is_deleted_once_it_is_past_the_retention_period(guarded, ada):
    old, recent = (ada.ended(ada.submit(small()))["id"] for _ in range(2))
    for job_id, age in ((recent, "29 days"), (old, "31 days")):
        guarded.sql("UPDATE jobs SET finished_at = now() - %s::interval WHERE id = %s", age, job_id)
    eventually(lambda: ada.get(f"/jobs/{old}").status_code == 404)
    assert ada.get(f"/jobs/{recent}").status_code == 200


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "https://elsewhere.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Host": "rebound.example"},
        {"Host": "localhost.elsewhere.example", "Origin": "http://localhost.elsewhere.example"},
        {"Host": "["},
    ],
    ids=str,
)
def test_with_no_keys_another_sites_page_is_refused(service, headers):
    assert service.client.post("/jobs", json=small(), headers=headers).status_code == 403
    assert service.client.get("/jobs", headers=headers).status_code == 403


@pytest.mark.parametrize("host", ["localhost:8000", "127.0.0.1:8000", "[::1]:8000"])
def test_with_no_keys_the_services_own_page_is_served(service, host):
    assert service.client.post("/problems", json=small(), headers={"Host": host, "Origin": f"http://{host}"}).is_success


def test_only_the_api_listens_on_the_network_and_only_on_loopback(service):
    sockets = [socket for process in service.processes() for socket in process.net_connections("tcp")]
    assert [tuple(socket.laddr) for socket in sockets if socket.status == "LISTEN"] == [("127.0.0.1", service.port)]
