"""Where machine code is kept: in the package, if it was compiled at installation, and in the user's cache."""

import contextlib
import os
import secrets
import shutil
import zlib
from collections.abc import Iterator
from pathlib import Path

import platformdirs

INSTALLED = Path(__file__).parent / "compiled"
# A process that has been compiling one kernel for this long is taken to be frozen.
PATIENCE_SECONDS = 120

in_use: dict[str, bytes] = {}
"""The file of each kernel that this process has loaded or compiled, by name."""


def user_folder() -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("gridcommit", False), "kernels")


def read(name: str) -> bytes | None:
    for folder in (INSTALLED, user_folder()):
        # zlib's checksum keeps damaged code from being run.
        with contextlib.suppress(OSError, zlib.error):
            packed = (folder / name).read_bytes()
            code, in_use[name] = zlib.decompress(packed), packed
            return code
    return None


def write(name: str, code: bytes) -> None:
    """Where nothing can be written, the next process compiles again."""
    in_use[name] = zlib.compress(code)
    draft = user_folder() / f"{name}.{secrets.token_hex(4)}"
    with contextlib.suppress(OSError):
        draft.write_bytes(in_use[name])
        draft.replace(draft.with_name(name))


def install() -> None:
    """Put the kernels in use into the package, in place of those that it had."""
    shutil.rmtree(INSTALLED, ignore_errors=True)
    INSTALLED.mkdir()
    for name, packed in in_use.items():
        (INSTALLED / name).write_bytes(packed)


@contextlib.contextmanager
def turn_to_compile(name: str) -> Iterator[None]:
    """Processes that start together compile each kernel once between them."""
    from filelock import FileLock

    with contextlib.ExitStack() as held:
        with contextlib.suppress(OSError):  # A timeout is one too.
            user_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
            held.enter_context(FileLock(user_folder() / f"{name}.lock", PATIENCE_SECONDS))
        yield
