"""The end of a solve, wherever it ran: a summary to read, and files to keep."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import click
import orjson

from gridcommit.app.cli.exits import Exit, Stop, printable
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Failure, Schedule, Statistics

_STOPS = {
    "gap": "the gap was reached",
    "time_limit": "the time limit was reached",
    "generations": "the last generation was reached",
    "cancelled": "interrupted; this is the best schedule so far",
    "exhausted": "nothing was left to try",
}
_CHART_UNITS, _CHART_PERIODS = 30, 72


@dataclass(frozen=True)
class Outcome:
    name: str | None
    problem: Problem
    schedule: Schedule
    statistics: Statistics
    warnings: list[str]


def failed(failure: Failure, interrupted: bool) -> Stop:
    lines = [failure.detail]
    for cause in failure.causes:
        lines += [f"  {text}" for text in (cause.detail, cause.remedy) if text not in failure.detail]
    if failure.code == "infeasible":
        return Stop(Exit.INFEASIBLE, f"The problem is infeasible. {lines[0]}", *lines[1:])
    return Stop(Exit.INTERRUPTED if interrupted else Exit.NO_SCHEDULE, *lines)


def summary(outcome: Outcome) -> Iterator[str]:
    """The line `Total cost: N` is for scripts as well, so its number is plain."""
    schedule, problem, statistics = outcome.schedule, outcome.problem, outcome.statistics
    plants = _count(len(problem.units), "unit") + f", {_count(len(problem.renewables), 'renewable')}" * bool(
        problem.renewables
    )
    periods = f"{_count(problem.periods, 'period')} of {problem.period_minutes:g} minutes"
    yield printable(f"{outcome.name}: " * bool(outcome.name) + f"{plants}, {periods}")
    yield from _chart(schedule, problem.period_minutes / 60)
    yield f"Total cost: {schedule.total_cost:.2f}"
    yield from (f"  {part:<11}{cost:>18,.2f}" for part, cost in schedule.costs if cost)
    if schedule.lower_bound is not None and schedule.gap is not None:
        yield f"Lower bound: {schedule.lower_bound:.2f} (gap {schedule.gap:.4%})"
    prices = schedule.periods.energy_price
    yield f"Energy price: {min(prices):,.2f} to {max(prices):,.2f} per MWh"
    if len(statistics.runs) > 1:
        spread = f"best {statistics.best:,.2f}, average {statistics.average:,.2f}, worst {statistics.worst:,.2f}"
        yield f"Runs: {len(statistics.runs)} ({spread})"
    yield f"Stopped after {sum(run.seconds for run in statistics.runs):.2f} s: {_STOPS[schedule.stop_reason]}"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def _chart(schedule: Schedule, hours: float) -> Iterator[str]:
    """Who runs when, if that fits a screen."""
    units = schedule.units
    if len(units) > _CHART_UNITS or len(units[0].on) > _CHART_PERIODS:
        running = [sum(period) for period in zip(*(unit.on for unit in units))]
        yield f"Units running: {min(running):,} to {max(running):,}"
        return
    names = [printable(unit.name)[:20] for unit in units]
    width = max(map(len, names))
    yield ""
    for name, unit in zip(names, units):
        status = "".join("#" if on else "." for on in unit.on)
        yield f"  {name:<{width}}  {status}  {sum(unit.output_mw) * hours:>9,.0f} MWh"
    yield ""


def check_paths(paths: Sequence[Path], suffixes: Sequence[str], inputs: Sequence[Path | None]) -> None:
    """Before the solve, so that a slip in a path does not cost its result."""
    for path in (path for path in paths if str(path) != "-"):
        if path.suffix.lower() not in suffixes:
            raise Stop(Exit.BAD_INPUT, f"--out {path}: the name must end in one of {', '.join(suffixes)}.")
        if not path.parent.is_dir() or not os.access(path if path.exists() else path.parent, os.W_OK):
            raise Stop(Exit.BAD_INPUT, f"--out {path}: the folder does not exist, or cannot be written to.")
        if path.exists() and any(given and given.exists() and path.samefile(given) for given in inputs):
            raise Stop(Exit.BAD_INPUT, f"--out {path} would overwrite an input.")


def render(outcome: Outcome, suffix: str) -> bytes:
    if suffix == ".csv":
        from gridcommit.app.exports.csv import schedule_csv

        return schedule_csv(outcome.problem, outcome.schedule)
    if suffix == ".xlsx":
        from gridcommit.app.exports.xlsx import schedule_xlsx

        return schedule_xlsx(outcome.problem, outcome.schedule, outcome.name)
    if suffix == ".html":
        from gridcommit.app.web.report import html_report

        return html_report(outcome.problem, outcome.schedule, outcome.name, outcome.warnings)
    return outcome.schedule.model_dump_json().encode() + b"\n"


def render_problem(problem: Problem, suffix: str) -> bytes:
    if suffix == ".xlsx":
        from gridcommit.app.tables.template import template_workbook

        return template_workbook(problem)
    return orjson.dumps(problem.as_given(), option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE)


def write(path: Path, content: bytes) -> None:
    if str(path) == "-":
        click.echo(content, nl=False)
        return
    try:
        path.write_bytes(content)
    except OSError as error:
        raise Stop(Exit.BAD_INPUT, f"Cannot write {path}: {error.strerror}.") from None
