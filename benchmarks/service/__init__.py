"""Benchmarks of the service, with real servers and processes, on loopback or in network namespaces of their own."""

from functools import partial
from importlib import import_module


def _run(name: str) -> None:
    """Imported late, so that a module can also be run by itself."""
    import_module(f"{__name__}.{name}").run()


BENCHMARKS = {
    name: partial(_run, name)
    for name in ("first_answer", "partitions", "chaos", "heavy", "polling", "overhead", "search")
}
