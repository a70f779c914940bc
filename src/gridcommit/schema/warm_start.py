"""What an earlier job hands to a later one."""

from collections.abc import Mapping
from typing import Any, Self

from pydantic import BaseModel, FiniteFloat


class WarmStart(BaseModel):
    commitment: dict[str, list[bool]]
    """By unit name."""
    multipliers: dict[str, list[FiniteFloat]] = {}
    """As in `Schedule`."""

    @classmethod
    def of_schedule(cls, schedule: Mapping[str, Any]) -> Self:
        """From a schedule's JSON. Raises KeyError, TypeError or ValueError if that is malformed."""
        commitment = {unit["name"]: [bool(on) for on in unit["on"]] for unit in schedule["units"]}
        return cls(commitment=commitment, multipliers=schedule.get("multipliers") or {})

    @classmethod
    def of_stored(cls, stored: Mapping[str, Any]) -> Self:
        """Release 0.1.0 stored the commitment alone."""
        whole = isinstance(stored.get("commitment"), dict)
        return cls.model_validate(stored if whole else {"commitment": stored})
