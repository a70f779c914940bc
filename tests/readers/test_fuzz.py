import json
import subprocess
import sys

from tests.readers.reading import SAMPLES


def test_any_damaged_file_gives_a_problem_or_a_short_refusal():
    command = [sys.executable, "-m", "tests.readers.fuzz", "1500"]
    printed = subprocess.run(command, cwd=SAMPLES.parents[2], capture_output=True, text=True, check=True).stdout
    counts = json.loads(printed.splitlines()[-1])
    assert counts.keys() == {"read", "refused"} and min(counts.values()) > 100, printed
