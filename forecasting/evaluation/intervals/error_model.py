"""From a model's past error paths to the spread of its future errors.

A dozen overlapping paths are too few to read quantiles from, so they are summarised by a spread
that widens with the horizon and by how strongly errors along one path move together.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from forecasting.data.series import Array

# Set on validation splits cut from the training parts of the Tourism and M3 series.
_DEGREES_OF_FREEDOM = 4
_WIDTH = 1.1
_PRIOR_GROWTH, _PRIOR_WEIGHT = 0.25, 0.5
_GROWTH_LIMITS = (0.05, 0.8)


@dataclass(frozen=True)
class ErrorModel:
    """Errors that follow Student's t, with a scale for each step ahead."""

    spread: Array  # one per step, never decreasing
    persistence: Array  # the correlation of errors 0, 1, 2... steps apart on one path

    @classmethod
    def of(cls, errors: Array) -> Self:
        """Summarise past errors: origins x horizon, with NaN where one is unknown."""
        known = ~np.isnan(errors)
        sizes, counts = np.abs(np.nan_to_num(errors)), known.sum(axis=0)
        steps = np.arange(1.0, errors.shape[1] + 1)
        shape = steps ** _growth(steps, sizes.sum(axis=0), counts)
        spread = _WIDTH * shape * (sizes / shape).sum() / counts.sum()
        return cls(spread, _persistence(errors / shape))

    def half_width(self, level: float) -> Array:
        """How far either way an interval of this coverage, such as 0.8, reaches at each step."""
        from scipy.special import stdtrit

        return stdtrit(_DEGREES_OF_FREEDOM, (1 + level) / 2) * self.spread

    def paths(self, count: int, seed: int = 0) -> Array:
        """Whole future error paths, count x horizon, with the same margins as `half_width`."""
        random = np.random.default_rng(seed)
        horizon = len(self.spread)
        # Stationary noise with the wanted correlations, by filtering white noise on a circle.
        ring = np.concatenate([self.persistence, self.persistence[::-1]])
        spectrum = np.maximum(np.fft.rfft(ring).real, 0.0)
        spectrum /= np.fft.irfft(spectrum, len(ring))[0]
        white = np.fft.rfft(random.standard_normal((count // 2, len(ring))))
        normal = np.fft.irfft(white * np.sqrt(spectrum), len(ring))[:, :horizon]
        mixing = random.chisquare(_DEGREES_OF_FREEDOM, (count // 2, 1)) / _DEGREES_OF_FREEDOM
        half = normal / np.sqrt(mixing) * self.spread
        return np.concatenate([half, -half])


def _growth(steps: Array, totals: Array, counts: Array) -> float:
    """The power of the horizon by which errors grow: 0.5 for a random walk."""
    seen = totals > 0
    if seen.sum() < 3:
        return 2 * _PRIOR_GROWTH
    sizes = np.log(totals[seen] / counts[seen])
    slope = np.polyfit(np.log(steps[seen]), sizes, 1, w=np.sqrt(counts[seen]))[0]
    return float(
        np.clip(_PRIOR_WEIGHT * _PRIOR_GROWTH + (1 - _PRIOR_WEIGHT) * slope, *_GROWTH_LIMITS)
    )


def _persistence(errors: Array) -> Array:
    """Uncentred correlations along the paths, so that a steady bias counts as moving together."""
    horizon = errors.shape[1]
    correlations = np.ones(horizon)
    for lag in range(1, horizon):
        both = ~np.isnan(errors[:, lag:] + errors[:, :-lag])
        later, earlier = errors[:, lag:][both], errors[:, :-lag][both]
        size = np.sqrt((later @ later) * (earlier @ earlier))
        # With few pairs, lean on the lag before.
        trust = len(later) / (len(later) + 20)
        measured = later @ earlier / size if size else 0.0
        correlations[lag] = trust * measured + (1 - trust) * correlations[lag - 1]
    return np.clip(correlations, 0.0, 1.0)
