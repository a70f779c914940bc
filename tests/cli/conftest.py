import json
import signal
import subprocess

import pytest
from click.testing import CliRunner

from gridcommit.app.cli.main import main
from gridcommit.schema.kazarlis import kazarlis
from tests.harness.service import COMMAND, environment

UNITS = "Unit,Pmin,Pmax,SRMC,No-load,Start cost,Initial hours\ncoal,100,250,20,500,0,8\ngas,20,100,45,0,300,-4\n"


@pytest.fixture
def run(tmp_path, monkeypatch, compiled_kernels):
    """Runs the command among a few input files. With a tenth in reserve, the tables cost 16,050 at best."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("GRIDCOMMIT_API_KEY", raising=False)
    (tmp_path / "units.csv").write_text(UNITS)
    (tmp_path / "demand.csv").write_text("Hour,Load\n1,150\n2,300\n3,200\n")
    (tmp_path / "ten.json").write_text(json.dumps(kazarlis()))
    return lambda line, **how: CliRunner().invoke(main, line.split(), catch_exceptions=False, **how)


@pytest.fixture
def endless(run):
    """Starts, as a process of its own, a search that would go on for minutes."""
    started = []

    def start(*flags, **streams):
        search = ["ten.json", "--method=brkga", "--generations=10000000", "--gap=0", "--time-limit-seconds=250"]
        started.append(
            subprocess.Popen(
                [*COMMAND, "solve", *search, "--out=best.json", *flags],
                env=environment(TERM="xterm", COLUMNS=100),
                text=True,
                # A test run in the background inherits an ignored SIGINT.
                preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
                **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams,
            )
        )
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()
