"""Whether every job that was accepted ended once, with a valid schedule of its own problem."""

from collections.abc import Callable
from typing import Any

from benchmarks.table import verdict
from gridcommit.schema.problem import Problem
from gridcommit.solver.validation.check import check
from tests.harness.service import Client

Sql = Callable[[str], list[dict[str, Any]]]


def audit(client: Client, sql: Sql, accepted: list[tuple[str, dict[str, Any]]]) -> None:
    """`accepted` has the id in each 202, and the job that was sent."""
    answered = valid = 0
    for job_id, job in accepted:
        if (answer := client.get(f"/jobs/{job_id}/schedule")).status_code != 200:
            print(f"job {job_id}: {answer.status_code} {answer.text[:300]}")
            continue
        schedule = answer.json()
        found = check(Problem.model_validate(job["problem"]), schedule)
        answered += 1
        valid += not found.violations and abs(found.total_cost - schedule["total_cost"]) < 0.01
    counts = {table: sql(f"SELECT count(*) FROM {table}")[0]["count"] for table in ("jobs", "schedules", "runs")}
    counts["endings"] = int(sql("SELECT sum(value) FROM tallies WHERE name = 'finished'")[0]["sum"])
    attempts = {
        row["attempts"]: row["count"] for row in sql("SELECT attempts, count(*) FROM jobs GROUP BY 1 ORDER BY 1")
    }
    print(f"lost: {len(accepted) - answered}; valid schedules: {valid:,}; recorded: {counts}; attempts: {attempts}")
    once = {len(dict(accepted)), valid, *counts.values()} == {len(accepted)}
    print("none lost, none twice, all valid:", verdict(once))
