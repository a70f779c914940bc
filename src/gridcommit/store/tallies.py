"""Counters and histograms.

They are kept beside the jobs and changed in the same transactions, so they count each event once, whichever
process saw it, and outlive both restarts and deleted jobs.
"""

from collections import defaultdict

import sqlalchemy as sa

from gridcommit.store.tables import tallies

BUCKETS = ("0.01", "0.03", "0.1", "0.3", "1", "3", "10", "30", "60", "120", "300", "1000", "3600", "+Inf")
ADD = sa.text(
    "INSERT INTO tallies VALUES (:name, :label, :value) "
    "ON CONFLICT (name, label) DO UPDATE SET value = tallies.value + excluded.value"
)


def count(connection: sa.Connection, name: str, label: str = "", value: float = 1) -> None:
    connection.execute(ADD, {"name": name, "label": label, "value": value})


def observe(connection: sa.Connection, name: str, seconds: float) -> None:
    """Add to a histogram: one to the first bucket that holds `seconds`, and `seconds` to its sum."""
    count(connection, name, next(bucket for bucket in BUCKETS if seconds <= float(bucket)))
    count(connection, name, "sum", max(seconds, 0))


def read(connection: sa.Connection) -> dict[str, dict[str, float]]:
    values: dict[str, dict[str, float]] = defaultdict(dict)
    for name, label, value in connection.execute(tallies.select()):
        values[name][label] = value
    return values
