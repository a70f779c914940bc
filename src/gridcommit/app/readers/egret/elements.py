"""Egret's elements, and the way that it writes a series."""

from collections.abc import Iterator
from typing import Any

from gridcommit.app.readers.mapping.record import Record
from gridcommit.app.readers.mapping.series import Series


class Element(Record):
    def as_series(self, key: str, value: Any) -> Series:
        return super().as_series(key, self.as_list(key, value) if is_series(value) else value)

    def as_list(self, key: str, value: Any) -> list[Any]:
        """One value of any kind for each period; or just one, if it is no series."""
        if not is_series(value):
            return [value]
        values, periods = value.get("values"), self.conversion.periods
        if not isinstance(values, list) or len(values) != periods:
            self.refuse(f"`{key}` must have a list of {periods:,} `values`, one for each of the `time_keys`")
        return values

    def pairs(self, key: str, value: Any) -> list[tuple[float, float]]:
        if not isinstance(value, list) or not all(isinstance(pair, list) and len(pair) == 2 for pair in value):
            self.refuse(f"`{key}` must hold a list of pairs of numbers")
        return [(self.as_number(key, one), self.as_number(key, other)) for one, other in value]

    def in_service(self, kind: str) -> Iterator["Element"]:
        for element in self.children(kind, kind.replace("_", " ")):
            if element.steady("in_service", True):
                yield element
            else:
                element.leave_out("`in_service` is false")


def is_series(value: Any) -> bool:
    return isinstance(value, dict) and value.get("data_type") == "time_series"
