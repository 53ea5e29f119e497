"""A series as a random-walk level, slowly changing seasons and noise.

This is the basic structural model of Harvey (1989), written as one covariance matrix. Holidays and
shocks are measured against it. Gaps need no filling.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Self

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import lapack

from forecasting.data.series import Array

Positions = NDArray[np.intp]

MAD_TO_SIGMA = 1.48

# These are variances, as multiples of the noise's. The likeliest of each grid is chosen.
_LEVEL_STEPS = (0.01, 0.08, 0.5, 4.0)  # of one period's change in the level
_SEASON_STEPS = (0.02, 0.3)  # of one cycle's change in the seasons
_DIFFUSE = 1e4  # of the prior of a term that the data alone should decide

_DIFFUSE_HARMONICS = 6  # a long season is taken to be smooth, so later harmonics count for less
_CHOSEN_ON = 110  # the variances are chosen by the likelihood of this many of the latest values


def known_median(values: Array, fewest: int = 1) -> float:
    """Return the median of the values that are not NaN, or NaN if there are under `fewest`.

    On the short arrays of a search, this takes a tenth of the time of `np.nanmedian`.
    """
    known = np.sort(values[~np.isnan(values)])
    count = len(known)
    return float(known[(count - 1) // 2] + known[count // 2]) / 2 if count >= fewest else np.nan


def robust_deviation(deviations: Array) -> float:
    """Return the standard deviation that the median absolute size of some deviations implies."""
    return MAD_TO_SIGMA * known_median(np.abs(deviations))


@dataclass(frozen=True, eq=False)
class StructuralModel:
    """The model y[t] = level[t] + slope t + seasons[t] + noise[t], fitted to some values.

    The level and the seasons are random walks.
    """

    at: Positions  # the positions of the known values
    values: Array  # the known values
    season: float  # 1 for none
    level_step: float  # one of `_LEVEL_STEPS`
    season_step: float  # one of `_SEASON_STEPS`
    breaks: tuple[int, ...] = ()  # positions at which the level may jump
    noise: Array | float = 1.0  # each value's variance, as a multiple of the usual one

    @classmethod
    def of(
        cls, values: Array, season: float, breaks: tuple[int, ...] = (), most: int = 360
    ) -> Self:
        """Fit the model by maximum likelihood.

        Args:
            values: The series, with NaN for any value that is to be ignored.
            season: The seasonal period, which need not be whole, or 1 for none.
            breaks: The positions at which the level may jump.
            most: Only this many of the latest known values are fitted.
        """
        at = np.flatnonzero(~np.isnan(values))[-most:]
        recent = at[-max(_CHOSEN_ON, round(3 * season)) :]
        trial = cls(recent, values[recent], season, 0, 0, breaks)
        (walk, diffuse), (drift, fixed) = trial._level_parts(recent), trial._season_parts(recent)
        always = diffuse + fixed + np.eye(len(recent))

        def deviance(steps: tuple[float, float]) -> float:
            """Return -2 log-likelihood, less a constant, at the likeliest size of the noise."""
            factor = lapack.dpotrf(always + steps[0] * walk + steps[1] * drift, lower=True)[0]
            whitened = lapack.dtrtrs(factor, trial.centred, lower=True)[0]
            squares = max(float(whitened @ whitened), 1e-300)
            return max(trial.freedom, 1) * np.log(squares) + 2 * np.log(factor.diagonal()).sum()

        steps = product(_LEVEL_STEPS, _SEASON_STEPS if season > 1 else _SEASON_STEPS[:1])
        return cls(at, values[at], season, *min(steps, key=deviance), breaks)

    @cached_property
    def precision(self) -> Array:
        """The inverse of the values' covariance, in units of the noise's variance."""
        lower = lapack.dpotri(self._factor, lower=True)[0]
        return lower + np.tril(lower, -1).T

    @property
    def freedom(self) -> int:
        """The degrees of freedom that the level, slope, seasons and breaks leave."""
        breaks = sum(self.at[0] < position <= self.at[-1] for position in self.breaks)
        return len(self.at) - min(round(self.season), 2 * _DIFFUSE_HARMONICS + 1) - 1 - breaks

    @cached_property
    def centred(self) -> Array:
        return self.values - self.values.mean()

    @property
    def noise_size(self) -> float:
        """The noise's standard deviation."""
        return float(np.sqrt(max(float(self.centred @ self._weights), 0) / max(self.freedom, 1)))

    def downweighting_outliers(self, limit: float, counts_as: float = 1.0) -> Self:
        """Return the model with more noise for each value over `limit` standard deviations off.

        A value that is very far off then weighs like one that is `counts_as` deviations off.
        """
        precisions = np.diag(self.precision)
        residuals = np.abs(self._weights) / np.sqrt(precisions)
        deviation = max(robust_deviation(residuals), 1e-9 * residuals.max(), 1e-300)
        excess = (residuals / deviation) ** 2 - limit**2
        return replace(self, noise=self.noise + np.clip(excess / precisions / counts_as**2, 0, 1e6))

    def seasons(self, at: Positions) -> Array:
        """Return the seasonal effect at any positions, known or not."""
        return self._season_covariance(at) @ self._weights

    def level(self, at: Positions) -> Array:
        return self._level_covariance(at) @ self._weights + self.values.mean()

    @cached_property
    def _factor(self) -> Array:
        covariance = self._level_covariance(self.at) + self._season_covariance(self.at)
        covariance[np.diag_indices(len(self.at))] += self.noise
        return lapack.dpotrf(covariance, lower=True)[0]

    @cached_property
    def _weights(self) -> Array:
        return lapack.dpotrs(self._factor, self.centred, lower=True)[0]

    def _elapsed(self, at: Positions) -> Array:
        """Return the number of random steps that each of `at` shares with each known value."""
        return np.minimum.outer(np.maximum(at - self.at[0], 0), self.at - self.at[0])

    def _level_covariance(self, at: Positions) -> Array:
        walk, diffuse = self._level_parts(at)
        return self.level_step * walk + diffuse

    def _season_covariance(self, at: Positions) -> Array:
        drift, fixed = self._season_parts(at)
        return self.season_step * drift + fixed

    def _level_parts(self, at: Positions) -> tuple[Array, Array]:
        """Return covariances with the known values: of a unit random walk, and of diffuse terms."""

        def diffuse(positions: Positions) -> Array:
            slope = (positions - self.at[0]) / 10
            return np.array([positions * 0 + 1, slope, *(positions >= b for b in self.breaks)])

        return self._elapsed(at), _DIFFUSE * diffuse(at).T @ diffuse(self.at)

    def _season_parts(self, at: Positions) -> tuple[Array, Array]:
        """Return covariances with the known values: of the seasons' drift, and of their pattern."""
        lags = np.abs(np.subtract.outer(at, self.at))
        harmonics = np.arange(1, int(self.season / 2) + 1)
        waves = np.cos(2 * np.pi / self.season * np.outer(np.arange(lags.max() + 1), harmonics))
        shares = 2 / self.season * np.where(2 * harmonics == self.season, 0.5, 1.0)
        fixed = np.where(harmonics <= _DIFFUSE_HARMONICS, _DIFFUSE, 2.0)
        drift = (waves @ shares / self.season)[lags] * self._elapsed(at)
        return drift, (waves @ (shares * fixed))[lags]
