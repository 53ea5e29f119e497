"""Regression with seasonal ARIMA errors, by exact maximum likelihood.

The errors are ARIMA(p,1,1)(0,1,1) with p of 0 or 1, so the regression is one of changes on changes.
Yearly data has a drift in place of the seasons. Each gap and each break has a dummy variable with
a diffuse prior, as in Gómez, Maravall and Peña (1999).
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack, orth, toeplitz

from forecasting.data.series import Array

_MOST_PERIODS = 400  # the time grows with the cube of this
_AR_TERMS = 200  # of the autoregression, when it is written as a moving average
_AR_BOUNDS, _MA_BOUNDS = (-0.9, 0.95), (-0.999, 0.999)
_AIC_PENALTY = 2


class Arma(NamedTuple):
    """The coefficients of the differenced errors, with the signs of R and statsmodels."""

    ma: float = -0.4
    seasonal_ma: float = -0.6
    ar: float = 0.0


class ArimaRegression:
    """The differenced values of one series, which can be regressed on any columns.

    Args:
        values: The series, with NaN for any value that is to be ignored.
        season: The seasonal period, or 1 for none.
        breaks: The positions at which the level may jump.
    """

    def __init__(self, values: Array, season: int, breaks: tuple[int, ...]) -> None:
        known = np.flatnonzero(~np.isnan(values))
        self._at = np.arange(known[0], known[-1] + 1)[-_MOST_PERIODS:] if len(known) else known
        self._season = season
        self._values = self._differenced(np.nan_to_num(values)[:, None])
        at = np.arange(len(values))[:, None]
        gaps = at == self._at[np.isnan(values[self._at])]
        dummies = self._differenced(np.hstack([gaps, at >= np.array(breaks), at / len(at)]))
        self._diffuse = orth(dummies.round(9)) if len(dummies) else dummies[:, :0]
        self.freedom = len(self._values) - self._diffuse.shape[1]

    def whitened(self, columns: Array, arma: Arma) -> tuple[Array, Array]:
        """Return some columns and the series, transformed so that least squares is efficient."""
        table = self._whitened(np.hstack([self._differenced(columns), self._values]), arma)[0]
        return table[:, :-1], table[:, -1]

    def likeliest(self, columns: Array, start: Arma) -> Arma:
        """Return the errors' coefficients in the regression on some columns. AIC chooses p."""
        from scipy.optimize import minimize

        table = np.hstack([self._differenced(columns), self._values])

        def deviance(coefficients: Array) -> float:
            white, log_determinant = self._whitened(table, Arma(*coefficients))
            rest = residuals(white[:, -1], white[:, :-1])
            return self.freedom * np.log(max(float(rest @ rest), 1e-300)) + log_determinant

        bounds = [_MA_BOUNDS, _MA_BOUNDS, _AR_BOUNDS]
        plain = minimize(deviance, start[:2], bounds=bounds[:2], tol=1e-6)
        # From zero, an autoregression that nearly cancels the moving average is out of reach.
        starts = (0.5, -0.9), (0.3, plain.x[0]), (0.8, -0.5)
        first = min((np.array([ma, plain.x[1], ar]) for ar, ma in starts), key=deviance)
        with_ar = minimize(deviance, first, bounds=bounds, tol=1e-6)
        return Arma(*(with_ar if with_ar.fun + _AIC_PENALTY < plain.fun else plain).x)

    def _differenced(self, columns: Array) -> Array:
        changes, season = np.diff(columns[self._at], axis=0), self._season
        return changes[season:] - changes[:-season] if season > 1 else changes

    def _whitened(self, table: Array, arma: Arma) -> tuple[Array, float]:
        """Return differenced columns with the dummies' share out, and the log determinant."""
        seasonal = np.zeros(self._season + 1)
        seasonal[[0, -1]] = 1, arma.seasonal_ma if self._season > 1 else 0
        weights = np.convolve(np.convolve([1, arma.ma], seasonal), arma.ar ** np.arange(_AR_TERMS))
        covariances = np.correlate(np.append(weights, np.zeros(len(table) - 1)), weights)
        factor = lapack.dpotrf(toeplitz(covariances), lower=True)[0]
        white = lapack.dtrtrs(factor, np.hstack([self._diffuse, table]), lower=True)[0]
        diagonal = factor.diagonal()
        if count := self._diffuse.shape[1]:
            basis, triangle = np.linalg.qr(white[:, :count])
            white = white[:, count:] - basis @ (basis.T @ white[:, count:])
            diagonal = np.append(diagonal, np.abs(triangle.diagonal()))
        return white, 2 * np.log(diagonal).sum()


def residuals(values: Array, columns: Array) -> Array:
    """Return what least squares on some columns leaves of some values."""
    return values - columns @ np.linalg.lstsq(columns, values, rcond=1e-10)[0]
