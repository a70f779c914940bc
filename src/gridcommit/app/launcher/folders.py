"""The data directory, which one `serve` uses at a time, and the private folder for its sockets."""

import contextlib
import fcntl
import json
import os
import shutil
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import click
import psutil

RUN_PREFIX = "gridcommit-run-"


def data_dir(given: Path | None) -> Path:
    if given:
        return given.expanduser().absolute()
    if os.geteuid() == 0:
        return Path("/var/lib/gridcommit")
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share") / "gridcommit"


def try_lock(descriptor: int) -> bool:
    """The kernel drops such a lock when its last holder dies, so it is never stale."""
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def in_use(data: Path) -> bool:
    with contextlib.suppress(FileNotFoundError), (data / "serve.lock").open() as lock:
        return not try_lock(lock.fileno())
    return False


@contextlib.contextmanager
def hold(data: Path) -> Iterator[Path]:
    """Take the data directory, clear what an earlier `serve` left, and give a new folder for sockets."""
    try:
        data.mkdir(mode=0o700, parents=True, exist_ok=True)
        lock = (data / "serve.lock").open("a+")
    except OSError as error:
        raise click.ClickException(f"Cannot use {data} as the data directory: {error.strerror}.") from None
    with lock:
        # One that was killed a moment ago may not have let go yet.
        patience = time.monotonic() + 1
        while not try_lock(lock.fileno()):
            if time.monotonic() > patience:
                raise click.ClickException(
                    f"The data directory {data} is in use by another `gridcommit serve`. "
                    "Stop that one, or give another --data-dir."
                )
            time.sleep(0.1)
        _end_orphans(data)
        _remove_run_folder(data)
        # Not TMPDIR, which may be too long for a socket's path, or closed to the user that Postgres runs as.
        run = Path(tempfile.mkdtemp(prefix=RUN_PREFIX, dir="/tmp"))
        (data / "run").symlink_to(run)
        descriptor = os.open(run, os.O_RDONLY)
        try_lock(descriptor)  # systemd's cleaner of old temporary files spares a locked folder.
        try:
            yield run
        finally:
            os.close(descriptor)
            _remove_run_folder(data)
            (data / "parts.json").unlink(missing_ok=True)


def note_parts(data: Path, pids: list[int]) -> None:
    """Only Linux ends the parts when `serve` is killed. Elsewhere the next `serve` does, from this note."""
    born = {}
    for pid in pids:
        with contextlib.suppress(psutil.Error):
            born[pid] = psutil.Process(pid).create_time()
    with contextlib.suppress(OSError):
        (data / "parts.json").write_text(json.dumps([os.getpid(), born]))


def _end_orphans(data: Path) -> None:
    with contextlib.suppress(OSError, ValueError):
        serve, parts = json.loads((data / "parts.json").read_text())
        for pid, born in parts.items():
            with contextlib.suppress(psutil.Error):
                process = psutil.Process(int(pid))
                if process.create_time() == born and process.ppid() != serve:
                    process.kill()


def _remove_run_folder(data: Path) -> None:
    link = data / "run"
    if link.is_symlink():
        run = link.readlink()
        # A copy of a data directory has the link too, while the folder's own `serve` may be alive and holding it.
        with contextlib.suppress(OSError):
            descriptor = os.open(run, os.O_RDONLY)
            if run.name.startswith(RUN_PREFIX) and try_lock(descriptor):
                shutil.rmtree(run, ignore_errors=True)
            os.close(descriptor)
        link.unlink()
