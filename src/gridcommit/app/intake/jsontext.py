"""JSON as people save it, read within bounds on memory."""

import json
from typing import Any, NoReturn

from gridcommit.app.intake.errors import Fault, InputError, pointer_to, shorten
from gridcommit.app.intake.limits import Limits
from gridcommit.app.intake.wording import Path, subject

DEFAULT = Limits()


def parse_json(body: bytes, limits: Limits) -> Any:
    """NaN and Infinity are let through, so that validation can say where they are."""
    text = _decode(body)
    if not text or text.isspace():
        _refuse("The input is empty. Send a job as JSON, or tables as a multipart form.")
    _check_bulk(text, limits)
    most_keys = max(_most_keys(limits), _most_keys(DEFAULT))
    repeats: list[tuple[dict[str, Any], str]] = []

    def build(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(pairs) > most_keys:
            _refuse(f"An object has {len(pairs):,} keys, too many for a job within the limits.")
        built = dict(pairs)
        if len(built) < len(pairs) and not repeats:
            repeats.append((built, _first_repeat(pairs)))
        return built

    try:
        data = json.loads(text, object_pairs_hook=build)
    except json.JSONDecodeError as error:
        near = shorten(text[error.pos : error.pos + 20])
        where = f"line {error.lineno}, column {error.colno}" + (f", at '{near}'" if near else ", where it ends")
        _refuse(f"The input is not valid JSON: {error.msg.removesuffix(' at')} ({where}).")
    except RecursionError:
        _refuse("The JSON is nested too deeply to be a job.")
    except ValueError:
        _refuse("A number in the JSON has too many digits.")
    for holder, key in repeats:
        path = (*_path_to(holder, data), key)
        detail = f"{subject(data, path)}the key '{shorten(key)}' is repeated."
        raise InputError([Fault(detail[0].upper() + detail[1:], pointer_to(path))])
    return data


def _refuse(detail: str) -> NoReturn:
    raise InputError([Fault(detail)]) from None


def _decode(body: bytes) -> str:
    encoding = json.detect_encoding(body)
    try:
        return body.decode(encoding).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = body.count(b"\n", 0, error.start) + 1
        _refuse(f"The input is not {encoding.upper()} text (line {line}). Save the JSON as UTF-8.")


def _most_keys(limits: Limits) -> int:
    """Objects are keyed by names: at most those of the four kinds of plant, of buses, or of lines and links."""
    return max(4 * limits.max_units, limits.max_buses, 2 * limits.max_lines)


def _most_values(limits: Limits) -> int:
    return 5 * limits.max_unit_periods + limits.max_bus_periods + 2 * limits.max_line_periods


def _check_bulk(text: str, limits: Limits) -> None:
    """Parsing makes three bytes, `{},`, into seventy, so count before building."""
    scale = max(1, _most_keys(limits) / _most_keys(DEFAULT), _most_values(limits) / _most_values(DEFAULT))
    containers, values = text.count("{") + text.count("["), text.count(",")
    if containers > 500_000 * scale:
        _refuse(f"The JSON opens {containers:,} objects and lists: it is too large or nested too deeply to be a job.")
    if values > _most_values(DEFAULT) * scale:
        _refuse(
            f"The JSON has {values:,} values, too many for a job within the limits of {limits.max_units:,} units, "
            f"{limits.max_periods:,} periods and {limits.max_unit_periods:,} unit-periods."
        )


def _first_repeat(pairs: list[tuple[str, Any]]) -> str:
    seen = set()
    for key, _ in pairs:
        if key in seen:
            break
        seen.add(key)
    return key


def _path_to(target: object, root: object, deepest: int = 6) -> Path:
    """Where `target` is in `root`; empty if it is deeper than any part of a job."""
    stack: list[tuple[object, Path]] = [(root, ())]
    while stack:
        node, path = stack.pop()
        if node is target:
            return path
        if len(path) < deepest and isinstance(node, dict | list):
            children = node.items() if isinstance(node, dict) else enumerate(node)
            stack += [(child, (*path, step)) for step, child in children if isinstance(child, dict | list)]
    return ()
