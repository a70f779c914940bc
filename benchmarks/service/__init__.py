"""Benchmarks of the service, each against a real `gridcommit serve` on loopback."""

from benchmarks.service import chaos, overhead, polling

BENCHMARKS = {"chaos": chaos.run, "polling": polling.run, "overhead": overhead.run}
