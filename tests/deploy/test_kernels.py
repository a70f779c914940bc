"""The cache of machine code, tried on kernels small enough to compile in a moment."""

import subprocess
import sys
from pathlib import Path

import pytest

from gridcommit.solver.kernel import cache

SOURCE = """
from gridcommit.solver.kernel import inlined, kernel

STEP = {step}

@inlined
def inner(x):
    return x {sign} STEP

@kernel
def outer(x):
    return 2 * inner(x)
"""


@pytest.fixture
def outer_of_ten(tmp_path, monkeypatch):
    """Loads the kernels afresh, as a new process would. Gives the result, and whether anything was compiled."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "home"))
    monkeypatch.setattr(cache, "INSTALLED", tmp_path / "package")
    monkeypatch.setattr(cache, "in_use", {})
    written, write = [], cache.write
    monkeypatch.setattr(cache, "write", lambda name, code: (written.append(name), write(name, code)))

    def call(file="a.py", step=1, sign="+"):
        written.clear()

        scope = {"__name__": __name__}
        exec(compile(SOURCE.format(step=step, sign=sign), file, "exec"), scope)
        return scope["outer"](10), bool(written)

    return call


def test_a_kernel_is_compiled_again_only_if_what_it_calls_or_reads_has_changed(outer_of_ten):
    assert outer_of_ten() == (22, True)
    assert outer_of_ten(file="moved.py") == (22, False)
    assert outer_of_ten(step=2) == (24, True)
    assert outer_of_ten(sign="-") == (18, True)


def test_a_damaged_file_is_compiled_again(outer_of_ten):
    outer_of_ten()
    for name in cache.in_use:
        (cache.user_folder() / name).write_bytes(cache.in_use[name][:-9])
    assert outer_of_ten() == (22, True)


def test_installed_kernels_need_no_cache_that_can_be_written(outer_of_ten, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(Path(__file__) / "under a file"))
    assert [outer_of_ten(), outer_of_ten()] == [(22, True), (22, True)]
    cache.install()
    assert outer_of_ten() == (22, False)


WARM_THEN_SOLVE = """
from contextlib import suppress

from gridcommit.schema.job import JobRequest
from gridcommit.schema.solution import SolveError
from gridcommit.solver.kernel import cache
from gridcommit.solver.solve import solve, warm_up
from tests.grid.random_grids import random_grid
from tests.harness.jobs import lasting

warm_up()
warm = set(cache.in_use)
for problem in [*map(random_grid, range(8)), lasting()["problem"]]:
    for method in ("hybrid", "brkga", "milp"):
        options = {"method": method, "generations": 2, "gap": 0.02}
        job = JobRequest.model_validate({"problem": problem, "options": options})
        with suppress(SolveError):
            solve(job.problem, job.options, threads=2)
print(bool(warm), sorted(set(cache.in_use) - warm))
"""


def test_no_job_needs_a_kernel_that_warming_up_has_missed(compiled_kernels):
    """In a new process, which no other test has warmed."""
    said = subprocess.check_output([sys.executable, "-c", WARM_THEN_SOLVE], cwd=Path(__file__).parents[2], text=True)
    assert said == "True []\n"
