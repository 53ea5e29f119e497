"""TBATS as a model: its settings, joined to its estimation."""

import numpy as np
import pandas as pd

from forecasting.models.base import Fit
from forecasting.models.tbats.settings import TbatsSettings
from forecasting.preparation.history import History


class Tbats(TbatsSettings):
    """TBATS: exponential smoothing with trigonometric seasons, Box-Cox, ARMA errors and a trend.

    With y on the Box-Cox scale, (y^ω - 1) / ω, and a pair of states s, s* for each harmonic j of
    each period m, at the angle λ = 2πj / m::

        y[t]  = l[t-1] + φ b[t-1] + Σ s[t-1] + d[t]
        l[t]  = l[t-1] + φ b[t-1] + α d[t]
        b[t]  = φ b[t-1] + β d[t]
        s[t]  =  s[t-1] cos λ + s*[t-1] sin λ + γ1 d[t]
        s*[t] = -s[t-1] sin λ + s*[t-1] cos λ + γ2 d[t]
        d[t]  = Σ ar[i] d[t-i] + Σ ma[i] e[t-i] + e[t]

    The harmonics of one period share its γ1 and γ2. The source's slope is damped towards a
    long-run slope; here that is zero. The parameters minimise n log Σe² - 2 (ω - 1) Σ log y, and
    the starting states come from least squares. Forecasts are medians. The AR part is stationary,
    so a cycle that grows exponentially is only approximated.

    By default the periods are the calendar's. The harmonics, Box-Cox (`power` is ω, from 0 to 1),
    the trend, its damping (φ from 0.8 to 0.98) and the ARMA orders (up to 5) are chosen by AIC.

    The likelihood and the AIC are on the scale of R's `forecast::tbats`, but the two may choose
    different forms. R accepts slightly unstable models, with eigenvalues up to 1.01 on our
    Indonesian samples, and we do not. We also try the harmonic at half an even period, and often
    find ARMA errors of lower AIC.

    Settings:
        periods: The lengths of the seasonal cycles.
        harmonics: The number of harmonics of each period.
        box_cox, power: Whether to transform, and ω.
        trend, damped: Whether there is a slope, and whether it is damped.
        arma: The orders (p, q) of the errors.

    Source: De Livera, Hyndman and Snyder (2011), "Forecasting time series with complex seasonal
    patterns using exponential smoothing", Journal of the American Statistical Association 106,
    1513-1527.

    >>> wave = 10 + 2 * np.cos(2 * np.pi * np.arange(48) / 12)
    >>> y = pd.Series(wave, pd.period_range("2020-01", periods=48, freq="M"))
    >>> fitted = Tbats().fit(y)
    >>> fitted.chosen["harmonics"], fitted.chosen["trend"]
    ((1,), False)
    >>> fitted.forecast(4).round(2).tolist()
    [12.0, 11.73, 11.0, 10.0]
    """

    kind = "tbats"

    def _fit(self, history: History) -> Fit:
        from forecasting.models.tbats.fitting import fit_tbats

        return fit_tbats(self, history)


def warm_up() -> None:
    """Compile the kernels, or load them from Numba's cache."""
    index = pd.period_range("2000", periods=32, freq="Q")
    history = History(2 + np.cos(np.arange(32.0) ** 2), index, 4)
    Tbats(arma=(1, 0)).fit_part(history).predict(1)
    Tbats().fit_part(history)
