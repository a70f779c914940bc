"""Two results side by side."""

from collections.abc import Iterable

import pandas as pd

from gridcommit.app.library.results import figures
from gridcommit.app.library.results.notebook import figures_html, plants_html
from gridcommit.app.studies.comparing import Difference, PlantUse


class Comparison:
    """One result less another. It prints only what changed."""

    def __init__(self, difference: Difference) -> None:
        self._difference = difference
        self.total_cost: float = difference.total_cost
        self.costs: dict[str, float] = dict(difference.costs)
        self.unserved_mwh: float = difference.unserved_mwh
        self.overload_mwh: float = difference.overload_mwh

    @property
    def plants(self) -> pd.DataFrame:
        """A row for each plant of either result, with its `energy_mwh`, `starts` and `hours_on`."""
        return plants_frame(self._difference.plants)

    def __repr__(self) -> str:
        return "\n".join(figures.comparison_lines(self._difference))

    def _repr_html_(self) -> str:
        moved = plants_frame(figures.moved_plants(self._difference))
        return figures_html(figures.changes(self._difference)) + plants_html(moved)


def plants_frame(uses: Iterable[PlantUse]) -> pd.DataFrame:
    return pd.DataFrame([dict(use) for use in uses], columns=list(PlantUse.model_fields)).set_index("name")
