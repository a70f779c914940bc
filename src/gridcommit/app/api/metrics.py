"""The store's figures in Prometheus's text format."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import accumulate
from typing import get_args

from prometheus_client import generate_latest
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector

from gridcommit.schema.solution import FailureCode
from gridcommit.store.tallies import BUCKETS
from gridcommit.store.upkeep import Census

MEDIA_TYPE = "text/plain; version=0.0.4"
OUTCOMES = ("succeeded", "cancelled", *get_args(FailureCode))
RETRY_CAUSES = ("worker_lost", "solver_crashed", "handed_back")
Tally = Mapping[str, float]


@dataclass
class Snapshot(Collector):
    metrics: list[Metric]

    def collect(self) -> Iterable[Metric]:
        return self.metrics


def exposition(census: Census, tallies: Mapping[str, Tally]) -> bytes:
    metrics = [
        GaugeMetricFamily("gridcommit_queue_depth", "Jobs waiting for a worker.", census.queued),
        GaugeMetricFamily(
            "gridcommit_queue_age_seconds", "Age of the oldest queued job.", census.oldest_queued_seconds
        ),
        GaugeMetricFamily("gridcommit_jobs_running", "Jobs being solved.", census.running),
        GaugeMetricFamily("gridcommit_workers", "Workers that are answering.", census.workers),
        CounterMetricFamily("gridcommit_jobs_submitted", "Jobs accepted.", tallies["submitted"].get("", 0)),
        _counter("gridcommit_jobs_finished", "Jobs ended.", "outcome", OUTCOMES, tallies["finished"]),
        _counter("gridcommit_job_retries", "Times a job was queued again.", "cause", RETRY_CAUSES, tallies["retries"]),
        _histogram("gridcommit_job_wait_seconds", "From acceptance to the first start.", tallies["wait_seconds"]),
        _histogram("gridcommit_job_solve_seconds", "From the last start to the end.", tallies["solve_seconds"]),
    ]
    return generate_latest(Snapshot(metrics))


def _counter(name: str, meaning: str, label: str, values: Iterable[str], tally: Tally) -> Metric:
    counter = CounterMetricFamily(name, meaning, labels=[label])
    for value in values:
        counter.add_metric([value], tally.get(value, 0))
    return counter


def _histogram(name: str, meaning: str, tally: Tally) -> Metric:
    counts = accumulate(tally.get(bucket, 0) for bucket in BUCKETS)
    return HistogramMetricFamily(name, meaning, list(zip(BUCKETS, counts)), tally.get("sum", 0))
