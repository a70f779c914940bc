"""The end of a solve, wherever it ran, and the files that can be made of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from uuid import UUID

import orjson

from gridcommit.app.library.errors import InputError
from gridcommit.schema.job import Misses
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule, Statistics

SUFFIXES, PROBLEM_SUFFIXES = (".json", ".csv", ".xlsx", ".html"), (".json", ".xlsx")
NOUNS = {"units": "unit", "renewables": "renewable", "storage": "store", "bids": "bid"}
NOUNS |= {"buses": "bus", "lines": "line", "links": "link"}


@dataclass(frozen=True)
class Outcome:
    name: str | None
    problem: Problem
    schedule: Schedule
    statistics: Statistics
    warnings: list[str]
    job_id: UUID | None = None

    @property
    def misses(self) -> Misses:
        return Misses.of(self.schedule, self.problem.period_minutes)


def describe(name: str | None, problem: Problem) -> str:
    """As in "tomorrow: 2 units, 1 store, 24 periods of 60 minutes"."""
    counts = [count(len(parts), noun) for key, noun in NOUNS.items() if (parts := getattr(problem, key))]
    periods = f"{count(problem.periods, 'period')} of {problem.period_minutes:g} minutes"
    return f"{name}: " * bool(name) + ", ".join([*counts, periods])


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{('es' if noun.endswith('s') else 's') * (number != 1)}"


def check_suffix(path: Path, suffixes: Sequence[str]) -> str:
    if path.suffix.lower() not in suffixes:
        raise InputError([f"{path}: the name must end in one of {', '.join(suffixes)}."])
    return path.suffix.lower()


def render(outcome: Outcome, suffix: str) -> bytes:
    if suffix == ".csv":
        from gridcommit.app.exports.csv import schedule_csv

        return schedule_csv(outcome.problem, outcome.schedule)
    if suffix == ".xlsx":
        from gridcommit.app.exports.xlsx import schedule_xlsx

        return schedule_xlsx(outcome.problem, outcome.schedule, outcome.name)
    if suffix == ".html":
        from gridcommit.app.web.report import html_report

        return html_report(outcome.problem, outcome.schedule, outcome.name, outcome.warnings, outcome.statistics)
    return outcome.schedule.model_dump_json().encode() + b"\n"


def render_problem(problem: Problem, suffix: str) -> bytes:
    if suffix == ".xlsx":
        from gridcommit.app.tables.template import template_workbook

        return template_workbook(problem)
    return orjson.dumps(problem.as_given(), option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE)
