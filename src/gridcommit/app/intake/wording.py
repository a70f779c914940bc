"""Pydantic's errors as sentences that name the part, the key, the value and the reason."""

import json
from difflib import get_close_matches
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from gridcommit.app.intake.errors import MOST_FAULTS, Fault, pointer_to, shorten
from gridcommit.schema.job import JobRequest
from gridcommit.schema.network import Bus, Line, Link
from gridcommit.schema.options import Options
from gridcommit.schema.plants import Bid, Renewable, Store
from gridcommit.schema.problem import Problem
from gridcommit.schema.rules import Constraint, Provider, Reserve
from gridcommit.schema.unit import CurvePoint, StartupTier, Unit

Path = tuple[str | int, ...]

MODELS: dict[str, type[BaseModel]] = {
    "job": JobRequest,
    "problem": Problem,
    "options": Options,
    "units": Unit,
    "renewables": Renewable,
    "storage": Store,
    "bids": Bid,
    "reserves": Reserve,
    "constraints": Constraint,
    "buses": Bus,
    "lines": Line,
    "links": Link,
    "providers": Provider,
    "cost_curve": CurvePoint,
    "startup_costs": StartupTier,
}
PARTS = {
    "units": "Unit",
    "renewables": "Renewable",
    "storage": "Store",
    "bids": "Bid",
    "reserves": "Reserve",
    "constraints": "Constraint",
    "buses": "Bus",
    "lines": "Line",
    "links": "Link",
}
KINDS = PARTS | {"thermal_generators": "Unit", "renewable_generators": "Renewable"}
# Pydantic adds steps of its own to a path: for the side of a union, and for a mapping's key.
OWN_STEPS = ("[key]", "[number]", "[list]", "[text]", "[object]")
DEMANDS = {
    "float_type": "must be a number",
    "finite_number": "must be a finite number",
    "int_type": "must be a whole number",
    "int_parsing_size": "must be a smaller number",
    "bool_type": "must be true or false",
    "string_type": "must be a string",
    "string_unicode": "must be valid Unicode",
    "string_too_short": "must not be empty",
    "string_too_long": "must have at most {max_length} characters",
    "list_type": "must be a list",
    "dict_type": "must be an object",
    "model_type": "must be an object",
    "too_short": "must not be empty",
    "too_long": "must have at most {max_length} entries",
    "greater_than": "must be above {gt:,.16g}",
    "greater_than_equal": "must be at least {ge:,.16g}",
    "less_than": "must be below {lt:,.16g}",
    "less_than_equal": "must be at most {le:,.16g}",
    "literal_error": "must be {expected}",
    "uuid_type": "must be a job's id",
    "uuid_parsing": "must be a job's id",
}


def faults_of(error: ValidationError, data: Any, within: Path = ()) -> list[Fault]:
    """`error` came from validating the part of `data` at `within`."""
    return [_fault(details, data, within) for details in error.errors(include_url=False)[:MOST_FAULTS]]


def subject(data: Any, path: Path) -> str:
    """As in "Unit 'coal': ", or nothing if the path does not lead into a named part."""
    at = _part_at(path)
    if at is None:
        return ""
    kind, step = KINDS[str(path[at - 1])], path[at]
    try:
        for key in path[: at + 1]:
            data = data[key]
        name = step if isinstance(step, str) else data["name"]
    except (LookupError, TypeError):
        name = None
    return (
        f"{kind} '{shorten(name)}': " if name and isinstance(name, str) else f"{kind} at index {shorten(str(step))}: "
    )


def unknown_key(key: str, holder: str) -> str:
    """The complaint about `key` in an object of the kind `holder`, with the likeliest mend."""
    known = list(MODELS[holder].model_fields)
    complaint = f"unknown key '{shorten(key)}'."
    spelled = key[:60].strip().lower()
    home = next((name for name, model in MODELS.items() if spelled in model.model_fields), None)
    if home and spelled not in known:
        if home in PARTS and holder in PARTS and holder != "units":  # A line's max_mw is misnamed, not misplaced.
            return f"{complaint} It is a key of {home!r}. The keys here are: {', '.join(known)}."
        return f"{complaint} It belongs in {'the job itself' if home == 'job' else repr(home)}."
    near = get_close_matches(spelled, known, 1, 0.75) or [name for name in known if spelled and spelled in name]
    near = near or get_close_matches(spelled, known, 1, 0.5)
    return f"{complaint} Did you mean '{near[0]}'?" if near else f"{complaint} The keys are: {', '.join(known)}."


def show(value: object) -> str:
    if isinstance(value, list | dict):
        return f"a list of {len(value):,}" if isinstance(value, list) else "an object"
    if isinstance(value, str):
        return f'"{shorten(value)}"'
    return shorten(json.dumps(value, default=str), 24)


def _part_at(path: Path) -> int | None:
    return next((at + 1 for at, step in enumerate(path[:2]) if step in KINDS and at + 1 < len(path)), None)


def _fault(details: ErrorDetails, data: Any, within: Path) -> Fault:
    kind, context = details["type"], details.get("ctx", {})
    path = tuple(step for step in (*within, *details["loc"], *context.get("path", ())) if step not in OWN_STEPS)
    key, value = _key(path), details["input"]
    if kind == "extra_forbidden":
        holder = next((str(step) for step in reversed(path[:-1]) if step in MODELS), "job")
        reason = unknown_key(str(path[-1]), holder)
    elif kind == "missing":
        reason = f"{key} is required."
    elif kind == "rule":
        said = shorten(context["reason"], 300)
        named = key == "it" or (isinstance(path[-1], str) and path[-1] in said)
        reason = f"{said}." if named else f"{key}{' ' if said.startswith('must') else ': '}{said}."
    elif kind == "float_type" and type(value) is int:
        reason = f"{key} is far too large: {show(value)}."
    else:
        demand = DEMANDS[kind].format(**context) if kind in DEMANDS else f"is not valid ({details['msg']})"
        reason = f"{key} {demand}" + ("." if kind.endswith("too_short") else f", but is {show(value)}.")
    who = subject(data, path)
    return Fault(who + reason if who or not reason.startswith("unknown") else "U" + reason[1:], pointer_to(path))


def _key(path: Path) -> str:
    """As in cost_curve[2].mw: the path from the part, or else from the problem or the options."""
    at = _part_at(path)
    start = at + 1 if at is not None else int(len(path) > 1 and path[0] in ("problem", "options"))
    steps = "".join(f"[{step}]" if isinstance(step, int) else f".{shorten(step)}" for step in path[start:])
    return steps.lstrip(".") or ("it" if path else "The job")
