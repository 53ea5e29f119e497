"""From the evidence to the distribution of a forecast's errors.

They follow Student's t: on the square roots of amounts, and on other values as they are.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from forecasting.data.series import Array
from forecasting.evaluation.intervals.evidence import Evidence

FREEDOM = 5
Draw = Callable[[int, int], Array]  # a stream and a number of steps, to steps x paths of N(0, 1)


class Weights(NamedTuple):
    """What each piece of evidence adds to the variance. `benchmarks.range_weights` learns them."""

    noise: float
    wander: float
    discord: float
    parting: float  # the discord again, as it grows with the horizon
    recovery: float
    few: float  # the variance grows by this many seasons over the number at hand
    lean: float  # an amount's errors are this many times larger above it, and smaller below
    gap: float  # between another model's forecast and the recommended one


LEARNT = Weights(
    noise=0.042, wander=0.48, discord=3.3, parting=1.2, recovery=7.8, few=3, lean=1.2, gap=0.95
)
_FIRST_POWER = 1.5  # within the first season
_SHARED_NOISE, _SHARED_REST = 0.15, 0.5  # the shares of their variances that last a whole path
# So that a forecast of zero has a range too: of the recommended forecast, and of the last season.
_OF_RECOMMENDED, _OF_REPEATED = 0.05, 0.25


@dataclass(frozen=True)
class Spread:
    mean: Array
    base: Array  # what the errors are shares of
    in_roots: bool
    below: Array  # the scale of the errors on either side
    above: Array
    passing: Array  # the share of their variance that is one period's alone

    @classmethod
    def of(
        cls, evidence: Evidence, mean: Array, recommended: Array, weights: Weights = LEARNT
    ) -> Self:
        """A forecast that differs from the recommended one gets more room on that side."""
        ahead = evidence.seasons ** np.where(evidence.seasons > 1, evidence.power, _FIRST_POWER)
        usual = weights.noise * evidence.noise**2 + weights.discord * evidence.discord**2
        noise = usual / np.sqrt(evidence.busy)  # as a share of its value, a quiet month is noisier
        growing = weights.wander * evidence.wander**2 + weights.parting * evidence.discord**2
        rest = growing * ahead + np.maximum.accumulate(weights.recovery * evidence.recovery**2)
        own = (noise + rest) * (1 + weights.few / evidence.length)
        if evidence.unit is None:
            base = np.max(
                [mean, _OF_RECOMMENDED * recommended, _OF_REPEATED * evidence.repeated], 0
            )
            gaps = root_errors(recommended, mean, base)
        else:
            base = np.full(len(mean), evidence.unit)
            gaps = (recommended - mean) / (evidence.unit or 1.0)
        lean = weights.lean if evidence.unit is None else 1.0
        below, above = (
            np.sqrt(own * lean ** (2 * side) + weights.gap * _so_far(side * gaps))
            for side in (-1, 1)
        )
        passing = (1 - _SHARED_NOISE) * noise / (noise + rest)
        return cls(mean, base, evidence.unit is None, below, above, passing)

    def quantile(self, share: float) -> Array:
        from scipy.special import stdtrit

        return self._at(np.full(len(self.mean), stdtrit(FREEDOM, share)))

    def paths(self, draw: Draw, sizes: Array) -> Array:
        """Whole futures, paths x horizon. `sizes` holds each path's √(χ² / FREEDOM)."""
        horizon = len(self.mean)
        walk = np.cumsum(draw(0, horizon), axis=0) / np.sqrt(np.arange(1, horizon + 1))[:, None]
        lasting = np.sqrt(1 - _SHARED_REST) * walk + np.sqrt(_SHARED_REST) * draw(1, 1)
        normal = np.sqrt(self.passing) * draw(2, horizon).T + np.sqrt(1 - self.passing) * lasting.T
        return self._at(normal / sizes[:, None])

    def _at(self, t: Array) -> Array:
        errors = t * np.where(t < 0, self.below, self.above)
        if self.in_roots:
            errors = np.maximum(1 + errors / 2, 0) ** 2 - 1
        return self.mean + self.base * errors


def root_errors(values: Array, mean: Array, base: Array) -> Array:
    """The errors of `mean` that would give some amounts."""
    return 2 * (np.sqrt(np.maximum(1 + (values - mean) / np.where(base > 0, base, np.inf), 0)) - 1)


def _so_far(gaps: Array) -> Array:
    """The largest that the mean square of the positive ones has been, up to each step."""
    means = np.cumsum(np.maximum(gaps, 0) ** 2) / np.arange(1, len(gaps) + 1)
    return np.maximum.accumulate(means)
