"""How large a job may be. Sizes are checked before anything is validated."""

from dataclasses import dataclass
from typing import Any, NoReturn

from gridcommit.app.intake.errors import Fault, InputError

# A few bytes make a reserve that every unit provides. Together, reserves may be this many times the largest fleet,
# and so may constraints.
TERMS_FOR_EACH_UNIT = 20


@dataclass(frozen=True)
class Limits:
    max_request_bytes: int = 32 * 2**20
    max_units: int = 10_000
    max_periods: int = 8_784
    max_unit_periods: int = 1_000_000
    max_time_limit_seconds: float = 3_600
    max_buses: int = 20_000
    max_lines: int = 30_000
    max_bus_periods: int = 2_000_000
    max_line_periods: int = 2_000_000

    def check_size(self, count: int, periods: int, key: str = "units") -> None:
        """Each list is counted apart. Links have the limits of lines, and every kind of plant those of units."""
        if periods > self.max_periods:
            _refuse(f"demand_mw has {periods:,} periods", self.max_periods, "demand_mw")
        kind, most, most_periods = {
            "buses": ("bus", self.max_buses, self.max_bus_periods),
            "lines": ("line", self.max_lines, self.max_line_periods),
            "links": ("line", self.max_lines, self.max_line_periods),
        }.get(key, ("unit", self.max_units, self.max_unit_periods))
        parts = f"{count:,} {key.rpartition('/')[2]}"
        if count > most:
            _refuse(f"The problem has {parts}" + " of one reserve" * ("/" in key), most, key)
        if count * periods > most_periods:
            _refuse(f"{parts} over {periods:,} periods are {count * periods:,} {kind}-periods", most_periods, key)

    def check_problem(self, problem: dict[str, Any]) -> None:
        """`problem` is JSON that has yet to be validated, so anything in it may be of the wrong type."""
        periods = max(_length(part.get("demand_mw")) for part in [problem, *_objects(problem, "buses").values()])
        for key in ("units", "renewables", "storage", "bids", "buses", "lines", "links"):
            self.check_size(_length(problem.get(key)), periods, key)
        terms = {"reserves": 0, "constraints": 0}
        for index, reserve in _objects(problem, "reserves").items():
            providers = _length(problem.get("units") if reserve.get("providers") is None else reserve["providers"])
            self.check_size(providers, periods, f"reserves/{index}/providers")
            terms["reserves"] += 1 + providers
        for rule in _objects(problem, "constraints").values():
            weights = (rule.get(key) for key in ("output", "on", "flow"))
            terms["constraints"] += 1 + sum(len(each) for each in weights if isinstance(each, dict))
        for key, count in terms.items():
            if count * periods > (most := TERMS_FOR_EACH_UNIT * self.max_unit_periods):
                _refuse(f"The {key}, with what they name, make {count * periods:,} terms over all periods", most, key)

    def check_time(self, seconds: float) -> None:
        if seconds > self.max_time_limit_seconds:
            detail = f"time_limit_seconds is {seconds:,.12g}; the limit is {self.max_time_limit_seconds:,.12g}."
            raise InputError([Fault(detail, "/options/time_limit_seconds")])


# A server's limits protect its other users. On one's own machine they only need to catch a slip.
LOCAL_LIMITS = Limits(
    max_request_bytes=2**29,
    max_units=10**6,
    max_periods=10**5,
    max_unit_periods=10**8,
    max_time_limit_seconds=1e7,
    max_buses=10**6,
    max_lines=10**6,
    max_bus_periods=10**8,
    max_line_periods=10**8,
)


def _refuse(size: str, limit: int, key: str) -> NoReturn:
    raise InputError([Fault(f"{size}; the limit is {limit:,}.", f"/problem/{key}")])


def _length(value: object) -> int:
    return len(value) if isinstance(value, list) else 0


def _objects(problem: dict[str, Any], key: str) -> dict[int, dict[str, Any]]:
    parts = problem[key] if _length(problem.get(key)) else []
    return {index: part for index, part in enumerate(parts) if isinstance(part, dict)}
