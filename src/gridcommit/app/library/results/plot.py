"""A schedule as one figure: the dispatch stack, prices, and the stores' levels."""

from html import escape
from typing import Any

import pandas as pd
from plotly.colors import qualitative
from plotly.graph_objects import Figure
from plotly.subplots import make_subplots

from gridcommit.app.library.results import frames
from gridcommit.app.library.results.outcome import Outcome

# As many as have colours that can be told apart. With more plants than this, they are summed by fuel.
COLOURS = qualitative.Safe[:10]
INK, ALARM = "#222", "#d33"


def figure(outcome: Outcome) -> Figure:
    periods = frames.by_time(outcome.problem, dict(outcome.schedule.periods))
    output = _grouped(frames.output(outcome), outcome)
    levels = _grouped(frames.frame(outcome, "storage", "level_mwh"), outcome)
    titles = ["Output (MW)", "Price (per MWh)", *["Stored (MWh)"] * bool(len(levels.columns))]
    chart = make_subplots(len(titles), shared_xaxes=True, vertical_spacing=0.04, row_heights=[3, 1, 1][: len(titles)])
    edges = _edges(outcome)

    def steps(row: int, name: str, values: pd.Series, colour: str, **style: Any) -> None:
        line = {"shape": "hv", "color": colour, "width": 0 if "stackgroup" in style else 1.5}
        y = [*values, values.iloc[-1]]
        chart.add_scatter(row=row, col=1, x=edges, y=y, name=escape(name), mode="lines", line=line, **style)

    for name, colour in zip(output, COLOURS):
        look = {"fillcolor": colour, "legendgroup": colour}
        steps(1, name, output[name].clip(lower=0), colour, stackgroup="made", **look)
        if (output[name] < 0).any():
            steps(1, name, output[name].clip(upper=0), colour, stackgroup="taken", showlegend=False, **look)
    if periods.shortfall_mw.any():
        steps(1, "Unserved", periods.shortfall_mw, ALARM, stackgroup="made", fillcolor=ALARM)
    steps(1, "Demand", periods.demand_mw, INK)
    if outcome.schedule.bids:
        served = frames.frame(outcome, "bids", "served_mw").sum(axis="columns")
        steps(1, "Demand and bids", periods.demand_mw + served, "#888")
    if outcome.schedule.buses:
        prices = frames.frame(outcome, "buses", "price")
        steps(2, "Lowest bus price", prices.min(axis="columns"), "#bbb", showlegend=False)
        steps(2, "Highest bus price", prices.max(axis="columns"), "#bbb", showlegend=False, fill="tonexty")
    steps(2, "Energy price", periods.energy_price, INK, showlegend=False)
    for name, colour in zip(levels, COLOURS):
        shade = dict(zip(output, COLOURS)).get(name, colour)
        chart.add_scatter(row=3, col=1, x=edges[1:], y=levels[name], name=f"{escape(name)}, level", line_color=shade)
    for row, title in enumerate(titles, 1):
        chart.update_yaxes(title_text=title, row=row)
    chart.update_xaxes(title_text="Hours" if outcome.problem.start_time is None else None, row=len(titles))
    return chart.update_layout(title=escape(outcome.name or ""), template="plotly_white", hovermode="x", height=680)


def _edges(outcome: Outcome) -> pd.Index:
    """When each period starts, and the last one ends."""
    starts = frames.times(outcome.problem)
    edges = starts.append(starts[-1:] + pd.Timedelta(minutes=outcome.problem.period_minutes))
    return edges / pd.Timedelta(hours=1) if outcome.problem.start_time is None else edges


def _grouped(columns: pd.DataFrame, outcome: Outcome) -> pd.DataFrame:
    if len(columns.columns) > len(COLOURS):
        fuels = {plant.name: plant.fuel or plant.name for plant in outcome.problem.plants()}
        columns = columns.T.groupby(fuels, sort=False).sum().T
    if len(columns.columns) <= len(COLOURS):
        return columns
    largest = columns.abs().sum().nlargest(len(COLOURS) - 1).index
    return columns[largest].assign(**{"All others": columns.drop(columns=largest).sum(axis="columns")})
