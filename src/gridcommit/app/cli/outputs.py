"""What a command leaves behind: files, and a summary."""

import os
from collections.abc import Sequence
from pathlib import Path

import click

from gridcommit.app.cli.exits import Exit, Stop
from gridcommit.app.cli.summary import summary
from gridcommit.app.library.results.outcome import Outcome, render


def deliver(outcome: Outcome, paths: Sequence[Path], quiet: bool) -> None:
    for path in paths:
        write(path, render(outcome, path.suffix.lower()))
    if not quiet:
        click.echo(summary(outcome), err=Path("-") in paths)


def check_paths(paths: Sequence[Path], suffixes: Sequence[str], inputs: Sequence[Path | None]) -> None:
    """Before the solve, so that a slip in a path does not cost its result."""
    for path in (path for path in paths if str(path) != "-"):
        if path.suffix.lower() not in suffixes:
            raise Stop(Exit.BAD_INPUT, f"--out {path}: the name must end in one of {', '.join(suffixes)}.")
        if not path.parent.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
            raise Stop(Exit.BAD_INPUT, f"--out {path}: the folder does not exist, or cannot be written to.")
        if path.exists() and any(given and given.exists() and path.samefile(given) for given in inputs):
            raise Stop(Exit.BAD_INPUT, f"--out {path} would overwrite an input.")


def write(path: Path, content: bytes) -> None:
    if str(path) == "-":
        click.echo(content, nl=False)
        return
    try:
        path.write_bytes(content)
    except OSError as error:
        raise Stop(Exit.BAD_INPUT, f"Cannot write {path}: {error.strerror}.") from None
