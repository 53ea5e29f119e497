"""The level and the seasons of a series that has only a few normal periods.

With so few, a swing may be a season, a change of level or noise. So the structural model
of `structure` is fitted for a grid of sizes of the three, and the fits are averaged by their
likelihood. A pattern that the values hardly show is thereby shrunk towards none.
"""

from dataclasses import dataclass
from itertools import product
from typing import Self

import numpy as np

from forecasting.data.series import Array

# These are standard deviations, in logs.
_NOISES = (0.03, 0.08, 0.2)
_WALKS = (0.05, 0.15, 0.4)  # of the level's change over one season
_SWINGS = (0.04, 0.12, 0.35, 1.0)  # of the seasonal pattern
_JUMP = 1.0  # of the level at a break
_DECAYS = (1.0, 2.5)  # the variance of the kth harmonic falls as k to this power
_DIFFUSE = 100.0  # the variance of the mean
ENOUGH_CYCLES = 3


def is_short(count: int, season: int) -> bool:
    """Return whether so many known values are too few to give the seasons by themselves."""
    return season > 1 and count < ENOUGH_CYCLES * season


@dataclass(frozen=True, eq=False)
class ShortHistoryFit:
    """The estimates of a level and a seasonal effect at every position, known or not."""

    level: Array
    seasons: Array
    noise_size: float

    @classmethod
    def of(cls, logs: Array, cycle: float, breaks: tuple[int, ...] = ()) -> Self:
        """Fit the model.

        Args:
            logs: Logs, or values as shares of their size, with NaN for any that is to be ignored.
            cycle: The seasonal period, which need not be whole.
            breaks: The positions at which the level may jump.
        """
        everywhere, at = np.arange(len(logs)), np.flatnonzero(~np.isnan(logs))
        mean, lags = logs[at].mean(), np.abs(np.subtract.outer(everywhere, at))
        jumps = sum(np.outer(everywhere >= each, at >= each) for each in breaks)
        elapsed = np.minimum.outer(everywhere, at) / cycle
        levels = np.array([_DIFFUSE + _JUMP**2 * jumps + walk**2 * elapsed for walk in _WALKS])
        shapes = [_seasonal_correlation(len(logs), cycle, decay)[lags] for decay in _DECAYS]
        patterns = np.array([swing**2 * shape for swing, shape in product(_SWINGS, shapes)])
        # The first three axes are those of the grid: the level's, the pattern's and the noise's.
        noises = np.multiply.outer(np.square(_NOISES), np.eye(len(at)))
        covariances = levels[:, None, None, at] + patterns[:, None, at] + noises
        solved = np.linalg.solve(covariances, (logs[at] - mean)[:, None])[..., 0]
        deviances = solved @ (logs[at] - mean) + np.linalg.slogdet(covariances)[1]
        weights = np.exp((deviances.min() - deviances) / 2)
        weights /= weights.sum()
        return cls(
            mean + np.einsum("lpn,lpnk,ltk->t", weights, solved, levels, optimize=True),
            np.einsum("lpn,lpnk,ptk->t", weights, solved, patterns, optimize=True),
            float(weights.sum(axis=(0, 1)) @ _NOISES),
        )


def _seasonal_correlation(length: int, cycle: float, decay: float) -> Array:
    """Return the autocorrelation of a seasonal pattern at each lag under `length`."""
    harmonics = np.arange(1, int(cycle / 2) + 1)
    shares = harmonics**-decay
    return (
        np.cos(2 * np.pi / cycle * np.outer(np.arange(length), harmonics)) @ shares / shares.sum()
    )
