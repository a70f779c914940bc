"""A request that names earlier jobs. It is read twice: first to learn which they are, and then beside them."""

import hashlib
import json
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from pydantic import ValidationError

from gridcommit.app.intake.errors import Fault, InputError, pointer_to
from gridcommit.app.intake.jsontext import parse_json
from gridcommit.app.intake.limits import Limits
from gridcommit.app.intake.packing import plain
from gridcommit.app.intake.submission import Submission, validate_job
from gridcommit.app.intake.wording import faults_of
from gridcommit.app.readers.formats import is_foreign_json
from gridcommit.app.studies.changes import Json
from gridcommit.app.studies.deriving import Earlier, derived, enveloped, reader_warnings
from gridcommit.schema.job import Parents

if TYPE_CHECKING:
    from gridcommit.app.tables.form import Upload


@dataclass(frozen=True)
class Pending:
    """What the first reading gives."""

    parents: Parents
    digest: str
    """Of the request alone, so that a repeat is known even after its parents are deleted."""


@dataclass(frozen=True)
class Dependent:
    job: Json
    """As it was sent, with the parents and tags of a form's fields."""
    options: dict[str, Any]
    """Those that win over the job's own."""
    files: dict[str, list["Upload"]] = field(default_factory=dict)
    """A form's files, unless `job` is their content."""
    fields: dict[str, str] = field(default_factory=dict)

    def pending(self) -> Pending:
        try:
            parents = Parents.model_validate({key: self.job.get(key) for key in Parents.model_fields})
        except ValidationError as error:
            raise InputError(faults_of(error, self.job)) from None
        files = {name: [hashlib.sha256(each.content).hexdigest() for each in same] for name, same in self.files.items()}
        sent = json.dumps([self.job, self.options, files, self.fields], sort_keys=True)
        return Pending(parents, hashlib.sha256(sent.encode()).hexdigest())

    def resolved(self, earlier: Earlier, limits: Limits) -> Submission:
        job, warnings = enveloped(self.job), []
        if read := self._whole(job, earlier, limits):
            tags = {"tags": job["tags"]} if "tags" in job else {}
            job, warnings, earlier = (
                read.job.as_given() | tags,
                reader_warnings(read),
                replace(earlier, base_problem=None),
            )
        if self.fields and not self.files:
            job = _with_fields(job, self.fields, warnings)
        if isinstance(own := {} if job.get("options") is None else job["options"], dict):
            job = job | {"options": own | self.options}
        whole = derived(job, earlier, limits)
        return Submission(whole.job, warnings + whole.warnings)

    def _whole(self, job: Json, earlier: Earlier, limits: Limits) -> Submission | None:
        """What was sent as tables, or in another tool's format, as a whole problem."""
        if not self.files:
            return validate_job(job, limits) if is_foreign_json(job["problem"]) else None
        from gridcommit.app.tables.form import read_form

        return read_form(self.files, self.fields, limits, earlier.base())


def of_form(
    keys: Json, options: dict[str, Any], files: dict[str, list["Upload"]], fields: dict[str, str], limits: Limits
) -> Dependent:
    """`keys` are the job's own, from the form's fields. Beside `based_on`, JSON holds changes, as it does in a body."""
    if list(files) != ["file"] or len(files["file"]) > 1:
        return Dependent(keys, options, files, fields)
    file = replace(files["file"][0], content=plain(files["file"][0].content, limits.max_request_bytes))
    if not file.is_json:
        return Dependent(keys, options, {"file": [file]}, fields)
    job = parse_json(file.content, limits)
    if not isinstance(job, dict):
        raise InputError([Fault("The JSON in a form's file must be an object.", pointer_to(["file"]))])
    return Dependent(job | keys, options, {}, fields)


def _with_fields(job: Json, fields: dict[str, str], warnings: list[str]) -> Json:
    from gridcommit.app.tables.cells.warnings import Warnings
    from gridcommit.app.tables.problem.settings import overlay, read_fields

    given, replaced = read_fields(fields), Warnings()
    if given.fuel_prices or given.mapping.unused():
        raise InputError([Fault("The fields column and fuel_price need a table to apply to.")])
    settings = given.settings
    labels = {key: settings.pop(key) for key in ("name", "tags") if key in settings}
    problem = job["problem"] or {}
    problem = overlay(problem, settings, replaced) if isinstance(problem, dict) else problem
    warnings += replaced.ranked()
    return job | labels | {"problem": problem}
