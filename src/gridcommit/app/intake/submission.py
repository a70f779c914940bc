"""A valid job, from any of the shapes that the service takes in one piece."""

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from pydantic import ValidationError

from gridcommit.app.intake.errors import MOST_FAULTS, Fault, InputError, Unresolved, pointer_to
from gridcommit.app.intake.jsontext import parse_json
from gridcommit.app.intake.limits import Limits
from gridcommit.app.intake.packing import plain
from gridcommit.app.intake.reactances import check_reactances
from gridcommit.app.intake.wording import MODELS, PARTS, faults_of, show
from gridcommit.app.readers.formats import convert_file, convert_json, is_foreign_file, is_foreign_json
from gridcommit.app.readers.mapping.conversion import Conversion
from gridcommit.schema.cautions import problem_warnings
from gridcommit.schema.job import JobRequest, Parents
from gridcommit.schema.options import Options

ENVELOPE = ("name", "tags", "options")
BARE_PROBLEM = ("demand_mw", "units", "buses")  # any of these keys marks a problem that has no job around it


@dataclass(frozen=True)
class Submission:
    job: JobRequest
    warnings: list[str]


def read_document(body: bytes, limits: Limits, options: Mapping[str, Any] | None = None) -> Submission:
    """Read a file that holds a whole problem: JSON, or another tool's file of any kind, told from its content."""
    body = plain(body, limits.max_request_bytes)
    if is_foreign_file(body):
        return _validate_converted({"options": dict(options or {})}, convert_file(body, limits), limits)
    return read_json(body, limits, options)


def read_json(body: bytes, limits: Limits, options: Mapping[str, Any] | None = None) -> Submission:
    """Read a job, a bare problem or another tool's JSON. `options` win over those in the body."""
    data = parse_json(body, limits)
    if not isinstance(data, dict):
        raise InputError([Fault(f"A job must be a JSON object, but this is {show(data)}.")])
    if options and isinstance(given := {} if data.get("options") is None else data["options"], dict):
        data["options"] = given | dict(options)
    return validate_job(data, limits)


def validate_job(data: dict[str, Any], limits: Limits) -> Submission:
    """As `read_json`, for JSON that is already parsed."""
    if parent := next((key for key in Parents.model_fields if data.get(key) is not None), None):
        raise Unresolved(data, parent)
    if "problem" not in data and (is_foreign_json(data) or not data.keys().isdisjoint(BARE_PROBLEM)):
        problem = {key: value for key, value in data.items() if key not in ENVELOPE}
        data = {key: data[key] for key in ENVELOPE if key in data} | {"problem": problem}
    if is_foreign_json(data.get("problem")):
        return _validate_converted(data, convert_json(data["problem"], limits), limits)
    if isinstance(data.get("problem"), dict):
        limits.check_problem(data["problem"])
    try:
        job = JobRequest.model_validate(data)
    except ValidationError as error:
        raise InputError(_all_faults(error, data)) from None
    job.options = _within(job.options, limits)
    check_reactances(job.problem)
    return Submission(job, problem_warnings(job.problem))


def with_options(submission: Submission, options: Mapping[str, Any], limits: Limits) -> Submission:
    """The same submission, with `options` laid over its own."""
    merged = submission.job.options.as_given() | dict(options)
    try:
        valid = _within(Options.model_validate(merged), limits)
    except ValidationError as error:
        raise InputError(faults_of(error, {}, ("options",))) from None
    return replace(submission, job=submission.job.model_copy(update={"options": valid}))


def options_from_text(texts: Mapping[str, str]) -> dict[str, Any]:
    """Query parameters as JSON values. What does not read as a number stays text, for validation to judge."""
    return {key: _number_or_text(text) for key, text in texts.items()}


def _number_or_text(text: str) -> int | float | str:
    for number in (int, float):
        with contextlib.suppress(ValueError):
            return number(text)
    return text


def _validate_converted(envelope: dict[str, Any], conversion: Conversion, limits: Limits) -> Submission:
    conversion.refuse_unsupported()
    try:
        native = validate_job(envelope | {"problem": conversion.problem}, limits)
    except InputError as error:
        raise InputError([conversion.reword(fault) for fault in error.errors], error.status) from None
    return replace(native, warnings=conversion.warnings(native.warnings))


def _within(options: Options, limits: Limits) -> Options:
    if (
        "time_limit_seconds" not in options.model_fields_set
        and options.time_limit_seconds > limits.max_time_limit_seconds
    ):
        return options.model_copy(update={"time_limit_seconds": limits.max_time_limit_seconds})
    limits.check_time(options.time_limit_seconds)
    return options


def _all_faults(error: ValidationError, data: dict[str, Any]) -> list[Fault]:
    """Validation stops at the first bad part of a list, to bound its work. Go on until there is a page of faults."""
    faults = dict.fromkeys(faults_of(error, data))
    for key in PARTS:
        if not any(fault.pointer.startswith(pointer_to(("problem", key, ""))) for fault in faults):
            continue
        for index, part in enumerate(data["problem"][key]):
            if len(faults) >= MOST_FAULTS:
                break
            try:
                MODELS[key].model_validate(part)
            except ValidationError as more:
                faults |= dict.fromkeys(faults_of(more, data, ("problem", key, index)))
    return list(faults)[:MOST_FAULTS]
