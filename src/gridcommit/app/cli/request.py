"""What a command line asks to have solved or checked."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import click

from gridcommit.app.cli.exits import Exit, Stop, printable
from gridcommit.app.cli.flags import OPTIONS, SETTINGS, TABLE_HELP, given, table_paths
from gridcommit.app.intake.errors import InputError
from gridcommit.app.intake.jsontext import parse_json
from gridcommit.app.intake.limits import LOCAL_LIMITS
from gridcommit.app.intake.packing import plain
from gridcommit.app.intake.submission import Submission, options_from_text, with_options
from gridcommit.app.readers.paths import content_of
from gridcommit.app.tables.form import Upload, read_form, with_units
from gridcommit.schema.consistency import PLANT_KEYS


@dataclass(frozen=True)
class Request:
    """The parts of a multipart `POST /jobs`."""

    files: dict[str, list[Upload]]
    fields: dict[str, str]
    options: dict[str, str]

    @classmethod
    def of(cls, file: Path | None, flags: dict[str, Any]) -> Self:
        paths = ({"file": [file]} if file else {}) | table_paths(flags)
        files = {field: [Upload(path.name, read_file(path)) for path in same] for field, same in paths.items()}
        fields = given(flags, SETTINGS) | {key: "\n".join(flags[key]) for key in TABLE_HELP if flags[key]}
        if "all" in flags["contingencies"]:
            fields["contingencies"] = "all"
        return cls(with_units(files), fields, given(flags, OPTIONS))

    def read(self) -> Submission:
        options = options_from_text({key: text for key, text in self.options.items() if key != "warm_start"})
        try:
            return with_options(read_form(self.files, self.fields, LOCAL_LIMITS), options, LOCAL_LIMITS)
        except InputError as error:
            hint = ["Name it with --demand FILE."] if error.errors[0].detail.startswith("There is no demand") else []
            raise Stop(Exit.BAD_INPUT, *(fault.detail for fault in error.errors), *hint) from None


def read_file(path: Path) -> bytes:
    try:
        return sys.stdin.buffer.read() if str(path) == "-" else content_of(path)
    except OSError as error:
        raise Stop(Exit.BAD_INPUT, f"Cannot read {path}: {error.strerror}.") from None


def read_schedule(path: Path) -> dict[str, Any]:
    try:
        schedule = parse_json(plain(read_file(path), LOCAL_LIMITS.max_request_bytes), LOCAL_LIMITS)
    except InputError as error:
        raise Stop(Exit.BAD_INPUT, f"{path} is not a schedule in JSON. {error}") from None
    if not isinstance(schedule, dict) or schedule.keys().isdisjoint(PLANT_KEYS):
        raise Stop(Exit.BAD_INPUT, f"{path} is not a schedule: it needs units, each with name, on and output_mw.")
    return schedule


def show_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        click.echo(f"{click.style('Warning:', fg='yellow')} {printable(warning)}", err=True)
