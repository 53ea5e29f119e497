"""A smooth level and slowly changing seasons, estimated together by penalised least squares.

The model is y[t] = level[t] + seasons[t] + noise[t]. The level's second difference is white noise,
and so is each season's change from one year to the next. This is the approach of BAYSEA (Akaike and
Ishiguro, 1980). The estimate at the end of a series is the model's best one, so nothing has to be
forecast first, and gaps need no filling. The normal equations are banded: time grows with length.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from scipy.linalg import lapack
from scipy.special import softmax

from forecasting.data.series import Array
from forecasting.data.structure import MAD_TO_SIGMA, robust_deviation

_LEVELS = 6  # each is ten times smoother than the one before, and the last is almost straight
_OUTLIER = 3.0  # standard deviations; a value that is further off counts for less
_LOOSE = 1e-3  # the weight of the level's smoothness where it may jump, beside 1 for a value
_RIDGE = 1e-8  # decides the seasons that have no values
_LEAST_SQUARES = 1e-12  # of the standardised values; an exact fit has a finite likelihood


@dataclass(frozen=True, eq=False)
class Smoothed:
    """The estimates for every period. The seasons are not centred: only their pattern counts."""

    level: Array
    seasons: Array
    level_error: float  # the standard error of the last level


@dataclass(frozen=True, eq=False)
class Smoother:
    """The model of one series."""

    values: Array  # NaN where they are to be ignored
    season: int  # 1 for none
    jumps: NDArray[np.bool_]  # the periods whose level need not follow from the one before
    cycle: float  # in periods; the roughest level that is tried keeps half of such a cycle
    weights: Array | float = 1.0

    def downweighting_outliers(self, fitted: Smoothed) -> Self:
        """Return the model with less weight on the values that are far from an earlier fit.

        A season that is always noisier than the others, such as a resort's winter, has its own
        measure of what is far.
        """
        errors = np.abs(self.values - fitted.level - fitted.seasons)
        own = pd.Series(errors).groupby(np.arange(len(errors)) % self.season).transform("median")
        deviations = np.fmax(MAD_TO_SIGMA * own.to_numpy(), robust_deviation(errors))
        limits = np.maximum(_OUTLIER * deviations, max(1e-6 * np.nanmax(errors), 1e-300))
        return replace(self, weights=(limits / np.fmax(errors, limits)) ** 2)

    def fit(self, memories: Sequence[float] = (0.5,)) -> Smoothed:
        """Return the mean of the fits at each roughness and memory, weighted by likelihood.

        Args:
            memories: How much a year may count in the seasons, as a share of its nearer neighbour.
        """
        known = ~np.isnan(self.values)
        middle, size = np.nanmean(self.values), np.nanstd(self.values) or 1.0
        values, weights = np.where(known, self.values - middle, 0) / size, known * self.weights
        # The unknowns are interleaved: level[0], seasons[0], level[1], seasons[1] and so on.
        is_smooth = ~(self.jumps[2:] | self.jumps[1:-1])
        bends = {0: 1.0, 2: -2.0, 4: 1.0}
        rough = self._band(bends, is_smooth.astype(float))
        drift = self._band({1: -1.0, 1 + 2 * self.season: 1.0}, np.ones(len(values) - self.season))
        fixed = self._band({0: 1.0, 1: float(self.season > 1)}, weights)
        fixed += self._band(bends, np.where(is_smooth, 0, _LOOSE))
        fixed[0] += _RIDGE
        # A constant could pass between the level and the seasons, so one season is tied to zero.
        fixed[0, 2 * known.argmax() + 1] += 1
        sides = np.zeros((2 * len(values), 2))
        sides[:, 0] = np.outer(weights * values, [1, self.season > 1]).ravel()
        sides[-2, 1] = 1  # to solve for the last level's variance
        freedom = max(int(known.sum()) - self.season - 1, 1)
        # These are variances of the level's second difference, as multiples of the noise's.
        roughnesses = (2 * np.sin(np.pi / self.cycle)) ** 4 / 10.0 ** np.arange(_LEVELS)
        solutions, deviances, variances = [], [], []
        for roughness, memory in product(roughnesses, memories):
            step = self._season_step(roughness, memory)
            factor = lapack.dpbtrf(fixed + rough / roughness + drift / step, lower=True)[0]
            solution, covariances = lapack.dpbtrs(factor, sides, lower=True)[0].T
            squares = max(weights @ values**2 - sides[:, 0] @ solution, _LEAST_SQUARES)
            priors = is_smooth.sum() * np.log(roughness) + len(values[self.season :]) * np.log(step)
            deviances.append(freedom * np.log(squares) + 2 * np.log(factor[0]).sum() + priors)
            solutions.append(solution)
            variances.append(squares / freedom * covariances[-2])
        shares = softmax(-np.array(deviances) / 2)
        level, seasons = size * (shares @ np.array(solutions)).reshape(-1, 2).T
        level_error = size * float(np.sqrt(shares @ variances))
        return Smoothed(level + middle, seasons, level_error)

    def _season_step(self, roughness: float, memory: float) -> float:
        """Return the variance of a season's yearly change that gives the seasons this memory.

        Against white noise it is (1 - memory)² / memory. A rough level adds to that noise, by the
        geometric mean of its spectrum at the seasonal frequencies.
        """
        gains = (2 * np.sin(np.pi * np.arange(1, self.season) / self.season)) ** -4
        noise = np.exp(np.log1p(roughness * gains).sum() / max(len(gains), 1))
        return float(noise * (1 - memory) ** 2 / memory)

    def _band(self, terms: Mapping[int, float], weights: Array) -> Array:
        """Return the matrix of Σ weights[t] (Σ terms[k] x[2t + k])², as LAPACK's lower band."""
        band = np.zeros((2 * max(self.season, 2) + 1, 2 * len(self.values)))
        for (column, one), (row, other) in product(terms.items(), repeat=2):
            if row >= column:
                band[row - column, column::2][: len(weights)] += one * other * weights
        return band
