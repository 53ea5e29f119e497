"""A series as a wandering level, slowly changing seasons and noise.

This is the basic structural model of Harvey (1989), written as one covariance matrix. It is what
holidays and outliers are measured against, and it takes gaps as they come.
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

# Variances, as multiples of the noise's.
_LEVEL_STEPS = (0.01, 0.08, 0.5, 4.0)  # of one period's change in the level
_SEASON_STEPS = (0.02, 0.3)  # of one cycle's change in the seasons
_FREE = 1e4  # of what the data alone should decide
_FREE_HARMONICS = 6  # a long season is taken to be smooth, so later harmonics count for less
_CHOSEN_ON = 110  # the latest values, by whose likelihood the steps are chosen


def spread(deviations: Array) -> float:
    """The standard deviation that the median size of some deviations implies."""
    return MAD_TO_SIGMA * float(np.median(np.abs(deviations[~np.isnan(deviations)])))


@dataclass(frozen=True, eq=False)
class Structure:
    """y[t] = level[t] + slope t + seasons[t] + noise[t], where the first two are random walks."""

    at: Positions  # of the known values
    values: Array  # those values
    season: float  # 1 for none
    level_step: float
    season_step: float
    breaks: tuple[int, ...] = ()  # positions at which the level may jump
    noise: Array | float = 1.0  # each value's variance, as a multiple of the usual one

    @classmethod
    def of(
        cls, values: Array, season: float, breaks: tuple[int, ...] = (), most: int = 360
    ) -> Self:
        """The likeliest structure of the last `most` values that are not NaN."""
        at = np.flatnonzero(~np.isnan(values))[-most:]
        recent = at[-max(_CHOSEN_ON, round(3 * season)) :]
        trial = cls(recent, values[recent], season, 0, 0, breaks)
        (walk, free), (drift, fixed) = trial._level_parts(recent), trial._season_parts(recent)
        always = free + fixed + np.eye(len(recent))

        def deviance(steps: tuple[float, float]) -> float:
            """-2 log-likelihood, but for a constant, at the likeliest size of the noise."""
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
        """The values that are left over once the level, slope and seasons are known."""
        breaks = sum(self.at[0] < position <= self.at[-1] for position in self.breaks)
        return len(self.at) - min(round(self.season), 2 * _FREE_HARMONICS + 1) - 1 - breaks

    @cached_property
    def centred(self) -> Array:
        return self.values - self.values.mean()

    @property
    def noise_size(self) -> float:
        """The noise's standard deviation."""
        return float(np.sqrt(max(float(self.centred @ self._weights), 0) / max(self.freedom, 1)))

    def having(self, values: Array) -> Self:
        return replace(self, values=values[self.at])

    def steadied(self, far: float, counts_as: float = 1.0) -> Self:
        """With any value that strays far beyond `far` standard deviations counting as less."""
        sureness = np.diag(self.precision)
        strays = np.abs(self._weights) / np.sqrt(sureness)
        excess = (strays / max(spread(strays), 1e-9 * strays.max(), 1e-300)) ** 2 - far**2
        return replace(self, noise=self.noise + np.clip(excess / sureness / counts_as**2, 0, 1e6))

    def seasons(self, at: Positions) -> Array:
        """The seasonal effect at any positions, known or not."""
        return self._of_seasons(at) @ self._weights

    def level(self, at: Positions) -> Array:
        return self._of_level(at) @ self._weights + self.values.mean()

    def last_level(self, stop: int, count: int) -> float:
        """The mean level of the last few known values before a position."""
        return float(self.level(self.at[self.at < stop][-max(count, 1) :]).mean())

    @cached_property
    def _factor(self) -> Array:
        covariance = self._of_level(self.at) + self._of_seasons(self.at)
        covariance[np.diag_indices(len(self.at))] += self.noise
        return lapack.dpotrf(covariance, lower=True)[0]

    @cached_property
    def _weights(self) -> Array:
        return lapack.dpotrs(self._factor, self.centred, lower=True)[0]

    def _elapsed(self, at: Positions) -> Array:
        """The time that each of `at` has shared with each known value."""
        return np.minimum.outer(np.maximum(at - self.at[0], 0), self.at - self.at[0])

    def _of_level(self, at: Positions) -> Array:
        walk, free = self._level_parts(at)
        return self.level_step * walk + free

    def _of_seasons(self, at: Positions) -> Array:
        drift, fixed = self._season_parts(at)
        return self.season_step * drift + fixed

    def _level_parts(self, at: Positions) -> tuple[Array, Array]:
        """Covariances with the known values: of a walk with steps of 1, and of the free terms."""

        def free(positions: Positions) -> Array:
            slope = (positions - self.at[0]) / 10
            return np.array([positions * 0 + 1, slope, *(positions >= b for b in self.breaks)])

        return self._elapsed(at), _FREE * free(at).T @ free(self.at)

    def _season_parts(self, at: Positions) -> tuple[Array, Array]:
        """The same for the seasons: their drift, and their fixed pattern."""
        lags = np.abs(np.subtract.outer(at, self.at))
        harmonics = np.arange(1, int(self.season / 2) + 1)
        waves = np.cos(2 * np.pi / self.season * np.outer(np.arange(lags.max() + 1), harmonics))
        shares = 2 / self.season * np.where(2 * harmonics == self.season, 0.5, 1.0)
        fixed = np.where(harmonics <= _FREE_HARMONICS, _FREE, 2.0)
        drift = (waves @ shares / self.season)[lags] * self._elapsed(at)
        return drift, (waves @ (shares * fixed))[lags]
