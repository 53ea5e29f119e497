"""The settings of SARIMA."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from pydantic import Field, ValidationInfo, field_validator

from forecasting.core.errors import InputError
from forecasting.core.messages import N_, msg
from forecasting.models.base import Fit, Spec
from forecasting.models.estimates import Estimates
from forecasting.preparation.history import History
from forecasting.preparation.scale import Transform

_LIMITS = {"order": ("p, d, q", (24, 2, 24)), "seasonal_order": ("P, D, Q", (3, 2, 3))}


class Sarima(Spec):
    """Seasonal ARIMA, with any orders left as None chosen from the data.

    With B the lag operator, m the season and e Gaussian noise::

        φ(B) Φ(B^m) (w[t] - μ) = θ(B) Θ(B^m) e[t],   w[t] = (1 - B)^d (1 - B^m)^D y[t]
        φ(B) = 1 - φ1 B - ... - φp B^p               Φ likewise, of order P
        θ(B) = 1 + θ1 B + ... + θq B^q               Θ likewise, of order Q

    The MA terms have a plus sign, as in R and statsmodels; Box and Jenkins write a minus. μ is
    the `constant`. The coefficients maximise the exact likelihood of w.

    By default D is 1 if the seasonal strength is over 0.3, and d is the fewest differences that
    pass the KPSS test at 5%, with d + D at most 2. A stepwise search by AICc then chooses p and q
    (up to 5), P and Q (up to 2) and the constant. `scale.best_scale` chooses the scale.

    Settings:
        order: (p, d, q).
        seasonal_order: (P, D, Q).
        constant: Whether μ is estimated.
        compiled: Whether to filter with our own kernels in place of statsmodels.

    Sources: Box and Jenkins (1970), "Time Series Analysis: Forecasting and Control". The search
    follows Hyndman and Khandakar (2008), "Automatic time series forecasting: the forecast package
    for R", Journal of Statistical Software 27(3).

    A random walk with drift goes on by its mean step:

    >>> y = pd.Series([10, 13, 14, 17, 18, 21, 22], pd.period_range("2018", periods=7, freq="Y"))
    >>> walk = Sarima(order=(0, 1, 0), constant=True, transform="none")
    >>> walk.fit(y).forecast(3).round(2).tolist()
    [24.0, 26.0, 28.0]
    """

    kind = "sarima"
    title = N_("SARIMA")
    releases_gil = True

    order: tuple[int, int, int] | None = Field(
        None,
        title=N_("Order (p, d, q)"),
        description=N_("Past values used, differences taken and past errors used, as in 0, 1, 1."),
    )
    seasonal_order: tuple[int, int, int] | None = Field(
        None,
        title=N_("Seasonal order (P, D, Q)"),
        description=N_("The same three numbers, counted in whole seasons."),
    )
    constant: bool | None = Field(
        None,
        title=N_("Constant"),
        description=N_("A mean if nothing is differenced; steady growth after one difference."),
    )

    estimates: Estimates | None = Field(None, repr=False)
    compiled: bool = False  # filtered by our own kernels too, as in `auto`

    @field_validator("order", "seasonal_order", mode="before")
    @classmethod
    def _three_small_numbers(cls, given: Any, info: ValidationInfo) -> Any:
        names, most = _LIMITS[info.field_name or ""]
        if given is None or (
            isinstance(given, tuple | list)
            and len(given) == 3
            and all(number in range(limit + 1) for number, limit in zip(given, most, strict=True))
        ):
            return given
        raise InputError(
            "{setting}={given!r:.60} must be three whole numbers ({names}), "
            "from (0, 0, 0) to {most}.",
            setting=info.field_name,
            given=given,
            names=names,
            most=most,
        )

    def seconds(self, length: int, season: int) -> float:
        final = 0.003 + length * (2e-6 + 3e-10 * season**3)
        return final if self.order and self.seasonal_order else final + 1e-4 * length

    def _usual_scale(self, history: History) -> Transform:
        from forecasting.models.sarima.scale import best_scale

        return best_scale(history.values, history.season)

    def _fit(self, history: History) -> Fit:
        from forecasting.models.sarima.fitting import fit_sarima

        if history.season > 1 or not any(self.seasonal_order or ()):
            return fit_sarima(
                history,
                self.order,
                self.seasonal_order,
                self.constant,
                self.estimates,
                self.compiled,
            )
        fit = fit_sarima(history, self.order, None, self.constant, compiled=self.compiled)
        return replace(fit, notes=(msg("The seasonal order was left out: there is no season."),))


def warm_up() -> None:
    """Compile the likelihood, or load it from Numba's cache, and import statsmodels."""
    index = pd.period_range("2000", periods=12, freq="Y")
    Sarima(order=(1, 0, 0)).fit_part(History(np.cos(np.arange(12.0) ** 2), index, 1))
