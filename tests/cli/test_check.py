import gzip
import json
from pathlib import Path

import pytest

CHECK = "check units.csv schedule.json --demand demand.csv"


def write(coal, gas):
    units = [
        {"name": name, "on": [mw > 0 for mw in mws], "output_mw": mws} for name, mws in (("gas", gas), ("coal", coal))
    ]
    Path("schedule.json").write_text(json.dumps({"units": units}))


def test_a_valid_schedule_is_costed(run):
    write([150, 200, 200], [0, 100, 0])
    result = run(CHECK)
    assert (result.exit_code, result.stdout) == (0, "The schedule is valid.\nTotal cost: 17300.00\n")


def test_each_broken_rule_is_listed(run):
    write([150, 300, 190], [0, 0, 0])
    result = run(CHECK)
    assert result.exit_code == 1
    assert "coal, period 1" in result.stdout
    assert "period 2: output is below demand by 10" in result.stdout


def test_flags_are_part_of_the_problem(run):
    write([150, 200, 200], [0, 100, 0])
    assert run(f"{CHECK} --reserve-mw 60").exit_code == 1


@pytest.mark.parametrize("content", ["unit,period\n", "[]", "{}"])
def test_a_file_that_is_no_schedule_is_bad_input(run, content):
    Path("schedule.json").write_text(content)
    result = run(CHECK)
    assert (result.exit_code, "is not a schedule" in result.stderr) == (2, True)


@pytest.mark.parametrize(
    ("sent", "code", "text"),
    [(20, 0, "Total cost: 3200.00"), (30, 1, "ab1, period 0: is overloaded by 5.0000 MW after the loss of ab2")],
)
def test_a_gzipped_grid_with_no_units_is_checked_against_each_outage(run, sent, code, text):
    line = {"from_bus": "a", "to_bus": "b", "reactance": 1, "limit_mw": 25}
    problem = {
        "buses": [{"name": "a"}, {"name": "b", "demand_mw": [50]}],
        "lines": [line | {"name": "ab1"}, line | {"name": "ab2"}],
        "contingencies": "all",
        "renewables": [{"name": "wind", "bus": "a", "max_mw": 99, "cost_linear": 10}],
        "shortfall_penalty": 100,
    }
    lists = {
        "renewables": [{"name": "wind", "output_mw": [sent]}],
        "buses": [{"name": "b", "shortfall_mw": [50 - sent]}],
    }
    for name, data in (("grid", problem), ("schedule", lists)):
        Path(f"{name}.json.gz").write_bytes(gzip.compress(json.dumps(data).encode()))
    result = run("check grid.json.gz schedule.json.gz")
    assert (result.exit_code, text in result.stdout) == (code, True)
