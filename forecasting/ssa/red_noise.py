"""Monte Carlo SSA (Allen and Smith, 1996) tests whether components are stronger than red noise.

Three choices keep the false-alarm rate at its nominal level. The lag-covariance matrix is
projected on fixed waves, not on the data's own eigenvectors, which were picked for being large.
One limit serves all frequencies at once. And each simulated series is detrended and has its red
noise estimated afresh, just as the data had.
"""

from dataclasses import dataclass

import numpy as np

from forecasting.core.errors import InputError
from forecasting.data.series import Array
from forecasting.ssa.decomposition import Decomposition
from forecasting.ssa.spectrum import autocovariances, is_trend

LEVEL = 0.05
_MIN_LENGTH = 20
_TREND_DEGREE = 2
_MOST_PERSISTENT = 0.995
_BATCH_VALUES = 1_000_000


@dataclass(frozen=True)
class RedNoiseTest:
    """The result of `red_noise_test`."""

    persistence: float  # the fitted AR(1) coefficient
    frequencies: Array
    power: Array  # of the detrended series, at each frequency
    limit: Array  # red noise passes this anywhere in only LEVEL of all cases
    places: Array  # each component's position in `frequencies`
    p_values: Array  # for each component; NaN for a trend, which is not tested
    runs: int

    @property
    def significant(self) -> list[int]:
        return (np.flatnonzero(self.p_values <= LEVEL) + 1).tolist()


def red_noise_test(ssa: Decomposition, runs: int = 999, seed: int = 0) -> RedNoiseTest:
    """Test every component, at its dominant frequency, against `runs` simulated series."""
    length = len(ssa.values)
    if length < _MIN_LENGTH:
        raise InputError(
            "This test needs at least {min_length} values and has {length}.",
            min_length=_MIN_LENGTH,
            length=length,
        )
    lags = min(ssa.window, length - ssa.window + 1)
    trends = np.linalg.qr(np.vander(np.linspace(-1, 1, length), _TREND_DEGREE + 1))[0]
    rest = _detrended(ssa.values[None], trends)
    if np.abs(rest).max() <= 1e-10 * np.abs(ssa.values).max():
        raise InputError("The series is a smooth curve, with nothing around it to test.")
    (power,), (expected,), (persistence,) = _spectra(rest, lags)
    frequencies = np.linspace(0, 0.5, len(power))
    tested = ~is_trend(frequencies, length)

    random, batch, peaks = np.random.default_rng(seed), max(1, _BATCH_VALUES // length), []
    for done in range(0, runs, batch):
        noise = _red_noise(persistence, (min(batch, runs - done), length), random)
        found, fitted, _ = _spectra(_detrended(noise, trends), lags)
        peaks.append((found / fitted)[:, tested].max(axis=1))
    highest = np.concatenate(peaks)

    places = np.rint(ssa.frequencies * 2 * (len(power) - 1)).astype(int)
    passed = (highest[:, None] >= (power / expected)[places]).sum(axis=0)
    real = np.array([not ssa.is_negligible(number + 1) for number in range(ssa.count)])
    p_values = np.where(tested[places] & real, (passed + 1) / (runs + 1), np.nan)
    limit = expected * np.quantile(highest, 1 - LEVEL, method="higher")
    return RedNoiseTest(float(persistence), frequencies, power, limit, places, p_values, runs)


def _detrended(rows: Array, trends: Array) -> Array:
    return rows - rows @ trends @ trends.T


def _red_noise(persistence: float, shape: tuple[int, int], random: np.random.Generator) -> Array:
    from scipy.signal import lfilter

    shocks = random.standard_normal(shape)
    shocks[:, 0] /= np.sqrt(1 - persistence**2)
    return lfilter([1.0], [1.0, -persistence], shocks)


def _spectra(rows: Array, lags: int) -> tuple[Array, Array, Array]:
    """Return each row's spectrum from `lags` lags, its fitted AR(1)'s, and that AR coefficient."""
    length = rows.shape[1]
    covariances = autocovariances(rows, lags)
    # Removing a trend and a short sample both pull the lag-one correlation down.
    raw = covariances[:, 1] / covariances[:, 0]
    unbiased = raw + ((_TREND_DEGREE + 1) * (1 + raw) + 2 * raw) / length
    persistence = np.clip(unbiased, -_MOST_PERSISTENT, _MOST_PERSISTENT)
    steps = np.arange(lags)
    red = covariances[:, :1] * raw[:, None] ** steps * (1 - steps / length)
    size = 1 << (lags * (4 if lags < 1000 else 2) - 1).bit_length()
    power, expected = (
        2 * np.fft.rfft(c * (1 - steps / lags), size).real - c[:, :1] for c in (covariances, red)
    )
    return power, expected, persistence
