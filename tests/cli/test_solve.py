import json
import os
import pty
import re
import signal
import subprocess
import sys
from pathlib import Path
from unittest import mock

import openpyxl
import pytest

from gridcommit.app.cli.flags import OPTIONS, SETTINGS
from gridcommit.app.tables.names import TABLES as TABLE_FLAGS
from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.solver import solve as solver

TABLES = "units.csv --demand demand.csv --reserve-fraction 0.1"


def test_tables_are_solved_and_summed_up(run):
    result = run(f"solve {TABLES} --gap 0")
    assert result.exit_code == 0
    assert "Total cost: 16050.00\n" in result.stdout
    assert re.search(r"gas +\.#\. +50 MWh", result.stdout)


def test_piped_output_is_plain_and_warnings_stay_out_of_it(run):
    result = run(f"solve {TABLES} --out -")
    assert json.loads(result.stdout)["total_cost"] == pytest.approx(16_050)
    assert "Warning: units.csv: no column for min_up_hours" in result.stderr
    assert "\x1b" not in result.output


def test_out_picks_its_format_by_suffix(run):
    result = run(f"solve {TABLES} --quiet --name Monday --out s.json --out s.CSV --out s.xlsx --out s.html")
    assert (result.exit_code, result.stdout) == (0, "")
    assert json.loads(Path("s.json").read_text())["units"][1]["on"] == [False, True, False]
    assert len(Path("s.CSV").read_text().splitlines()) == 1 + 2 * 3
    assert openpyxl.load_workbook("s.xlsx")["summary"]["B2"].value == "Monday"
    assert "Monday" in Path("s.html").read_text()


def test_a_job_may_come_on_standard_input_and_flags_win_over_it(run):
    job = json.loads(Path("ten.json").read_text()) | {"options": {"runs": 5, "method": "brkga", "generations": 2}}
    result = run("solve - --runs 2 --reserve-mw 70 --out -", input=json.dumps(job))
    assert json.loads(result.stdout)["periods"]["reserve_required_mw"] == [70] * 24
    assert "Runs: 2 " in result.stderr


def test_a_dry_run_writes_a_workbook_that_reads_back_the_same(run):
    assert run(f"solve {TABLES} --dry-run --out problem.xlsx").exit_code == 0
    assert json.loads(run("solve problem.xlsx --dry-run").stdout) == json.loads(run(f"solve {TABLES} --dry-run").stdout)


def test_a_warm_start_hands_a_schedule_files_commitment_to_the_solver(run):
    run(f"solve {TABLES} --out best.json")
    with mock.patch.object(solver, "solve", wraps=solver.solve) as solve:
        assert run(f"solve {TABLES} --warm-start best.json").exit_code == 0
    assert solve.call_args.kwargs["warm_start"].commitment == {"coal": [True] * 3, "gas": [False, True, False]}


@pytest.mark.parametrize(
    ("line", "code", "said"),
    [
        ("solve units.csv", 2, "--demand"),
        ("solve missing.json", 2, "does not exist"),
        ("solve demand.csv --demand demand.csv", 2, "demand.csv: there is no column for max_mw"),
        (f"solve {TABLES} --gap lots", 2, "gap must be a number"),
        (f"solve {TABLES} --method best", 2, "hybrid"),
        (f"solve {TABLES} --out plan.pdf", 2, ".xlsx"),
        (f"solve {TABLES} --out nowhere/plan.csv", 2, "folder"),
        (f"solve {TABLES} --out demand.csv", 2, "overwrite an input"),
        (f"solve {TABLES} --warm-start 1234", 2, "needs --server"),
        ("solve units.csv --demand demand.csv --reserve-fraction 0.5", 3, "reserve_penalty"),
    ],
)
def test_a_failure_has_its_own_exit_code_and_names_its_cause(run, line, code, said):
    result = run(line)
    assert (result.exit_code, result.stdout) == (code, "")
    assert said in result.stderr


def test_a_terminal_shows_progress_and_ctrl_c_keeps_the_best_schedule(run, endless):
    screen, terminal = pty.openpty()
    process = endless(stderr=terminal)
    os.close(terminal)
    shown = b""
    while not re.search(rb"cost 5\d\d,\d\d\d +bound \S+ +gap", shown):
        shown += os.read(screen, 4096)
    process.send_signal(signal.SIGINT)
    summary, _ = process.communicate()
    os.close(screen)
    assert (process.returncode, "best schedule so far" in summary) == (130, True)
    assert run("check ten.json best.json").exit_code == 0


def test_every_option_and_scalar_key_is_a_flag():
    assert set(OPTIONS) == set(Options.model_fields)
    assert set(SETTINGS) == {"name", *Problem.model_fields} - {"demand_mw", *TABLE_FLAGS}


def test_a_table_may_come_in_several_files_and_a_column_may_be_chosen(run):
    Path("both.csv").write_text("Forecast,Actual\n150,9\n300,9\n")
    for name in ("east", "west"):
        Path(f"{name}.csv").write_text(f"name,discharge_mw,capacity_mwh\n{name},5,20\n")
    command = "solve units.csv --demand both.csv --storage east.csv --storage west.csv --dry-run"
    assert '--column "Forecast=demand"' in run(command).stderr
    found = json.loads(run(f"{command} --column Forecast=demand").stdout)
    assert (found["demand_mw"], [store["name"] for store in found["storage"]]) == ([150, 300], ["east", "west"])


def test_the_help_gives_the_schemas_own_defaults():
    stated = {key: found[1] for key, (_, text) in OPTIONS.items() if (found := re.search(r"default: (.*)]", text))}
    assert stated == {
        key: str(field.default) for key, field in Options.model_fields.items() if field.default is not None
    }


def test_help_loads_no_heavy_library():
    script = "import sys; from gridcommit.app.cli.main import main\n"
    script += "main(['solve', '-h'], standalone_mode=False); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "--time-limit-seconds" in loaded
    assert not {"pydantic", "numpy", "httpx", "rich", "openpyxl", "fastapi", "sqlalchemy", "celery"} & set(loaded)
