"""From the evidence to the distribution of a forecast's errors.

The errors follow Student's t. For amounts they do so on the square-root scale.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from forecasting.data.series import Array
from forecasting.evaluation.intervals.evidence import Evidence

FREEDOM = 5  # the degrees of freedom of Student's t
# A function of a stream's number and a count of steps, which returns N(0, 1) draws, steps x paths.
Draw = Callable[[int, int], Array]


class Weights(NamedTuple):
    """The weights of the evidence in the variance, which `benchmarks.range_weights` learns."""

    noise: float
    random_walk: float
    ensemble_spread: float
    ensemble_growth: float  # of the ensemble spread, in the part that grows with the horizon
    recovery: float
    short_series: float  # the variance is multiplied by 1 + this / the seasons of data
    skew: float  # an amount's errors are this many times larger above it, and smaller below
    gap: float  # of the gap between another model's forecast and the recommended one


LEARNT = Weights(
    noise=0.042,
    random_walk=0.48,
    ensemble_spread=3.3,
    ensemble_growth=1.2,
    recovery=7.8,
    short_series=3,
    skew=1.2,
    gap=0.95,
)
_FIRST_POWER = 1.5  # within the first season, the variance grows with this power of the horizon
# These shares of the variance of the noise, and of the rest, are common to a whole simulated path.
_SHARED_NOISE, _SHARED_REST = 0.15, 0.5
# Errors are shares of the forecast, or of these shares of the recommended forecast and of the last
# season if they are larger. So a forecast of zero has a range too.
_OF_RECOMMENDED, _OF_REPEATED = 0.05, 0.25


@dataclass(frozen=True)
class Spread:
    """The distribution of a forecast's errors. Each array has a value for each step ahead."""

    mean: Array
    base: Array  # what the errors are shares of
    in_roots: bool  # whether the errors follow Student's t on the square-root scale
    below: Array  # the scale of the errors below the mean
    above: Array  # their scale above it
    passing: Array  # the share of their variance that is one period's alone

    @classmethod
    def of(
        cls, evidence: Evidence, mean: Array, recommended: Array, weights: Weights = LEARNT
    ) -> Self:
        """Build the distribution around a forecast.

        Args:
            evidence: The measures of the series.
            mean: The forecast, by any model.
            recommended: The recommended model's forecast. The range is wider on its side.
            weights: How much each piece of evidence counts.
        """
        ahead = evidence.seasons ** np.where(evidence.seasons > 1, evidence.power, _FIRST_POWER)
        usual = (
            weights.noise * evidence.noise**2
            + weights.ensemble_spread * evidence.ensemble_spread**2
        )
        # As a share of its value, a quiet month is noisier.
        noise = usual / np.sqrt(evidence.seasonal_index)
        growing = (
            weights.random_walk * evidence.random_walk**2
            + weights.ensemble_growth * evidence.ensemble_spread**2
        )
        rest = growing * ahead + np.maximum.accumulate(weights.recovery * evidence.recovery**2)
        own = (noise + rest) * (1 + weights.short_series / evidence.length)
        if evidence.unit is None:
            base = np.max(
                [mean, _OF_RECOMMENDED * recommended, _OF_REPEATED * evidence.repeated], 0
            )
            gaps = root_errors(recommended, mean, base)
        else:
            base = np.full(len(mean), evidence.unit)
            gaps = (recommended - mean) / (evidence.unit or 1.0)
        skew = weights.skew if evidence.unit is None else 1.0
        below, above = (
            np.sqrt(own * skew ** (2 * side) + weights.gap * _running_mean_square(side * gaps))
            for side in (-1, 1)
        )
        passing = (1 - _SHARED_NOISE) * noise / (noise + rest)
        return cls(mean, base, evidence.unit is None, below, above, passing)

    def widened(self, errors: Array) -> Self:
        """Return the distribution with further, lasting errors, whose scale is in its own unit."""
        variance = (errors / np.where(self.base > 0, self.base, np.inf)) ** 2
        own = self.below * self.above
        below, above = (np.sqrt(side**2 + variance) for side in (self.below, self.above))
        passing = self.passing * own / np.maximum(own + variance, 1e-300)
        return replace(self, below=below, above=above, passing=passing)

    def quantile(self, share: float) -> Array:
        from scipy.special import stdtrit

        return self._at(np.full(len(self.mean), stdtrit(FREEDOM, share)))

    def paths(self, draw: Draw, sizes: Array) -> Array:
        """Simulate futures, paths x horizon. `sizes` holds each path's √(χ² / FREEDOM)."""
        horizon = len(self.mean)
        walk = np.cumsum(draw(0, horizon), axis=0) / np.sqrt(np.arange(1, horizon + 1))[:, None]
        lasting = np.sqrt(1 - _SHARED_REST) * walk + np.sqrt(_SHARED_REST) * draw(1, 1)
        normal = np.sqrt(self.passing) * draw(2, horizon).T + np.sqrt(1 - self.passing) * lasting.T
        return self._at(normal / sizes[:, None])

    def _at(self, t: Array) -> Array:
        """Return the values that correspond to some values of Student's t."""
        errors = t * np.where(t < 0, self.below, self.above)
        if self.in_roots:
            errors = np.maximum(1 + errors / 2, 0) ** 2 - 1
        return self.mean + self.base * errors


def root_errors(values: Array, mean: Array, base: Array) -> Array:
    """Return how far some amounts lie from `mean`, on the square-root scale of `base`."""
    return 2 * (np.sqrt(np.maximum(1 + (values - mean) / np.where(base > 0, base, np.inf), 0)) - 1)


def _running_mean_square(gaps: Array) -> Array:
    """Return the largest mean square of the positive gaps, up to each step."""
    means = np.cumsum(np.maximum(gaps, 0) ** 2) / np.arange(1, len(gaps) + 1)
    return np.maximum.accumulate(means)
