import subprocess
import sys
from pathlib import Path


def test_a_damaged_table_or_workbook_gives_a_problem_or_a_short_refusal():
    command = [sys.executable, "-m", "tests.tables.fuzz", "0", "400"]
    done = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "'read'" in done.stdout
    assert "'refused'" in done.stdout
