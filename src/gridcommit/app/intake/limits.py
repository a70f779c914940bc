"""How large a job may be. Sizes are checked before anything is validated."""

from dataclasses import dataclass

from gridcommit.app.intake.errors import Fault, InputError


@dataclass(frozen=True)
class Limits:
    max_request_bytes: int = 32 * 2**20
    max_units: int = 10_000
    max_periods: int = 2_016
    max_unit_periods: int = 1_000_000
    max_time_limit_seconds: float = 3_600

    def check_size(self, units: int, periods: int, key: str = "units") -> None:
        """Renewables are held to the same limits as units, and counted apart from them."""
        if periods > self.max_periods:
            detail = f"demand_mw has {periods:,} periods; the limit is {self.max_periods:,}."
            raise InputError([Fault(detail, "/problem/demand_mw")])
        if units > self.max_units:
            detail = f"The problem has {units:,} {key}; the limit is {self.max_units:,}."
            raise InputError([Fault(detail, f"/problem/{key}")])
        if units * periods > self.max_unit_periods:
            detail = (
                f"{units:,} {key} over {periods:,} periods are {units * periods:,} unit-periods; "
                f"the limit is {self.max_unit_periods:,}."
            )
            raise InputError([Fault(detail, f"/problem/{key}")])

    def check_time(self, seconds: float) -> None:
        if seconds > self.max_time_limit_seconds:
            detail = f"time_limit_seconds is {seconds:,.12g}; the limit is {self.max_time_limit_seconds:,.12g}."
            raise InputError([Fault(detail, "/options/time_limit_seconds")])


# A server's limits protect its other users. On one's own machine they only need to catch a slip.
LOCAL_LIMITS = Limits(max_units=10**6, max_periods=10**5, max_unit_periods=10**8, max_time_limit_seconds=1e7)
