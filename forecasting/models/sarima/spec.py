"""The settings of SARIMA."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from pydantic import Field, ValidationInfo, field_validator

from forecasting.models.base import Fit, Spec
from forecasting.preparation.history import History
from forecasting.preparation.scale import Transform

_LIMITS = {"order": ("p, d, q", (24, 2, 24)), "seasonal_order": ("P, D, Q", (3, 2, 3))}


class Sarima(Spec):
    """Seasonal ARIMA (Box and Jenkins, 1970), with any orders left as None chosen by AICc."""

    kind = "sarima"
    title = "SARIMA"
    releases_gil = True

    order: tuple[int, int, int] | None = Field(
        None,
        title="Order (p, d, q)",
        description="Past values used, differences taken and past errors used, as in 0, 1, 1.",
    )
    seasonal_order: tuple[int, int, int] | None = Field(
        None,
        title="Seasonal order (P, D, Q)",
        description="The same three numbers, counted in whole seasons.",
    )
    constant: bool | None = Field(
        None,
        title="Constant",
        description="A mean if nothing is differenced; steady growth after one difference.",
    )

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
        raise ValueError(
            f"{info.field_name}={given!r:.60} must be three whole numbers ({names}), "
            f"from (0, 0, 0) to {most}."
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
            return fit_sarima(history, self.order, self.seasonal_order, self.constant)
        fit = fit_sarima(history, self.order, None, self.constant)
        return replace(fit, notes=("The seasonal order was left out: there is no season.",))


def warm_up() -> None:
    """Compile the likelihood, or load it from Numba's cache, and import statsmodels."""
    index = pd.period_range("2000", periods=12, freq="Y")
    Sarima(order=(1, 0, 0)).fit_part(History(np.cos(np.arange(12.0) ** 2), index, 1))
