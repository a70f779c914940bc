"""Submits a job and waits for its schedule.

Usage: python examples/client.py [URL]
"""

import os
import sys
from typing import Any

import httpx

PROBLEM = {
    "demand_mw": [150, 300, 200],
    "reserve_fraction": 0.1,
    "units": [
        {"name": "coal", "min_mw": 100, "max_mw": 250, "cost_linear": 20, "cost_constant": 500, "initial_hours": 8},
        {"name": "gas", "min_mw": 20, "max_mw": 100, "cost_linear": 45, "hot_start_cost": 300, "initial_hours": -4},
    ],
}


def connect() -> httpx.Client:
    url = sys.argv[1] if len(sys.argv) > 1 else "http://127.0.0.1:8000"
    key = os.environ.get("GRIDCOMMIT_API_KEY")
    return httpx.Client(base_url=url, headers={"Authorization": f"Bearer {key}"} if key else {}, timeout=90)


def solve(client: httpx.Client, problem: dict[str, Any], **options: Any) -> Any:
    answer = client.post("/jobs", json={"problem": problem, "options": options})
    job = answer.headers.get("Location")
    while answer.status_code == 202:
        answer = client.get(f"{job}/schedule", params={"wait": 60})
    if answer.is_error:
        sys.exit(answer.json()["detail"])
    return answer.json()


if __name__ == "__main__":
    with connect() as client:
        schedule = solve(client, PROBLEM, time_limit_seconds=10)
    for unit in schedule["units"]:
        print(f"{unit['name']:<5}", *(f"{mw:6.1f}" for mw in unit["output_mw"]))
    print(f"Total cost: {schedule['total_cost']:.2f}")
