import os
import subprocess
import sys
from pathlib import Path


def test_schemathesis_finds_no_fault(service, client, tmp_path):
    """For a long search: FUZZ_EXAMPLES=1000 pytest --timeout=0 tests/api/test_reference.py"""
    command = [
        Path(sys.executable).parent / "schemathesis",
        "--config-file",
        Path(__file__).parent / "schemathesis.toml",
    ]
    options = [f"--max-examples={os.environ.get('FUZZ_EXAMPLES', 8)}", "--seed=1", "--generation-database=none"]
    if "FUZZ_EXAMPLES" not in os.environ:
        options.append("--phases=examples,fuzzing")
    run = subprocess.run(
        [*command, "run", f"{service.url}/openapi.json", *options], cwd=tmp_path, capture_output=True, text=True
    )
    print(run.stdout, run.stderr)
    assert run.returncode == 0
