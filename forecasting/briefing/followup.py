"""How the last forecast fared once the longer file came in, and what that file revised."""

from dataclasses import dataclass
from typing import Self

import pandas as pd

from forecasting.briefing.default_names import model_name
from forecasting.core.messages import Text
from forecasting.data.series import future_index
from forecasting.evaluation.fits import attempt
from forecasting.models.naive import SeasonalNaive
from forecasting.project.next_month import current_review, revisions
from forecasting.project.project import Project


@dataclass(frozen=True, eq=False)
class FollowUp:
    """The earlier forecast, beside the data as it is now."""

    last_seen: pd.Period  # where the data ended then
    model: Text  # the title of the model that was used; empty if it failed
    failure: str  # in English, as the project file holds it
    forecast: pd.DataFrame  # all of it; empty if it failed
    outcomes: pd.DataFrame  # the forecast's columns, actual and naive, for periods now known
    revised: pd.DataFrame  # before and after

    @classmethod
    def of(cls, project: Project) -> Self | None:
        review = current_review(project)
        if review is None:
            return None
        before, table, outcomes = review.before.table.iloc[:, 0], pd.DataFrame(), pd.DataFrame()
        if review.forecast:
            table = review.forecast.table.table
            naive = attempt(SeasonalNaive(), before, len(table), None)
            repeated = pd.Series(naive.values, future_index(before.index, len(table)), dtype=float)
            outcomes = table.assign(actual=project.y, naive=repeated).dropna(subset="actual")
        model = model_name(project, review.forecast.model) if review.forecast else ""
        return cls(
            before.index[-1], model, review.failure, table, outcomes, revisions(before, project.y)
        )

    @property
    def inside(self) -> pd.Series:
        """Whether each new actual fell in the likely range."""
        table = self.outcomes
        return table["actual"].between(table["lower_80"], table["upper_80"])
