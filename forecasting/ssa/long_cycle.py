"""A strict test for a cycle that is longer than the season.

The highest peak of the periodogram is set against the smooth spectrum that fits best, by
Whittle's likelihood, among those of noise, of autoregressions and of wandering trends. A series
with no cycle passes less than one time in fifty.
"""

import numpy as np

from forecasting.data.series import Array

_SHORTEST = 20
_FEWEST_CYCLES = 3
_MARGIN = 5.5  # the peak must be this much over log(length), about the highest that chance gives
_TAPERED = 0.1  # of the series at each end
_PERSISTENCES = np.array([0, 0.5, 0.7, 0.85, 0.95, 1])
_NOISE_LEVELS = np.array([0, 1, 3, 10, 30, 100, 300, 3000])


def long_cycle(values: Array, season: int) -> float | None:
    """Return the period of a significant cycle longer than the season, or None."""
    # Changes, since a strong trend would leak into every frequency of the values themselves.
    changes = np.diff(values)
    length, steps = len(changes), np.arange(len(changes))
    if length < _SHORTEST:
        return None
    changes -= (np.bincount(steps % season, changes) / np.bincount(steps % season))[steps % season]
    if np.abs(changes).max() <= 1e-9 * np.abs(values).max():
        return None
    edge = np.minimum(np.minimum(steps, steps[::-1]) / (_TAPERED * length), 1)
    fine = 8 if length < 2000 else 1  # a finer grid, to place a cycle that shows only a few times
    spectrum = np.fft.rfft(changes * np.sin(edge * np.pi / 2) ** 2, fine * length)[fine:]
    frequencies = (np.arange(len(spectrum)) + fine) / (fine * length)
    power = np.abs(spectrum / np.sin(np.pi * frequencies)) ** 2
    wanted = (frequencies * length >= _FEWEST_CYCLES) & (frequencies * max(1.5 * season, 2.5) <= 1)
    if not wanted.any():
        return None
    smooth = _background(power[::fine], frequencies[::fine])
    excess = np.where(wanted, power / np.interp(frequencies, frequencies[::fine], smooth), 0)
    if excess.max() < np.log(length) + _MARGIN:
        return None
    # The background tilts the excess, so the period is that of the power's own peak nearby.
    near = np.abs(frequencies - frequencies[excess.argmax()]) * length <= 1
    return float(f"{1 / frequencies[np.where(near, power, 0).argmax()]:.3g}")


def _background(power: Array, frequencies: Array) -> Array:
    """Return the smooth spectrum that fits the periodogram best, by Whittle's likelihood."""
    cosines = np.cos(2 * np.pi * frequencies)
    red = 1 / (1 + _PERSISTENCES[:, None] ** 2 - 2 * _PERSISTENCES[:, None] * cosines)
    shapes = (np.vstack([red, red[-1] ** 2])[:, None] + _NOISE_LEVELS[:, None]).reshape(
        -1, len(power)
    )
    shapes *= (power / shapes).mean(axis=1, keepdims=True)
    return shapes[np.log(shapes).mean(axis=1).argmin()]
