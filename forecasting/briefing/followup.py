"""The last forecast set against the new data, and the values that the new data revised."""

from dataclasses import dataclass
from typing import Self

import pandas as pd

from forecasting.briefing.default_names import model_name
from forecasting.core.messages import Text
from forecasting.data.series import future_index
from forecasting.evaluation.fits import attempt
from forecasting.models.naive import SeasonalNaive
from forecasting.project.forecast_log import reviewed
from forecasting.project.issued import FailedForecast
from forecasting.project.project import Project
from forecasting.project.update import revisions


@dataclass(frozen=True, eq=False)
class FollowUp:
    """The forecast that was made before the latest update, beside the data as it is now."""

    last_seen: pd.Period  # where the data ended then
    model: Text  # the title of the model that was used; empty if it failed
    failure: str  # in English, as the project file holds it
    forecast: pd.DataFrame  # all of it; empty if it failed
    outcomes: pd.DataFrame  # the forecast's columns, actual and naive, for periods now known
    revised: pd.DataFrame  # before and after

    @classmethod
    def of(cls, project: Project) -> Self | None:
        """Return the follow-up, or None unless data was added to the open series."""
        entry = reviewed(project)
        if entry is None or entry.seen is None:
            return None
        before = entry.seen.table.iloc[:, 0]
        revised = revisions(before, project.data.series(project.series))
        if isinstance(entry, FailedForecast):
            return cls(before.index[-1], "", entry.failure, pd.DataFrame(), pd.DataFrame(), revised)
        table = entry.table.table
        naive = attempt(SeasonalNaive(), before, len(table), None)
        repeated = pd.Series(naive.values, future_index(before.index, len(table)), dtype=float)
        outcomes = table.assign(actual=project.observed, naive=repeated).dropna(subset="actual")
        return cls(before.index[-1], model_name(project, entry.model), "", table, outcomes, revised)

    @property
    def inside(self) -> pd.Series:
        """Whether each new actual fell in the likely range."""
        table = self.outcomes
        return table["actual"].between(table["lower_80"], table["upper_80"])
