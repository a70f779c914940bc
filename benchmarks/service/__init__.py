"""Benchmarks of the service, with real servers and processes, on loopback or in network namespaces of their own."""

from benchmarks.service import chaos, first_answer, heavy, overhead, partitions, polling, search

BENCHMARKS = {
    "first": first_answer.run,
    "partitions": partitions.run,
    "chaos": chaos.run,
    "heavy": heavy.run,
    "polling": polling.run,
    "overhead": overhead.run,
    "search": search.run,
}
