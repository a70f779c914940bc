"""Benchmarks of the service, each against a real `gridcommit serve` on loopback."""

from benchmarks.service import chaos, overhead, polling
from gridcommit.solver.solve import warm_up

BENCHMARKS = {"chaos": chaos.run, "polling": polling.run, "overhead": overhead.run}


def main(*names: str) -> None:
    if unknown := set(names) - set(BENCHMARKS):
        raise SystemExit(f"No benchmark named {', '.join(unknown)}. There are: {', '.join(BENCHMARKS)}.")
    warm_up()
    for name in names or BENCHMARKS:
        print(f"\n## {name}", flush=True)
        BENCHMARKS[name]()
