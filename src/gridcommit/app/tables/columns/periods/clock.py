"""Checks that the times of a series follow each other evenly, through changes of the clock."""

from collections import Counter
from datetime import UTC, datetime, timedelta
from functools import lru_cache
from itertools import pairwise
from zoneinfo import ZoneInfo

from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.spelling.timestamps import NO_DAY

HOUR, DAY = timedelta(hours=1), timedelta(days=1)
# One zone for each set of dates and hours at which the world's grids change their clocks.
_ZONES = (
    *("Europe/Berlin", "Europe/London", "Europe/Helsinki", "America/New_York", "Australia/Sydney"),
    *("Pacific/Auckland", "America/Santiago", "America/Havana", "Asia/Jerusalem", "Asia/Beirut", "Africa/Cairo"),
)


def usual_step(times: list[datetime]) -> timedelta | None:
    """The commonest forward step; of equally common ones, the shortest."""
    steps = Counter(late - early for early, late in pairwise(times) if late > early)
    return min(steps, key=lambda step: (-steps[step], step), default=None)


def unevenness(times: list[datetime]) -> tuple[int, timedelta]:
    step = usual_step(times)
    return sum(late - early != step for early, late in pairwise(times)), step or timedelta(0)


def check_even(times: list[datetime], step: timedelta, column: Column, numbered: bool = False) -> None:
    """`numbered` times come from counting a day's periods, so that a short or long day shows only at its end."""
    changed: set[object] = set()
    for index, (early, late) in enumerate(pairwise(times), 1):
        if late - early == step:
            continue
        if early.date() not in changed and _clock_changes(early, late, step, numbered):
            changed.add(early.date())
            way = "forward" if late - early > step else "back"
            column.sheet.warn(
                f"the clock goes {way} an hour between {show(early)} and {show(late)}: read as daylight saving, "
                "so each row is still one period."
            )
        elif late == early or late in times[:index]:
            column.fail(f"{show(late)} is repeated.", index)
        elif late < early or early + step in times[index:]:
            column.fail(f"{show(late)} follows {show(early)}: the rows are out of order.", index)
        elif (late - early) % step:
            column.fail(f"{show(late)} follows {show(early)}, but other periods last {minutes(step):g} minutes.", index)
        else:
            column.fail(
                f"there is a gap: {show(early + step)} is missing between {show(early)} and {show(late)}.", index
            )


def show(time: datetime) -> str:
    return f"{time:%H:%M}" if time.year == NO_DAY.year else time.isoformat(" ", "seconds" if time.second else "minutes")


def minutes(step: timedelta) -> float:
    return step / timedelta(minutes=1)


def _clock_changes(early: datetime, late: datetime, step: timedelta, numbered: bool) -> bool:
    if early.tzinfo or early.year == NO_DAY.year or abs(late - early - step) != HOUR:
        return False
    for zone in map(ZoneInfo, _ZONES):
        for shift in (timedelta(0), step):  # Stamps may mark the ends of their periods.
            if any(b - a == step for a in _instants(early + shift, zone) for b in _instants(late + shift, zone)):
                return True
        midnight = late.replace(hour=0, minute=0)
        if numbered and late == midnight:
            lengths = (b - a for a in _instants(midnight - DAY, zone) for b in _instants(midnight, zone))
            if DAY - (late - early - step) in lengths:
                return True
    return False


@lru_cache(maxsize=256)
def _instants(wall: datetime, zone: ZoneInfo) -> frozenset[datetime]:
    """When the zone's clocks show this time: never, once or twice."""
    both = (wall.replace(tzinfo=zone, fold=fold).astimezone(UTC) for fold in (0, 1))
    return frozenset(instant for instant in both if instant.astimezone(zone).replace(tzinfo=None) == wall)
