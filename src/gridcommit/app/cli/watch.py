"""What a person at the terminal has while a solve runs: a progress bar, and Ctrl-C to settle for the best so far."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from gridcommit.schema.solution import Progress


@contextmanager
def interruption() -> Iterator[threading.Event]:
    """Set by the first Ctrl-C or SIGTERM. A second ends the command at once."""
    asked = threading.Event()

    def handle(*_: object) -> None:
        if asked.is_set():
            raise KeyboardInterrupt
        asked.set()

    before = {number: signal.signal(number, handle) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield asked
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@contextmanager
def progress_bar(seconds: float, quiet: bool) -> Iterator[Callable[[Progress | str], None]]:
    """Yields what to call with each step of the search, or with a word for what is awaited before it starts."""
    if quiet or not sys.stderr.isatty():
        yield lambda _: None
        return
    from rich.console import Console
    from rich.live import Live
    from rich.progress_bar import ProgressBar
    from rich.table import Table

    console = Console(stderr=True)
    state: Progress | str = "starting"
    began = console.get_time()

    def show(latest: Progress | str) -> None:
        nonlocal state, began
        if isinstance(state, str):
            began = console.get_time() - (0 if isinstance(latest, str) else latest.seconds)
        state = latest

    def line() -> Table:
        grid, spent = Table.grid(padding=(0, 2)), min(console.get_time() - began, seconds)
        if isinstance(state, str):
            grid.add_row(ProgressBar(total=None, width=14), state)
        else:
            grid.add_row(ProgressBar(seconds, spent, width=14), f"{spent:.0f}/{seconds:g} s", _figures(state))
        return grid

    with Live(console=console, get_renderable=line, transient=True, refresh_per_second=8):
        yield show


def _figures(progress: Progress) -> str:
    shown = [("cost", progress.cost, ",.0f"), ("bound", progress.lower_bound, ",.0f"), ("gap", progress.gap, ".3%")]
    return "  ".join(f"{name} {'-' if value is None else format(value, spec)}" for name, value, spec in shown)
