"""Exponential smoothing, from statsmodels, with the form chosen by AICc."""

from itertools import product
from typing import Any, Literal

import numpy as np
from pydantic import Field

from forecasting.core.errors import InputError
from forecasting.core.parallel import quiet
from forecasting.data.series import Array
from forecasting.models.base import Fit, Spec
from forecasting.models.seasonality import seasonal_strength
from forecasting.preparation.history import History

_LONGEST = 2000  # the weights of older values have long since died away


class Ets(Spec):
    """Error, trend and season (Hyndman, Koehler, Ord and Snyder, 2008)."""

    kind = "ets"
    title = "ETS"

    error: Literal["additive", "multiplicative"] | None = Field(
        None, title="Errors", description="Multiplicative errors grow with the level."
    )
    trend: Literal["none", "additive", "damped"] | None = Field(
        None, title="Trend", description="A damped trend flattens out."
    )
    seasonal: Literal["none", "additive", "multiplicative"] | None = Field(
        None, title="Seasons", description="Multiplicative seasons grow with the level."
    )

    def seconds(self, length: int, season: int) -> float:
        return 0.1 + 1e-3 * min(length, _LONGEST)

    def _fit(self, history: History) -> Fit:
        history.require(5, self.title)
        values = history.values[-_LONGEST:]
        if history.is_constant:
            return Fit(lambda horizon: np.full(horizon, values[-1]), history.values)
        # The optimiser expects numbers near 1.
        scale = np.abs(values).mean()
        with quiet():
            results = {
                form: _estimate(values / scale, history.season, *form)
                for form in self._forms(history)
            }
        usable = [form for form, result in results.items() if np.isfinite(result.aicc)]
        if not usable:
            raise InputError("No form of ETS could be fitted. Use a longer span or another model.")
        form = min(usable, key=lambda form: results[form].aicc)
        best = results[form]
        skipped = (len(history) - len(values), 0)
        return Fit(
            lambda horizon: np.asarray(best.forecast(horizon)) * scale,
            np.pad(best.fittedvalues * scale, skipped, constant_values=np.nan),
            dict(zip(("error", "trend", "seasonal"), form, strict=True)),
        )

    def _forms(self, history: History) -> list[tuple[str, str, str]]:
        positive = history.values.min() > 0
        if "multiplicative" in (self.error, self.seasonal) and not positive:
            raise InputError("A multiplicative ETS needs values above zero. Choose 'additive'.")
        if self.seasonal not in (None, "none") and history.usable_season == 1:
            raise InputError("A seasonal ETS needs two whole seasons of data. Choose 'none'.")
        kinds = ["additive", "multiplicative"] if positive and history.is_original else ["additive"]
        strength = seasonal_strength(history.values, history.season)
        seasons = (["none"] if strength < 0.5 else []) + (kinds if strength > 0.05 else [])
        forms = product(
            [self.error] if self.error else kinds,
            [self.trend] if self.trend else ["none", "damped", "additive"],
            [self.seasonal] if self.seasonal else seasons,
        )
        # Additive errors with multiplicative seasons are unstable, so never chosen unasked.
        return [
            (error, trend, seasonal)
            for error, trend, seasonal in forms
            if (error, seasonal) != ("additive", "multiplicative") or (self.error and self.seasonal)
        ]


def _estimate(values: Array, season: int, error: str, trend: str, seasonal: str) -> Any:
    from statsmodels.tsa.exponential_smoothing.ets import ETSModel

    enough = len(values) >= (10 + 2 * (season // 2) if seasonal != "none" else 10)
    model = ETSModel(
        values,
        error=error,
        trend=None if trend == "none" else "add",
        damped_trend=trend == "damped",
        seasonal=None if seasonal == "none" else seasonal,
        seasonal_periods=None if seasonal == "none" else season,
        initialization_method="heuristic" if enough else "estimated",
    )
    return model.fit(disp=False)
