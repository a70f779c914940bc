"""A request's body as a job that is ready to store. It may run in a side process, so it takes and gives plain data."""

import asyncio
import hashlib
import re
from collections.abc import AsyncGenerator
from dataclasses import replace
from typing import Any
from uuid import uuid4

import orjson
from pydantic import ValidationError
from starlette.datastructures import FormData, Headers
from starlette.formparsers import MultiPartException, MultiPartParser

from gridcommit.app.api.dependent import Dependent, Pending, of_form
from gridcommit.app.intake.errors import Fault, InputError, Unresolved, pointer_to, shorten
from gridcommit.app.intake.jsontext import parse_json
from gridcommit.app.intake.limits import Limits
from gridcommit.app.intake.submission import Submission, options_from_text, read_document, with_options
from gridcommit.app.studies.deriving import Earlier
from gridcommit.app.tables.names import REPEATED_FIELDS, TABLES
from gridcommit.schema.job import Labels, NewJob, Parents
from gridcommit.schema.options import Options

# Each may also be sent as text, but for contingencies, whose text is the problem's key.
FILE_FIELDS = {"file", *TABLES} - {"contingencies"}


def is_form(content_type: str) -> bool:
    """Anything else is told from its content: `curl -d @file` calls its JSON a URL-encoded form."""
    return content_type.lower().startswith("multipart/form-data")


def parse_request(
    body: bytes, content_type: str, query: dict[str, str], limits: Limits, earlier: Earlier | None = None
) -> NewJob | Pending:
    """A request that names earlier jobs is pending until they are given."""
    read = _read(body, content_type, options_from_text(query), limits)
    if isinstance(read, Submission):
        return _new_job(read)
    pending = read.pending()
    if earlier is None:
        return pending
    return replace(_new_job(read.resolved(earlier, limits)), digest=pending.digest, **dict(pending.parents))


def parse_beside(
    body: bytes, content_type: str, query: dict[str, str], limits: Limits, *earlier: str | None
) -> NewJob | Pending:
    return parse_request(body, content_type, query, limits, Earlier(*earlier))


def _read(body: bytes, content_type: str, options: dict[str, Any], limits: Limits) -> Submission | Dependent:
    if is_form(content_type):
        return _read_multipart(body, content_type, options, limits)
    try:
        return read_document(body, limits, options)
    except Unresolved as unresolved:
        return Dependent(unresolved.job, options)


def _read_multipart(body: bytes, content_type: str, options: dict[str, Any], limits: Limits) -> Submission | Dependent:
    from gridcommit.app.tables.form import Upload, read_form  # Only a side process needs the table readers.

    files: dict[str, list[Upload]] = {}
    fields: dict[str, str] = {}
    for name, value in asyncio.run(_split(body, content_type)).multi_items():
        if name in fields and name not in (*REPEATED_FIELDS, *TABLES):
            raise InputError([Fault(f"The form has the field '{shorten(name)}' twice.", pointer_to([name]))])
        if isinstance(value, str):
            filename, content = name, value.encode() if name in FILE_FIELDS else None
        else:
            with value.file:
                filename, content = value.filename or "", value.file.read()
        if content is None:
            fields[name] = f"{fields[name]}\n{value}" if name in fields else str(value)
        elif content or (filename and filename != name):  # A browser sends an empty part for a file not chosen.
            files.setdefault(name, []).append(Upload(filename or name, content))
    # A browser sends a field that was left empty, too.
    in_form = options_from_text({name: text for name in Options.model_fields if (text := fields.pop(name, ""))})
    tags = _tags_of(fields.pop("tags", ""), limits)
    if parents := {name: text for name in Parents.model_fields if (text := fields.pop(name, "").strip())}:
        return of_form(parents | tags, in_form | options, files, fields, limits)
    try:
        read = with_options(read_form(files, fields, limits), in_form | options, limits)
    except Unresolved as unresolved:
        return Dependent(unresolved.job | tags, in_form | options, fields=fields)
    return replace(read, job=read.job.model_copy(update=tags))


def _tags_of(text: str, limits: Limits) -> dict[str, Any]:
    """The form's field `tags`, as keys of a job."""
    try:
        return Labels(tags=parse_json(text.encode(), limits)).as_given() if text.strip() else {}
    except (InputError, ValidationError):
        detail = 'The field tags must be a JSON object of up to 100 strings, such as {"case": "base"}.'
        raise InputError([Fault(detail, "/tags")]) from None


async def _split(body: bytes, content_type: str) -> FormData:
    async def stream() -> AsyncGenerator[bytes, None]:
        yield body

    # Python has codecs that are no character sets, so the client does not get to name one.
    headers = Headers({"content-type": re.sub(r"(?i);\s*charset\s*=[^;]*", "", content_type)})
    try:
        parser = MultiPartParser(headers, stream(), max_files=100, max_fields=1_100, max_part_size=len(body))
        parser.spool_max_size = 0  # All in memory, since there may be no folder to write to.
        form = await parser.parse()
    except (MultiPartException, ValueError) as error:
        raise InputError([Fault(f"The multipart form cannot be read: {shorten(str(error), 100)}")]) from None
    # The parser takes a form that breaks off for a whole one, less its last file.
    if not body.rstrip().endswith(b"--"):
        raise InputError([Fault("The multipart form is cut short: it lacks its closing boundary.")])
    return form


def _new_job(submission: Submission) -> NewJob:
    job, given = submission.job, submission.job.as_given()
    given["options"] = job.options.as_given()
    return NewJob(
        id=uuid4(),
        name=job.name,
        tags=job.tags or {},
        options=job.options.model_dump(mode="json"),
        warnings=submission.warnings,
        problem=orjson.dumps(given["problem"]).decode(),
        unit_names=[unit.name for unit in job.problem.units],
        periods=job.problem.periods,
        digest=hashlib.sha256(orjson.dumps(given, option=orjson.OPT_SORT_KEYS)).hexdigest(),
    )
