"""The cache of machine code, tried on kernels small enough to compile in a moment."""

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
