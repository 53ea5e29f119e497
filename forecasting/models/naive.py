"""Seasonal naive: the yardstick for every other model."""

import numpy as np

from forecasting.models.base import Fit, Spec
from forecasting.preparation.history import History


class SeasonalNaive(Spec):
    """Repeat the last season. With less than one season of data, repeat the last value."""

    kind = "snaive"
    title = "Seasonal naive"

    def _fit(self, history: History) -> Fit:
        values = history.values
        lag = history.season if len(values) >= history.season else 1
        fitted = np.concatenate([np.full(lag, np.nan), values[:-lag]])
        notes = ("There is less than one season of data, so the last value is repeated.",)
        return Fit(
            lambda horizon: np.resize(values[-lag:], horizon),
            fitted,
            notes=notes if lag < history.season else (),
        )
