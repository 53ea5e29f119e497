"""The seasonal naive forecast, which is the baseline for every other model."""

import numpy as np

from forecasting.core.messages import N_, msg
from forecasting.models.base import Fit, Spec
from forecasting.preparation.history import History


class SeasonalNaive(Spec):
    """The seasonal naive forecast: the last season, repeated.

    With less than one season of data, the last value is repeated.

    With n values and a season of m::

        forecast[n+h] = y[n + h - m ceil(h / m)]

    It has no settings of its own.

    Source: Hyndman and Athanasopoulos, "Forecasting: Principles and Practice", third edition,
    section 5.2.

    >>> import pandas as pd
    >>> y = pd.Series([5, 8, 7, 4, 6, 9, 8, 5], pd.period_range("2023Q1", periods=8, freq="Q"))
    >>> SeasonalNaive().fit(y).forecast(6).tolist()
    [6.0, 9.0, 8.0, 5.0, 6.0, 9.0]
    """

    kind = "snaive"
    title = N_("Seasonal naive")

    def _fit(self, history: History) -> Fit:
        values = history.values
        lag = history.season if len(values) >= history.season else 1
        fitted = np.concatenate([np.full(lag, np.nan), values[:-lag]])
        note = msg("There is less than one season of data, so the last value is repeated.")
        return Fit(
            lambda horizon: np.resize(values[-lag:], horizon),
            fitted,
            notes=(note,) if lag < history.season else (),
        )
