"""The orders of a SARIMA model, and the diagnostics of its fit."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from forecasting.data.series import Array

if TYPE_CHECKING:
    from forecasting.models.sarima.estimate import ArmaEstimate


@dataclass(frozen=True)
class Differences:
    """The numbers of ordinary and seasonal differences that make a series stationary."""

    ordinary: int
    seasonal: int
    season: int

    @property
    def count(self) -> int:
        return self.ordinary + self.seasonal

    @property
    def lost(self) -> int:
        """How many values the differencing uses up."""
        return self.ordinary + self.seasonal * self.season

    @property
    def polynomial(self) -> Array:
        """The coefficients of (1 - B)^d (1 - B^s)^D, lag 0 first."""
        product = np.ones(1)
        for lag in [1] * self.ordinary + [self.season] * self.seasonal:
            product = np.convolve(product, [1, *[0] * (lag - 1), -1])
        return product

    def apply(self, values: Array) -> Array:
        return np.convolve(values, self.polynomial, "valid")


class Terms(NamedTuple):
    """The number of coefficients of each kind in the model of the differenced series."""

    ar: int
    ma: int
    seasonal_ar: int
    seasonal_ma: int
    constant: int  # 0 or 1

    @property
    def orders(self) -> tuple[int, int, int, int]:
        """The orders p, q, P and Q."""
        return self.ar, self.ma, self.seasonal_ar, self.seasonal_ma

    def clipped(self, least: "Terms", most: "Terms") -> "Terms":
        """Return the nearest terms that lie between `least` and `most`."""
        limits = zip(self, least, most, strict=True)
        return Terms(*(min(max(count, low), high) for count, low, high in limits))


@dataclass(frozen=True)
class Diagnostics:
    """The inputs of a Box-Jenkins check, which a SARIMA fit keeps as its `detail`."""

    name: str  # as in SARIMA(0,1,1)(0,1,1)[12]
    differences: Differences
    residuals: Array  # standardised one-step errors on the model's scale, after the start-up
    coefficients: dict[tuple[str, int], float]  # by field of `Terms` and lag, as in ("ar", 1)
    aicc: float
    candidates: tuple["ArmaEstimate", ...]  # those that were compared, the chosen one first

    @property
    def season(self) -> int:
        return self.differences.season


def notation(terms: Terms, differences: Differences) -> str:
    """Return a model's usual name, which is the same in every language."""
    ordinary = f"({terms.ar},{differences.ordinary},{terms.ma})"
    seasonal = f"({terms.seasonal_ar},{differences.seasonal},{terms.seasonal_ma})"
    if terms.seasonal_ar or differences.seasonal or terms.seasonal_ma:
        return f"SARIMA{ordinary}{seasonal}[{differences.season}]"
    return f"ARIMA{ordinary}"
