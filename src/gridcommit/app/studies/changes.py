"""A problem with changes laid over it. Both are JSON, and the result is still to be validated."""

from collections.abc import Mapping
from difflib import get_close_matches
from typing import Any, NoReturn

from gridcommit.app.intake.errors import Fault, InputError, pointer_to, shorten
from gridcommit.app.intake.wording import show

Json = dict[str, Any]

NAMED_LISTS = ("units", "renewables", "storage", "bids", "reserves", "constraints", "buses", "lines", "links")
# The two sides of each "or", by the kind of object that has it.
ALTERNATIVES: dict[str, list[tuple[tuple[str, ...], ...]]] = {
    "problem": [(("reserve_mw",), ("reserve_fraction",))],
    "units": [
        (("cost_curve",), ("cost_quadratic", "cost_linear", "cost_constant")),
        (("startup_costs",), ("hot_start_cost", "cold_start_cost", "cold_start_hours")),
    ],
    "buses": [(("demand_share",), ("demand_mw",))],
}


def changed(problem: Json, changes: Mapping[str, Any]) -> Json:
    """A key replaces, null resets to the default, and lists of named things merge by name. `problem` stays as it is."""
    lists = {
        key: _merged(key, problem.get(key, []), entries)
        for key, entries in changes.items()
        if key in NAMED_LISTS and isinstance(entries, list)
    }
    return _overlaid("problem", problem, {**changes, **lists})


def repointed(fault: Fault, problem: Json, changes: Mapping[str, Any]) -> Fault:
    """A fault of the changed `problem`, pointing into the `changes` that the client sent."""
    steps = fault.pointer.split("/")
    if len(steps) < 4 or steps[1] != "problem" or steps[2] not in NAMED_LISTS or not steps[3].isdecimal():
        return fault
    name, sent = problem[steps[2]][int(steps[3])]["name"], [entry["name"] for entry in changes.get(steps[2]) or ()]
    path = [*steps[:3], str(sent.index(name)), *steps[4:]] if name in sent else steps[:2]
    return Fault(fault.detail, "/".join(path))


def _overlaid(kind: str, base: Json, changes: Mapping[str, Any]) -> Json:
    given = {key for key, value in changes.items() if value is not None}
    dropped = changes.keys() - given
    for sides in ALTERNATIVES.get(kind, ()):
        for side, other in (sides, sides[::-1]):
            if given.intersection(side):
                dropped |= set(other) - given
    # A null for a key that the base lacks stays, so that validation can refuse it if it is misspelt.
    return {key: value for key, value in {**base, **changes}.items() if key not in dropped or key not in base}


def _merged(key: str, parts: list[Json], entries: list[Any]) -> list[Json]:
    merged, seen = {part["name"]: part for part in parts}, set()
    for index, entry in enumerate(entries):
        name = entry.get("name") if isinstance(entry, dict) else None
        if not isinstance(name, str):
            _refuse(f"Each change to {key} must be an object with a name.", key, index)
        if name in seen:
            _refuse(f"'{shorten(name)}' is changed twice in {key}.", key, index, "name")
        seen.add(name)
        remove, entry = entry.get("remove"), {field: value for field, value in entry.items() if field != "remove"}
        if not isinstance(remove, bool | None):
            _refuse(f"remove must be true or false, but is {show(remove)}.", key, index, "remove")
        if not remove:
            merged[name] = _overlaid(key, merged.get(name, {}), entry)
        elif merged.pop(name, None) is None:
            hint = "".join(f" Did you mean '{shorten(near)}'?" for near in get_close_matches(name[:200], merged, 1))
            _refuse(f"There is no '{shorten(name)}' in {key} to remove.{hint}", key, index, "name")
    return list(merged.values())


def _refuse(detail: str, *path: str | int) -> NoReturn:
    raise InputError([Fault(detail, pointer_to(("problem", *path)))])
