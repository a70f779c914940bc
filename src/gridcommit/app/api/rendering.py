"""Files to download. They are made in a side process, which alone imports what writes them."""

from typing import Literal

from gridcommit.schema.job import Job
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule, Statistics

Format = Literal["json", "csv", "xlsx", "html"]
MEDIA_TYPES = {
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "html": "text/html",
}


def render(format: Format, job: Job, problem_text: str, schedule_text: str, statistics: Statistics | None) -> bytes:
    from gridcommit.app.exports.csv import schedule_csv
    from gridcommit.app.exports.xlsx import schedule_xlsx
    from gridcommit.app.web.report import html_report

    problem, schedule = Problem.model_validate_json(problem_text), Schedule.model_validate_json(schedule_text)
    if format == "csv":
        return schedule_csv(problem, schedule)
    if format == "xlsx":
        return schedule_xlsx(problem, schedule, job.name)
    return html_report(problem, schedule, job.name, job.warnings, statistics)


def render_layout(problem_text: str) -> str:
    from gridcommit.app.web.positions import bus_layout

    return bus_layout(Problem.model_validate_json(problem_text)).model_dump_json()


def render_template() -> bytes:
    from gridcommit.app.tables.template import template_workbook

    return template_workbook()
