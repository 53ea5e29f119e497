"""What the official adjustments do to a forecast, and whether earlier ones beat the model."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from forecasting.briefing.rounding import SAME
from forecasting.core.messages import msg
from forecasting.evaluation.intervals.outlook import Outlook
from forecasting.project.forecast_log import earlier_forecasts
from forecasting.project.forecasts import Forecasts
from forecasting.project.judgement.ahead import AdjustmentEffect
from forecasting.project.project import Project

MODEL_ALONE, OFFICIAL = msg("Model alone"), msg("Official forecast")


@dataclass(frozen=True, eq=False)
class Judgement:
    """A series' official adjustments. The model's own forecast is `model_mean`."""

    model_mean: pd.Series
    effects: tuple[AdjustmentEffect, ...]  # of those that reach the series
    # What the model has learnt of them from published values, and is therefore not added again.
    absorbed: pd.Series
    record: pd.DataFrame  # see `record_of`

    @classmethod
    def of(cls, forecasts: Forecasts, official: Outlook) -> Self:
        """Return the judgement in the official forecast of a project's open series."""
        project = forecasts.project
        effects = tuple(forecasts.effects(project.series))
        absorbed = sum(each.added for each in effects) - official.judgement
        absorbed = absorbed.mask(absorbed.abs() <= SAME * official.mean.abs().max(), 0.0)
        record = record_of(project, official.observed)
        return cls(official.mean - official.judgement, effects, absorbed, record)

    @property
    def is_adjusted(self) -> bool:
        """Whether any adjustment bears on the forecast, be it only through a sibling's past."""
        return bool(self.effects or self.absorbed.any())

    @property
    def misses(self) -> pd.DataFrame:
        """The absolute errors on record, in the columns official and model_alone."""
        return self.record[["official", "model_alone"]].sub(self.record["actual"], axis=0).abs()


def record_of(project: Project, actuals: pd.Series) -> pd.DataFrame:
    """Return the columns actual, official and model_alone, for each adjusted period now published.

    A period counts once, by the last forecast on record that was made before it.
    """
    forecasts = sorted(earlier_forecasts(project), key=lambda each: each.last_seen)
    table = pd.DataFrame({"actual": actuals, "official": np.nan, "model_alone": np.nan})
    for forecast in forecasts:
        official = forecast.table.series("mean")
        table.update({"official": official, "model_alone": official - forecast.judgement})
    table = table.dropna()
    return table[~np.isclose(table["official"], table["model_alone"], rtol=SAME, atol=0)]
