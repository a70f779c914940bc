import csv
import subprocess
import sys
from pathlib import Path

import pytest

from tests.harness.service import COMMAND, environment

EXAMPLES = Path(__file__).parents[2] / "examples"


def output(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, env=environment(), capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout.splitlines()


def test_curl_gets_a_schedule_that_meets_demand(service):
    rows = list(csv.DictReader(output("sh", EXAMPLES / "curl.sh", service.url)))
    demand = [float(row["Demand (MW)"]) for row in csv.DictReader((EXAMPLES / "demand.csv").read_text().splitlines())]
    made = [sum(float(row["output_mw"]) for row in rows if row["period"] == str(period)) for period in range(24)]
    assert made == pytest.approx(demand)


def test_the_python_client_prints_the_optimum(service):
    assert output(sys.executable, EXAMPLES / "client.py", service.url)[-1] == "Total cost: 16050.00"


def test_seven_days_join_into_one_valid_week_that_costs_their_sum(service, tmp_path):
    days = output(sys.executable, EXAMPLES / "week.py", service.url, cwd=tmp_path)
    verdict = output(*COMMAND, "check", "week.json", "week-schedule.json", cwd=tmp_path)
    assert (len(days), verdict[0]) == (8, "The schedule is valid.")
    assert float(verdict[1].split()[-1]) == pytest.approx(float(days[-1].split()[-1]), abs=0.02)


def test_the_study_finds_the_congested_line_and_the_outages_cost(compiled_kernels, tmp_path):
    lines = output(sys.executable, EXAMPLES / "study.py", cwd=tmp_path)
    assert "Most congested: Ford-City" in lines
    assert float(next(line for line in lines if line.startswith("Total cost")).split()[-1].replace(",", "")) > 10_000
    assert lines[-1].endswith("> is valid.")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["outage.html", "tomorrow.html"]
