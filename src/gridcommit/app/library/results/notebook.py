"""How a result looks as the last value of a notebook's cell."""

from collections.abc import Mapping
from html import escape

import pandas as pd

from gridcommit.app.library.results import figures
from gridcommit.app.library.results.outcome import Outcome, describe

MOST_PLANTS, MOST_WARNINGS = 15, 10


def result_html(outcome: Outcome, plants: pd.DataFrame) -> str:
    schedule = outcome.schedule
    shown = {"Total cost": f"{schedule.total_cost:,.2f}"}
    shown |= {f"Cost of {kind}": f"{cost:,.2f}" for kind, cost in schedule.costs if round(cost, 2)}
    shown |= {} if schedule.gap is None else {"Gap": f"{schedule.gap:.3%}"}
    shown |= {"Stopped by": schedule.stop_reason} | figures.prices(schedule)
    alarms = (escape(f"{label}: {text}") for label, text in figures.alarms(outcome).items())
    return (
        f"<p><b>{escape(describe(outcome.name, outcome.problem))}</b></p>"
        + "".join(f'<p style="color: #d33"><b>{alarm}</b></p>' for alarm in alarms)
        + figures_html(shown)
        + _list_html("Binding lines", figures.binding_lines(schedule))
        + plants_html(plants.sort_values("energy_mwh", ascending=False))
        + _list_html("Warnings", outcome.warnings[:MOST_WARNINGS])
    )


def _list_html(title: str, items: list[str]) -> str:
    return f"<p><b>{title}</b></p><ul>{''.join(f'<li>{escape(item)}</li>' for item in items)}</ul>" if items else ""


def figures_html(shown: Mapping[str, str]) -> str:
    rows = "".join(f"<tr><th>{escape(label)}</th><td>{escape(text)}</td></tr>" for label, text in shown.items())
    return f"<table>{rows}</table>"


def plants_html(plants: pd.DataFrame) -> str:
    return str(plants.rename_axis(None).to_html(max_rows=MOST_PLANTS, float_format="{:,.1f}".format))
