import json
import subprocess
import sys
from datetime import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gridcommit

ROOT = Path(__file__).parents[2]


def test_every_exported_name_exists_and_is_documented():
    manual = (ROOT / "docs" / "python.md").read_text()
    for name in gridcommit.__all__:
        thing = getattr(gridcommit, name)
        own = vars(thing) if isinstance(thing, type) and not hasattr(thing, "model_fields") else ()
        assert [each for each in (name, *own) if each[0] != "_" and f"`{each}" not in manual] == []
    with pytest.raises(AttributeError):
        _ = gridcommit.slove


def test_importing_the_package_loads_no_library():
    script = "import sys, gridcommit; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "gridcommit" in loaded
    assert not {"pydantic", "numpy", "pandas", "httpx", "numba"} & set(loaded)


def test_a_problem_is_built_from_arrays_frames_and_times(problem):
    built = gridcommit.Problem(
        demand_mw=pd.Series(np.array([150, 300, 200])),
        reserve_fraction=np.float64(0.1),
        start_time=datetime.fromisoformat(problem["start_time"]),
        units=problem.frame("units"),
    )
    assert built == problem


def test_a_change_gives_a_new_problem_and_leaves_the_old(problem):
    problem["units"][0]["max_mw"] = 1
    changed = problem.change(name="dear", reserve_mw=5, units=[{"name": "gas", "cost_linear": 55}])
    assert (changed.name, changed["units"][1]["cost_linear"], "reserve_fraction" in changed) == ("dear", 55, False)
    assert (problem.name, problem["units"][1]["cost_linear"], problem["units"][0]["max_mw"]) == ("small", 45, 250)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda problem: problem.change(demand=[1]), "demand_mw"),
        (lambda problem: problem.change(demand_mw=np.array([1, np.nan, 2])), "finite"),
        (lambda problem: problem.change(units=[{"name": "gas", "min_mw": 500}]), "Unit 'gas'"),
        (lambda problem: problem.frame("unit"), "units"),
        (lambda problem: problem.save("problem.txt"), ".xlsx"),
        (lambda problem: gridcommit.solve(problem, time_limit=1), "time_limit_seconds"),
        (lambda problem: gridcommit.solve("case.json"), "gridcommit.read"),
        (lambda problem: gridcommit.example("nothing"), "island-grid"),
    ],
)
def test_bad_input_raises_with_the_cause(problem, call, words):
    with pytest.raises(gridcommit.InputError, match=words):
        call(problem)


def test_tables_are_read_with_their_warnings_and_saved_again(tmp_path, caplog):
    examples = ROOT / "examples"
    problem = gridcommit.read(examples / "units.csv", demand=str(examples / "demand.csv"), name="tables")
    assert (problem.name, problem.periods, caplog.messages) == ("tables", 24, problem.warnings)
    assert any("reserve" in warning for warning in problem.warnings)
    for name in ("again.json", "again.xlsx"):
        problem.save(tmp_path / name)
        assert gridcommit.read(tmp_path / name) == problem
    assert gridcommit.read(tmp_path / "again.json", reserve_fraction=0.1)["reserve_fraction"] == 0.1


def test_a_file_that_names_a_services_job_is_refused(tmp_path):
    (tmp_path / "job.json").write_text(json.dumps({"based_on": "0af29b2e-cabb-4b6a-9959-f73d378d6025"}))
    with pytest.raises(gridcommit.InputError, match="on a service"):
        gridcommit.read(tmp_path / "job.json")
