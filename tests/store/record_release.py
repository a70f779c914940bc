"""python -m tests.store.record_release VERSION: keep a database of this release, and what its API answered."""

import itertools
import json
import re
import sys
import tempfile
from pathlib import Path

from gridcommit.app.launcher.backups import back_up
from gridcommit.app.settings import Settings
from gridcommit.app.web.example_grid import example_grid
from tests.grid.random_grids import random_grid
from tests.harness.faults import frozen
from tests.harness.jobs import lasting, small
from tests.harness.service import Service


def fill(client):
    """A job in every status, and grids that between them use every kind of plant and rule."""

    def ended(body, **request):
        return client.ended(client.submit(body, **request))["id"]

    island = ended(example_grid() | {"name": "Süd 明日"}, params={"runs": 2}, headers={"Idempotency-Key": "island"})
    ended({"name": "based on, and following", "based_on": island, "follows": island, "problem": {"reserves": None}})
    for key in ("bids", "links"):
        grids = (grid for grid in map(random_grid, itertools.count()) if grid.get(key) and grid.get("buses"))
        while client.job(job_id := ended({"name": key, "problem": next(grids)}))["status"] != "succeeded":
            client.delete(f"/jobs/{job_id}")
    ended(small(problem=small()["problem"] | {"demand_mw": [150, 900, 200]}))
    cancelled = client.with_cost(client.submit(lasting()))["id"]
    client.post(f"/jobs/{cancelled}/cancel").raise_for_status()
    client.with_cost(client.submit(lasting()))
    client.submit({"name": "warm", "based_on": island, "problem": {}})


def answers(client):
    for job in reversed(client.get("/jobs").json()["jobs"]):
        parts = {part: client.get(f"/jobs/{job['id']}/{part}") for part in ("problem", "schedule", "statistics")}
        yield {"job": job} | {part: answer.json() for part, answer in parts.items() if answer.status_code == 200}


def record(folder):
    with tempfile.TemporaryDirectory() as scratch:
        service, dump = Service(Path(scratch)).start(), Path(scratch, "dump.sql")
        try:
            fill(service.client)
            with frozen(service.part("worker")):
                lines = [json.dumps(answer, ensure_ascii=False) for answer in answers(service.client)]
                back_up(Settings(data_dir=service.data), dump, replace=False)
        finally:
            service.stop()
        folder.mkdir()
        (folder / "answers.json").write_text("[\n" + ",\n".join(lines) + "\n]\n")
        # Without the names of this machine's workers.
        (folder / "dump.sql").write_text(
            re.sub(r"(?m)(^|\t)[\w.-]+(:\d+:[0-9a-f]{4}\t)", r"\1host\2", dump.read_text())
        )


if __name__ == "__main__":
    record(Path(__file__).parent / "releases" / sys.argv[1])
