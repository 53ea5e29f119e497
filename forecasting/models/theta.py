"""The Theta method, from statsmodels."""

import numpy as np
from pydantic import Field

from forecasting.core.messages import N_, msg
from forecasting.core.parallel import quiet
from forecasting.data.series import Array
from forecasting.models.base import Fit, Spec
from forecasting.models.seasonality import seasonal_strength
from forecasting.preparation.history import History

_CLEAR_SEASON = 0.15


class Theta(Spec):
    """Simple exponential smoothing plus part of the long-run slope.

    With b the slope of a straight line through the n seasonally adjusted values y::

        l[t] = α y[t] + (1 - α) l[t-1]
        forecast[n+h] = l[n] + (1 - 1/θ) b (h - 1 + 1/α - (1 - α)^n / α)

    α is estimated. The seasons come from a classical decomposition: ratios for positive values in
    their own units, and differences otherwise.

    By default θ is 2, as in the original method, and the seasons are removed if the seasonal
    strength is over 0.15.

    Sources: Assimakopoulos and Nikolopoulos (2000), "The theta model: a decomposition approach to
    forecasting", in the form given by Hyndman and Billah (2003), "Unmasking the Theta method".
    Both are in the International Journal of Forecasting, volumes 16 and 19.

    A line that rose by 2 a year goes on at half of that:

    >>> import pandas as pd
    >>> y = pd.Series(range(100, 140, 2), pd.period_range("2000", periods=20, freq="Y"))
    >>> Theta().fit(y).forecast(3).round(1).tolist()
    [139.0, 140.0, 141.0]
    """

    kind = "theta"
    title = N_("Theta")

    theta: float = Field(
        2.0,
        ge=1,
        le=1000,
        title=N_("Theta"),
        description=N_("1 uses none of the slope, 2 half of it."),
    )
    deseasonalise: bool | None = Field(
        None,
        title=N_("Remove the seasons first"),
        description=N_("They are put back in the forecast."),
    )

    def seconds(self, length: int, season: int) -> float:
        return 0.02 + 1e-4 * length

    def _fit(self, history: History) -> Fit:
        from statsmodels.tsa.forecasting.theta import ThetaModel
        from statsmodels.tsa.seasonal import seasonal_decompose

        history.require(4, msg(self.title))
        values, season = history.values, history.usable_season
        if history.is_constant:
            return Fit(lambda horizon: np.full(horizon, values[-1]), values)
        wanted = self.deseasonalise
        if wanted is None:
            wanted = seasonal_strength(values, season) > _CLEAR_SEASON
        seasonal = wanted and season > 1
        # The seasons are removed here because statsmodels gives no in-sample values to add them to.
        ratio = values.min() > 0 and history.is_original
        remove, restore = (np.divide, np.multiply) if ratio else (np.subtract, np.add)
        pattern = np.ones(1) if ratio else np.zeros(1)
        if seasonal:
            parts = seasonal_decompose(values, "mul" if ratio else "add", period=season)
            pattern = parts.seasonal[:season]
        length, scale = len(values), np.abs(values).mean()
        adjusted = remove(values, np.resize(pattern, length))
        with quiet():
            result = ThetaModel(adjusted / scale, deseasonalize=False).fit()
        alpha = float(result.params["alpha"])
        drift = (1 - 1 / self.theta) * float(result.params["b0"]) * scale
        fitted = np.full(length, np.nan)
        level = adjusted[0]
        for step in range(1, length):
            level = level + alpha * (adjusted[step - 1] - level) + drift
            fitted[step] = level

        def predict(horizon: int) -> Array:
            path = np.asarray(result.forecast(horizon, theta=self.theta)) * scale
            return restore(path, np.resize(pattern, length + horizon)[length:])

        chosen = {"deseasonalise": seasonal, "smoothing": round(alpha, 3)}
        return Fit(predict, restore(fitted, np.resize(pattern, length)), chosen)
