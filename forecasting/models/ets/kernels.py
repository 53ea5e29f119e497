"""The recursions of exponential smoothing and the maximum of their likelihood, compiled.

`weights` holds α, β/α, γ/(1 - α) and φ, as statsmodels bounds them. `state` holds the level, the
slope, and then a seasonal state for each place in the season, starting with that of `values[0]`.
"""

import math

import numpy as np

from forecasting.data.series import Array
from forecasting.models.compiled import kernel

_FIRST_STEP, _LAST_STEP = 0.125, 1e-5  # of the search, as shares of each weight's range
_MOST_ROUNDS = 400


@kernel
def smooth(values: Array, weights: Array, state: Array, ratios: bool, fitted: Array) -> None:
    """Fill `fitted` with one-step forecasts, and move `state` on to the last value."""
    alpha, beta, gamma, phi = weights
    level, slope, seasons = state[0], state[1], state[2:]
    for t in range(len(values)):
        place = t % len(seasons)
        expected, season = level + phi * slope, seasons[place]
        fitted[t] = expected * season if ratios else expected + season
        adjusted = values[t] / season if ratios else values[t] - season
        moved = expected + alpha * (adjusted - expected)
        slope = beta * (moved - level) + (1 - beta) * phi * slope
        level = moved
        seen = values[t] / level if ratios else values[t] - level
        seasons[place] = season + gamma * (seen - season)
    state[0], state[1] = level, slope


@kernel
def deviance(values: Array, weights: Array, start: Array, ratios: bool, relative: bool) -> float:
    """Return -2 log-likelihood, less a constant. `relative` means multiplicative errors."""
    fitted = np.zeros(len(values))
    smooth(values, weights, start.copy(), ratios, fitted)
    squares, logs = 1e-300, 0.0
    for t in range(len(values)):
        error = values[t] - fitted[t]
        if relative:
            error /= fitted[t]
            logs += math.log(abs(fitted[t]))
        squares += error * error
    result = len(values) * math.log(squares) + 2 * logs
    return result if result < math.inf else math.inf


@kernel
def maximise(
    values: Array, weights: Array, bounds: Array, start: Array, ratios: bool, relative: bool
) -> float:
    """Move `weights` to the maximum by compass search, within rows 0 and 1 of `bounds`."""
    best, step = deviance(values, weights, start, ratios, relative), _FIRST_STEP
    for _ in range(_MOST_ROUNDS):
        before = best
        for i in range(len(weights)):
            low, high, kept = bounds[0, i], bounds[1, i], weights[i]
            for direction in (1.0, -1.0):
                weights[i] = max(low, min(high, kept + direction * step * (high - low)))
                if weights[i] != kept:
                    found = deviance(values, weights, start, ratios, relative)
                    if found < best:
                        best, kept = found, weights[i]
                        break
            weights[i] = kept
        if best > before - 1e-4:
            step /= 2
        if step < _LAST_STEP:
            break
    return best
