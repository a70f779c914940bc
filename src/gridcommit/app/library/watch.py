"""What a person has while a solve runs: a line of progress, and Ctrl-C to settle for the best so far."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from gridcommit.schema.solution import Progress

Show = Callable[[Progress | str], Any]
"""Takes each step of the search, or a word for what is awaited before it starts."""
Watcher = bool | Callable[[Progress], object]


class Interruption:
    """Within its block, the first Ctrl-C only asks for a stop. A second raises KeyboardInterrupt."""

    def __init__(self, *also: signal.Signals) -> None:
        self._signals, self._asked = (signal.SIGINT, *also), False
        self._before: dict[signal.Signals, Any] = {}

    def asked(self) -> bool:
        return self._asked

    def __enter__(self) -> None:
        if threading.current_thread() is threading.main_thread():  # No other thread gets signals.
            self._before = {number: signal.signal(number, self._handle) for number in self._signals}

    def __exit__(self, *_: object) -> None:
        for number, handler in self._before.items():
            signal.signal(number, handler)

    def _handle(self, *_: object) -> None:
        if self._asked:
            raise KeyboardInterrupt
        self._asked = True


def watching(seconds: float, watcher: Watcher) -> AbstractContextManager[Show]:
    """`watcher` is a function to call with each step, or whether to show them to a person, if there is one."""
    if callable(watcher):
        return nullcontext(lambda step: None if isinstance(step, str) else watcher(step))
    if watcher and "ipykernel" in sys.modules:
        return _notebook_line()
    return _progress_bar(seconds) if watcher and sys.stderr and sys.stderr.isatty() else nullcontext(lambda _: None)


@contextmanager
def _notebook_line() -> Iterator[Show]:
    def show(step: Progress | str) -> None:
        text = step if isinstance(step, str) else f"{step.seconds:.0f} s  {_figures(step)}"
        print(f"\r{text:<80}", end="\r", flush=True)

    try:
        yield show
    finally:
        show("")


@contextmanager
def _progress_bar(seconds: float) -> Iterator[Show]:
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
