"""A schedule as one HTML file that opens with no server and no network."""

import re
from base64 import b64encode
from html import escape
from pathlib import Path
from string import Template
from typing import Any

import numpy as np
import orjson

from gridcommit.app.web.assets import PLOTLY, STATIC
from gridcommit.app.web.positions import bus_layout
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule, Statistics


def html_report(
    problem: Problem, schedule: Schedule, name: str | None, warnings: list[str], statistics: Statistics | None = None
) -> bytes:
    title = name or "Schedule"
    content = {
        "problem": problem.as_given(),
        "schedule": _shortened(schedule.model_dump(exclude={"multipliers"})),
        "warnings": warnings,
        "statistics": statistics and statistics.model_dump(),
        "layout": bus_layout(problem).model_dump(),
    }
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
    """The page's own modules as data: URLs. These cannot import by relative path, so they import by file name."""
    paths = sorted(STATIC.glob("view/**/*.js"))
    sources = {path.name: re.sub(r'from "\.[\w./]*/', 'from "', _read(path)) for path in paths}
    return {name: f"data:text/javascript;base64,{b64encode(text.encode()).decode()}" for name, text in sources.items()}


def _shortened(value: Any) -> Any:
    """Series without the digits that no chart shows, which would double the size of a year."""
    if isinstance(value, dict):
        return {key: _shortened(item) for key, item in value.items()}
    if isinstance(value, list) and value and isinstance(value[0], float):
        return np.round(value, 6)
    return list(map(_shortened, value)) if isinstance(value, list) and value and isinstance(value[0], dict) else value


def _script_json(value: object) -> str:
    """JSON in which no name can close the script element around it."""
    return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY).decode().replace("<", "\\u003c")


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8")
