"""The one type that a solve gives, in this process or on a service."""

from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any
from uuid import UUID

import pandas as pd

from gridcommit.app.intake.submission import Submission
from gridcommit.app.library.problem import Problem
from gridcommit.app.library.results import figures, frames, notebook
from gridcommit.app.library.results.comparison import Comparison, plants_frame
from gridcommit.app.library.results.outcome import SUFFIXES, Outcome, check_suffix, describe, render
from gridcommit.app.studies.comparing import difference, plant_use
from gridcommit.schema.cautions import problem_warnings
from gridcommit.schema.job import JobRequest

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


class Result:
    """A schedule, with the problem that it solves. Its frames have a row for each period, indexed by time."""

    def __init__(self, outcome: Outcome) -> None:
        schedule = outcome.schedule
        self._outcome = outcome
        self.name: str | None = outcome.name
        self.job_id: UUID | None = outcome.job_id
        self.total_cost: float = schedule.total_cost
        self.costs: dict[str, float] = dict(schedule.costs)
        self.lower_bound: float | None = schedule.lower_bound
        self.gap: float | None = schedule.gap
        self.stop_reason: str = schedule.stop_reason
        self.unserved_mwh: float = outcome.misses.unserved_mwh
        self.overload_mwh: float = outcome.misses.overload_mwh
        self.warnings: list[str] = list(outcome.warnings)

    @property
    def problem(self) -> Problem:
        job = JobRequest.model_construct(name=self.name, problem=self._outcome.problem)
        return Problem._of(Submission(job, problem_warnings(job.problem)))

    @property
    def output(self) -> pd.DataFrame:
        """MW of each unit, renewable and store. A store's is negative while it charges."""
        return frames.output(self._outcome)

    @property
    def prices(self) -> pd.DataFrame:
        """Per MWh at each bus; without buses, in the one column `system`."""
        if self._outcome.schedule.buses:
            return self.frame("buses", "price")
        return frames.by_time(self._outcome.problem, {"system": self._outcome.schedule.periods.energy_price})

    @property
    def periods(self) -> pd.DataFrame:
        """The whole system's demand, reserve, shortfalls and prices."""
        return frames.by_time(self._outcome.problem, dict(self._outcome.schedule.periods))

    @property
    def plants(self) -> pd.DataFrame:
        """A row for each plant, with its `energy_mwh`, `starts` and `hours_on`."""
        return plants_frame(plant_use(self._outcome.problem, self._outcome.schedule).values())

    def frame(self, kind: str, key: str) -> pd.DataFrame:
        """Any series of the schedule, with a column for each name, as in `frame("storage", "level_mwh")`."""
        return frames.frame(self._outcome, kind, key)

    def compare(self, other: "Result") -> Comparison:
        """`other` less this."""
        this, that = ((each._outcome.problem, each._outcome.schedule) for each in (self, other))
        return Comparison(difference(this, that))

    def plot(self) -> "Figure":
        """Dispatch, prices and stores' levels, as a Plotly figure."""
        from gridcommit.app.library.results.plot import figure

        return figure(self._outcome)

    def to_dict(self) -> dict[str, Any]:
        """The schedule as the service's JSON has it."""
        return self._outcome.schedule.model_dump(mode="json")

    def save(self, path: str | PathLike[str]) -> None:
        """Write it as `.json`, `.csv`, `.xlsx`, or a report in `.html`."""
        Path(path).write_bytes(render(self._outcome, check_suffix(Path(path), SUFFIXES)))

    def __repr__(self) -> str:
        shown = {"Total cost": f"{self.total_cost:,.2f}"} | figures.alarms(self._outcome)
        told = "; ".join(f"{label.lower()} {text}" for label, text in shown.items())
        return f"<Result {describe(self.name, self._outcome.problem)}; {told}>"

    def _repr_html_(self) -> str:
        return notebook.result_html(self._outcome, self.plants)
