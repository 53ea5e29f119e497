"""Exponential smoothing, from statsmodels, with the form chosen by AICc."""

from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np
from pydantic import Field

from forecasting.core.errors import InputError
from forecasting.core.messages import N_, msg
from forecasting.data.series import Array
from forecasting.models.base import Fit, Spec
from forecasting.models.ets.engines import Smoothing, by_kernels, by_statsmodels, can_start
from forecasting.models.seasonality import seasonal_strength
from forecasting.preparation.history import History

_LONGEST = 2000  # the weights of older values have long since died away
_FAINT_SEASON, _STRONG_SEASON = 0.05, 0.5


@dataclass(frozen=True)
class EtsSelection:
    """The forms that were compared and the chosen one, which an ETS fit keeps as its `detail`."""

    aicc: dict[tuple[str, str, str], float]  # by error, trend and season, in the series' units
    best: Smoothing
    scale: float  # by which the values were divided for `best`


class Ets(Spec):
    """Exponential smoothing as a state space model of error, trend and season.

    With level l, slope b, seasonal states s, a season of m and additive errors and seasons::

        y[t] = l[t-1] + φ b[t-1] + s[t-m] + e[t]
        l[t] = l[t-1] + φ b[t-1] + α e[t]
        b[t] = φ b[t-1] + β e[t]
        s[t] = s[t-m] + γ e[t]

    φ is 1 unless the trend is damped. Multiplicative seasons multiply l + φb instead, and a
    multiplicative error is a share of the one-step forecast. The parameters maximise the
    likelihood. The starting states come from the first seasons, and are estimated only on a
    very short series.

    By default the form of least AICc is taken. Multiplicative parts are tried only on positive
    values in their own units. Seasons are tried if the seasonal strength is over 0.05, and are
    required from 0.5.

    Settings:
        error, trend, seasonal: The form of each part. Those left as None are chosen by AICc.
        compiled: Whether to estimate with our own kernels in place of statsmodels.

    Source: Hyndman, Koehler, Ord and Snyder (2008), "Forecasting with Exponential Smoothing: The
    State Space Approach".

    >>> import pandas as pd
    >>> values = np.arange(24) + np.tile([10, 14, 12, 8], 6) + 0.01 * np.cos(np.arange(24) ** 2)
    >>> fitted = Ets().fit(pd.Series(values, pd.period_range("2018Q1", periods=24, freq="Q")))
    >>> fitted.chosen["trend"], fitted.chosen["seasonal"]
    ('additive', 'additive')
    >>> fitted.forecast(4).round(1).tolist()
    [34.0, 39.0, 38.0, 35.0]
    """

    kind = "ets"
    title = N_("ETS")

    error: Literal["additive", "multiplicative"] | None = Field(
        None, title=N_("Errors"), description=N_("Multiplicative errors grow with the level.")
    )
    trend: Literal["none", "additive", "damped"] | None = Field(
        None, title=N_("Trend"), description=N_("A damped trend flattens out.")
    )
    seasonal: Literal["none", "additive", "multiplicative"] | None = Field(
        None, title=N_("Seasons"), description=N_("Multiplicative seasons grow with the level.")
    )
    compiled: bool = False  # by our own kernels, as in `auto`

    def seconds(self, length: int, season: int) -> float:
        return 0.1 + 1e-3 * min(length, _LONGEST)

    def _fit(self, history: History) -> Fit:
        history.require(5, msg(self.title))
        values = history.values[-_LONGEST:]
        if history.is_constant:
            return Fit(lambda horizon: np.full(horizon, values[-1]), history.values)
        # The optimiser expects numbers near 1.
        scale = np.abs(values).mean()
        results = {
            form: self._estimate(values / scale, history.season, form)
            for form in self._forms(history)
        }
        usable = [form for form, result in results.items() if np.isfinite(result.aicc)]
        if not usable:
            raise InputError("No form of ETS could be fitted. Use a longer span or another model.")
        form = min(usable, key=lambda form: results[form].aicc)
        best = results[form]
        aicc = {each: results[each].aicc + 2 * len(values) * np.log(scale) for each in usable}
        skipped = (len(history) - len(values), 0)
        return Fit(
            lambda horizon: np.asarray(best.forecast(horizon)) * scale,
            np.pad(best.fitted * scale, skipped, constant_values=np.nan),
            dict(zip(("error", "trend", "seasonal"), form, strict=True)),
            detail=EtsSelection(aicc, best, scale),
        )

    def _estimate(self, values: Array, season: int, form: tuple[str, str, str]) -> Smoothing:
        season = 1 if form[2] == "none" else season
        engine = by_kernels if self.compiled and can_start(len(values), season) else by_statsmodels
        return engine(values, season, *form)

    def _forms(self, history: History) -> list[tuple[str, str, str]]:
        positive = history.values.min() > 0
        if "multiplicative" in (self.error, self.seasonal) and not positive:
            raise InputError("A multiplicative ETS needs values above zero. Choose 'additive'.")
        if self.seasonal not in (None, "none") and history.usable_season == 1:
            raise InputError("A seasonal ETS needs two whole seasons of data. Choose 'none'.")
        kinds = ["additive", "multiplicative"] if positive and history.has_ratios else ["additive"]
        strength = seasonal_strength(history.values, history.season)
        seasons = []
        if strength < _STRONG_SEASON:
            seasons.append("none")
        if strength > _FAINT_SEASON:
            seasons += kinds
        forms = product(
            [self.error] if self.error else kinds,
            [self.trend] if self.trend else ["none", "damped", "additive"],
            [self.seasonal] if self.seasonal else seasons,
        )
        # Additive errors with multiplicative seasons are unstable, so they must be asked for.
        return [
            (error, trend, seasonal)
            for error, trend, seasonal in forms
            if (error, seasonal) != ("additive", "multiplicative") or (self.error and self.seasonal)
        ]
