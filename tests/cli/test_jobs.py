import json
import re
from pathlib import Path
from uuid import uuid4

import pytest

TABLES = "units.csv --demand demand.csv --reserve-fraction 0.1"


@pytest.fixture
def there(run, service):
    return lambda line: run(f"{line} --server {service.url}")


def job_id(result):
    assert result.exit_code == 0, result.output
    return result.stderr.split()[1]


def test_a_what_if_is_compared_found_renamed_and_fetched(there):
    tag = f"study:{uuid4().hex}"
    Path("derate.json").write_text(json.dumps({"units": [{"name": "gas", "available_mw": 40}]}))
    base = job_id(there(f"solve {TABLES} --tag {tag}"))
    solved = there(f"solve derate.json --based-on {base} --shortfall-penalty 900 --reserve-mw 0 --tag {tag}")
    derated = job_id(solved)
    assert "UNSERVED ENERGY: 10.0 MWh in 1 period\n" in solved.stdout
    assert re.search(r"Total cost +\+8,550.00\n.*\ngas +-10.0 ", there(f"jobs compare {base} {derated}").stdout, re.S)
    assert there(f"jobs rename {derated} derated").exit_code == 0
    assert re.fullmatch(
        rf"{derated} .*\[10 MWh unserved\]  derated  {tag}\n{base} .*\n", there(f"jobs list --tag {tag}").stdout
    )
    assert json.loads(there(f"jobs list RATED --tag {tag} --json").stdout)["based_on"] == base
    assert json.loads(there(f"jobs get {derated} --out -").stdout)["periods"]["shortfall_mw"] == [0, 10, 0]
    assert [there(f"jobs {verb} {derated}").exit_code for verb in ("cancel", "delete", "get")] == [0, 0, 5]


def test_the_next_day_needs_no_file_and_can_be_seen_unsolved(there):
    base = job_id(there(f"solve {TABLES}"))
    problem = json.loads(there(f"solve --based-on {base} --follows {base} --dry-run").stdout)
    assert [unit["initial_hours"] for unit in problem["units"]] == [11, -1]


@pytest.mark.parametrize(
    ("line", "said"),
    [(f"solve {TABLES} --follows {uuid4()}", "needs --server"), ("solve", "FILE"), ("jobs list --tag x", "KEY:VALUE")],
)
def test_a_slip_in_the_flags_is_named(run, line, said):
    result = run(line)
    assert (result.exit_code, said in result.stderr) == (2, True)


def test_an_overload_shows_in_the_summary_and_on_the_job(there):
    line = {"name": "tie", "from_bus": "a", "to_bus": "b", "reactance": 1, "limit_mw": 60}
    grid = {"buses": [{"name": "a"}, {"name": "b", "demand_mw": [50, 100]}], "lines": [line], "overload_penalty": 70}
    wind = {"name": "wind", "bus": "a", "max_mw": 200, "cost_linear": 5}
    Path("grid.json").write_text(json.dumps({"problem": grid | {"renewables": [wind], "period_minutes": 30}}))
    solved = there("solve grid.json")
    assert "OVERLOADS: 20.0 MWh on tie\n" in solved.stdout
    assert (
        "Bus prices: 5.00 at a to 75.00 at b\nBinding lines:\n  tie: 1 period, up to 70.00 per MWh\n" in solved.stdout
    )
    assert re.match(rf"{job_id(solved)} .*\[20 MWh overload\]", there("jobs list --limit 1").stdout)
