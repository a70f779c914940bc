"""An earlier job's commitment, fitted to a new problem. It may run in a side process."""

from dataclasses import replace
from typing import NoReturn

import orjson

from gridcommit.app.intake.errors import Fault, InputError
from gridcommit.schema.cautions import list_names
from gridcommit.schema.job import NewJob
from gridcommit.schema.warm_start import WarmStart


def refuse_warm_start(new: NewJob, why: str) -> NoReturn:
    raise InputError([Fault(f"warm_start: job {new.options['warm_start']} {why}.", "/options/warm_start")])


def seeded(new: NewJob, schedule_text: str) -> NewJob:
    start = WarmStart.of_schedule(orjson.loads(schedule_text))
    earlier = start.commitment
    # A longer horizon goes on as the earlier one ended.
    commitment = {
        name: (on + on[-1:] * new.periods)[: new.periods] for name in new.unit_names if (on := earlier.get(name))
    }
    if not commitment:
        refuse_warm_start(new, "has no unit with the name of one in this problem")
    warnings = []
    if missing := [name for name in new.unit_names if name not in commitment]:
        warnings.append(f"The warm start has no commitment for {list_names(missing)}.")
    if (periods := len(next(iter(earlier.values())))) != new.periods:
        warnings.append(f"The warm start has {periods} periods and this problem {new.periods}; both begin at period 0.")
    start.commitment = commitment
    return replace(new, warm_start=start.model_dump_json(), warnings=new.warnings + warnings)
