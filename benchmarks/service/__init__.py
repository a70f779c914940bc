"""Benchmarks of the service, each against a real `gridcommit serve` on loopback."""

from benchmarks.service import chaos, overhead, polling, search

BENCHMARKS = {"chaos": chaos.run, "polling": polling.run, "overhead": overhead.run, "search": search.run}
