"""An earlier job's commitment and prices, fitted to a new problem. It may run in a side process."""

from dataclasses import replace

import orjson

from gridcommit.app.intake.errors import Fault, InputError
from gridcommit.schema.cautions import list_names
from gridcommit.schema.job import NewJob
from gridcommit.schema.warm_start import WarmStart

WARM_START = "/options/warm_start"


def seeded(new: NewJob, schedule_text: str) -> NewJob:
    """For a warm start that was asked for: it says what does not fit."""
    start, periods = _fitted(new, schedule_text)
    if new.unit_names and not start.commitment:
        detail = f"warm_start: job {new.options['warm_start']} has no unit with the name of one in this problem."
        raise InputError([Fault(detail, WARM_START)])
    warnings = []
    if missing := [name for name in new.unit_names if name not in start.commitment]:
        warnings.append(f"The warm start has no commitment for {list_names(missing)}.")
    if periods != new.periods:
        warnings.append(f"The warm start has {periods} periods and this problem {new.periods}; both begin at period 0.")
    return replace(new, warm_start=start.model_dump_json(), warnings=new.warnings + warnings)


def seeded_if_possible(new: NewJob, schedule_text: str) -> NewJob:
    """For a what-if, whose base is a good start unless the horizon or the whole fleet has changed."""
    start, periods = _fitted(new, schedule_text)
    return replace(new, warm_start=start.model_dump_json()) if start.commitment and periods == new.periods else new


def _fitted(new: NewJob, schedule_text: str) -> tuple[WarmStart, int]:
    schedule = orjson.loads(schedule_text)
    earlier, periods = WarmStart.of_schedule(schedule), len(schedule["periods"]["demand_mw"])
    # A longer horizon goes on as the earlier one ended.
    commitment = {
        name: (on + on[-1:] * new.periods)[: new.periods]
        for name in new.unit_names
        if (on := earlier.commitment.get(name))
    }
    return WarmStart(commitment=commitment, multipliers=earlier.multipliers if periods == new.periods else {}), periods
