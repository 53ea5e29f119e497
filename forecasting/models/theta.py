"""The Theta method, from statsmodels."""

import numpy as np
from pydantic import Field

from forecasting.core.parallel import quiet
from forecasting.models.base import Fit, Spec
from forecasting.models.seasonality import seasonal_strength
from forecasting.preparation.history import History


class Theta(Spec):
    """Simple exponential smoothing plus part of the long-run slope (Hyndman and Billah, 2003)."""

    kind = "theta"
    title = "Theta"

    theta: float = Field(
        2.0, ge=1, le=1000, title="Theta", description="1 uses none of the slope, 2 half of it."
    )
    deseasonalise: bool | None = Field(
        None, title="Remove the seasons first", description="They are put back in the forecast."
    )

    def seconds(self, length: int, season: int) -> float:
        return 0.02 + 1e-4 * length

    def _fit(self, history: History) -> Fit:
        from statsmodels.tsa.forecasting.theta import ThetaModel
        from statsmodels.tsa.seasonal import seasonal_decompose

        history.require(4, self.title)
        values, season = history.values, history.usable_season
        if history.is_constant:
            return Fit(lambda horizon: np.full(horizon, values[-1]), values)
        wanted = self.deseasonalise
        seasonal = season > 1 and (
            seasonal_strength(values, season) > 0.15 if wanted is None else wanted
        )
        # The seasons are removed here because statsmodels gives no in-sample values to add them to.
        ratio = values.min() > 0 and history.is_original
        remove, restore = (np.divide, np.multiply) if ratio else (np.subtract, np.add)
        pattern = np.full(1, float(ratio))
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
            fitted[step] = level = level + alpha * (adjusted[step - 1] - level) + drift

        def predict(horizon: int) -> np.ndarray:
            path = np.asarray(result.forecast(horizon, theta=self.theta)) * scale
            return restore(path, np.resize(pattern, length + horizon)[length:])

        chosen = {"deseasonalise": seasonal, "smoothing": round(alpha, 3)}
        return Fit(predict, restore(fitted, np.resize(pattern, length)), chosen)
