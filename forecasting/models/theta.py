"""The Theta method, from statsmodels."""

from dataclasses import dataclass

import numpy as np
from pydantic import Field

from forecasting.core.messages import N_, msg
from forecasting.core.parallel import quiet
from forecasting.data.series import Array
from forecasting.models.base import Fit, Spec
from forecasting.models.ets.engines import by_kernels
from forecasting.models.seasonality import (
    classical_seasons,
    has_seasonal_correlation,
    seasonal_strength,
)
from forecasting.preparation.history import History
from forecasting.ssa.trend import slope_of

_STRONG_SEASON = 0.6  # a smooth wave fails the usual test, being so alike at every lag
_LEAST_RATIO = 0.01  # dividing by less would magnify noise


@dataclass(frozen=True)
class ThetaEstimate:
    """The estimates that a Theta fit keeps as its `detail`."""

    alpha: float
    slope: float
    level: float  # at the last period
    pattern: Array  # the seasons, starting with that of the first period
    are_ratios: bool


class Theta(Spec):
    """The Theta method: simple exponential smoothing plus part of the long-run slope.

    With b the slope of a straight line through the n seasonally adjusted values y::

        l[t] = α y[t] + (1 - α) l[t-1]
        forecast[n+h] = l[n] + (1 - 1/θ) b (h - 1 + 1/α - (1 - α)^n / α)

    α is estimated. The seasons come from a classical decomposition: ratios for amounts in their own
    units, unless some season is always zero, and differences otherwise.

    By default θ is 2, as in the original method, and the seasons are removed if the
    autocorrelation at the season's lag is significant at 10%, or the seasonal strength is over 0.6.

    Settings:
        theta: θ. At 1 none of the slope is used, and at 2 half of it.
        deseasonalise: Whether the seasons are removed first, and put back in the forecast.
        compiled: Whether to estimate with our own kernels in place of statsmodels.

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

    compiled: bool = False  # by our own kernels, as in `auto`

    def seconds(self, length: int, season: int) -> float:
        return 0.02 + 1e-4 * length

    def _fit(self, history: History) -> Fit:
        history.require(4, msg(self.title))
        values, season = history.values, history.usable_season
        if history.is_constant:
            return Fit(lambda horizon: np.full(horizon, values[-1]), values)
        wanted = self.deseasonalise
        if wanted is None:
            strong = seasonal_strength(values, season) > _STRONG_SEASON
            wanted = strong or has_seasonal_correlation(values, season)
        season = season if wanted else 1
        # The seasons are removed here because statsmodels gives no in-sample values to add them to.
        ratios = history.has_ratios and values.min() >= 0
        ratios = ratios and classical_seasons(values, season, True).min() > _LEAST_RATIO
        remove, restore = (np.divide, np.multiply) if ratios else (np.subtract, np.add)
        pattern = classical_seasons(values, season, ratios)
        length, scale = len(values), np.abs(values).mean()
        adjusted = remove(values, np.resize(pattern, length)) / scale
        # statsmodels takes a constant series for the intercept, and so drops its own.
        is_flat = np.ptp(adjusted) <= 1e-9
        alpha, slope, last = (_by_kernels if self.compiled or is_flat else _by_statsmodels)(
            adjusted
        )
        drift = (1 - 1 / self.theta) * slope
        fitted = np.full(length, np.nan)
        level = adjusted[0]
        for step in range(1, length):
            level = level + alpha * (adjusted[step - 1] - level) + drift
            fitted[step] = level

        def predict(horizon: int) -> Array:
            behind = (1 - (1 - alpha) ** length) / alpha if alpha else 0.0
            path = (last + drift * (np.arange(horizon) + behind)) * scale
            return restore(path, np.resize(pattern, length + horizon)[length:])

        chosen = {"deseasonalise": season > 1, "smoothing": round(alpha, 3)}
        detail = ThetaEstimate(alpha, slope * scale, last * scale, pattern, bool(ratios))
        fitted = restore(fitted * scale, np.resize(pattern, length))
        return Fit(predict, fitted, chosen, detail=detail)


def _by_statsmodels(values: Array) -> tuple[float, float, float]:
    """Return α, the slope b and the last level."""
    from statsmodels.tsa.forecasting.theta import ThetaModel

    with quiet():
        result = ThetaModel(values, deseasonalize=False).fit()
    alpha, slope = result.params[["alpha", "b0"]]
    return float(alpha), float(slope), float(result.forecast(1, theta=1).iloc[0])


def _by_kernels(values: Array) -> tuple[float, float, float]:
    result = by_kernels(values, 1, "additive", "none", "none", np.array([values[0], 0.0, 0.0]))
    return result.alpha, slope_of(values), float(result.forecast(1)[0])
