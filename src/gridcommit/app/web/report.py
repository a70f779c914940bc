"""A schedule as one HTML file that opens with no server and no network."""

import json
from base64 import b64encode
from html import escape
from pathlib import Path
from string import Template

from gridcommit.app.web.assets import PLOTLY, STATIC
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule, Statistics


def html_report(
    problem: Problem, schedule: Schedule, name: str | None, warnings: list[str], statistics: Statistics | None = None
) -> bytes:
    title = name or "Schedule"
    content = {"problem": problem.as_given(), "schedule": schedule.model_dump(mode="json"), "warnings": warnings}
    template = Template(_read(Path(__file__).with_name("report.html")))
    return template.substitute(
        title=escape(title),
        total_cost=f"{schedule.total_cost:,.2f}",
        style=_read(STATIC / "view" / "style.css"),
        plotly=_read(PLOTLY),
        modules=_script_json({"imports": _view_modules()}),
        content=_script_json(content),
    ).encode()


def _view_modules() -> dict[str, str]:
    """The page's own modules as data: URLs. These cannot import by relative path, so they import by name."""
    sources = {path.name: _read(path).replace('from "./', 'from "') for path in sorted(STATIC.glob("view/*.js"))}
    return {name: f"data:text/javascript;base64,{b64encode(text.encode()).decode()}" for name, text in sources.items()}


def _script_json(value: object) -> str:
    """JSON in which no name can close the script element around it."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")
