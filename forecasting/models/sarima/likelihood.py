"""The exact Gaussian likelihood of a seasonal ARMA model and its maximum, compiled.

A stationary Kalman filter changes its covariance by rank one at each step (Morf, Sidhu and
Kailath's Chandrasekhar recursions), so a pass costs O(n r) for a state of size r, not O(n r³).
Plain loops keep the compile time short.

`free` holds the unconstrained parameters, in the order of `Terms`. The tanh of each is a partial
autocorrelation, so every model visited is stationary and invertible. The mean comes last.
"""

import math

import numpy as np
from numpy.typing import NDArray

from forecasting.data.series import Array
from forecasting.models.compiled import kernel

Counts = NDArray[np.int64]  # `Terms` as an array

_LIMIT = 7.0  # tanh(7) is within 2e-6 of 1; any closer and the variance loses its digits
_NUDGE = 1e-6  # the step of a numerical derivative
_MOST_STEPS = 100
_MOST_VARIANCE = 1e8  # over the noise's; the filter subtracts numbers of this size to reach 1


@kernel
def factor(free: Array, start: int, count: int) -> Array:
    """Return 1 + c1 B + ... whose partial autocorrelations are tanh(free[start:])."""
    result = np.zeros(count + 1)
    result[0] = 1.0
    for k in range(1, count + 1):
        partial = math.tanh(free[start + k - 1])
        for j in range(k // 2 + 1):
            low, high = result[j], result[k - j]
            result[j], result[k - j] = low - partial * high, high - partial * low
    return result


@kernel
def _product(ordinary: Array, seasonal: Array, season: int) -> Array:
    """Multiply a polynomial in B by one in B^season."""
    product = np.zeros(len(ordinary) + season * (len(seasonal) - 1))
    for i in range(len(ordinary)):
        for j in range(len(seasonal)):
            product[i + season * j] += ordinary[i] * seasonal[j]
    return product


@kernel
def _autocovariances(ar: Array, ma: Array, size: int) -> Array:
    """Return the ARMA autocovariances at lags 0 to `size`, for noise of variance 1.

    Levinson's recursion is run backwards, and the MA filter is then applied.
    """
    p, q = len(ar) - 1, len(ma) - 1
    stages = np.zeros((p + 1, p + 1))  # row k is the autoregression of order k
    for j in range(p + 1):
        stages[p, j] = ar[j]
    pure = np.zeros(size + q + 1)  # the autocovariances of the AR part alone
    pure[0] = 1.0
    for k in range(p, 0, -1):
        last = stages[k, k]
        gain = 1.0 / (1.0 - last * last)
        pure[0] *= gain
        for j in range(k):
            stages[k - 1, j] = (stages[k, j] - last * stages[k, k - j]) * gain
    for lag in range(1, len(pure)):
        k, total = min(lag, p), 0.0
        for j in range(1, k + 1):
            total -= stages[k, j] * pure[lag - j]
        pure[lag] = total
    result = np.zeros(size + 1)
    for shift in range(-q, q + 1):
        weight = 0.0
        for j in range(q + 1 - abs(shift)):
            weight += ma[j] * ma[j + abs(shift)]
        if weight != 0.0:
            for lag in range(size + 1):
                result[lag] += weight * pure[abs(lag + shift)]
    return result


@kernel
def run_filter(
    values: Array, free: Array, counts: Counts, season: int, out: Array
) -> tuple[float, Array]:
    """Fill `out` with errors scaled so that least squares is maximum likelihood.

    With one-step errors v[t] of variance σ² f[t], they are v[t] / √f[t], times the geometric mean
    of √f. Returns their sum of squares, or infinity where rounding has broken the recursion; and
    each value's one-step forecast, followed by those of as many more as the state holds, all less
    the mean.
    """
    p, q, big_p, big_q, constant = counts
    first = np.int64(0)  # Numba would compile `factor` again for a plain literal
    ar = _product(factor(free, first, p), factor(free, p + q, big_p), season)
    ma = _product(factor(free, p, q), factor(free, p + q + big_p, big_q), season)
    n, size = len(values), max(len(ar) - 1, len(ma))
    gamma = _autocovariances(ar, ma, size)
    mean = free[len(free) - 1] if constant else 0.0
    # The state and the covariance's change slide along long buffers instead of being shifted.
    states, changes = np.zeros(n + size + 1), np.zeros(n + size + 1)
    gain, weights = np.zeros(size), np.zeros(size)
    for i in range(size):
        gain[i] = changes[i] = gamma[i + 1]
    for j in range(1, len(ar)):
        weights[size - j] = -ar[j]
    variance, log_determinant = gamma[0], 0.0
    for t in range(n):
        if not 0.5 < variance < _MOST_VARIANCE:  # in exact arithmetic it never falls below 1
            return math.inf, states[:-1]
        error = values[t] - mean - states[t]
        out[t] = error / math.sqrt(variance)
        log_determinant += math.log(variance)
        next_state = next_change = 0.0
        state, change = states[t:], changes[t:]
        for i in range(size):
            next_state += weights[i] * state[i]
            next_change += weights[i] * change[i]
        state[size], change[size] = next_state, next_change
        step, turn = error / variance, change[0] / variance
        for i in range(size):
            old, moved = gain[i], change[i + 1]
            state[i + 1] += step * old
            gain[i], change[i + 1] = old - turn * moved, moved - turn * old
        variance *= 1.0 - turn * turn
    scale, total = math.exp(log_determinant / (2 * n)), 0.0
    for t in range(n):
        out[t] *= scale
        total += out[t] * out[t]
    return total if total < math.inf else math.inf, states[:-1]


@kernel
def _damped_step(system: Array, damping: float) -> Array:
    """Solve the normal equations, whose last column is the right-hand side, by elimination."""
    k = len(system)
    work = np.zeros((k, k + 1))
    for i in range(k):
        for j in range(k + 1):
            work[i, j] = system[i, j]
        work[i, i] += damping
    for i in range(k):
        for row in range(k):
            if row != i:
                ratio = work[row, i] / work[i, i]
                for j in range(i, k + 1):
                    work[row, j] -= ratio * work[i, j]
    step = np.zeros(k)
    for i in range(k):
        step[i] = work[i, k] / work[i, i]
    return step


@kernel
def maximise(values: Array, free: Array, counts: Counts, season: int, tolerance: float) -> float:
    """Move `free` to the maximum by Levenberg-Marquardt, and return the scaled sum of squares.

    It stops when a step gains less than `tolerance` in twice the log-likelihood.
    """
    n, k = len(values), len(free)
    # The errors are the last row of `slopes`, so one product gives both sides of the equations.
    slopes, system = np.zeros((k + 1, n)), np.zeros((k, k + 1))
    errors, trial, moved = slopes[k], np.zeros(n), np.zeros(k)
    best = run_filter(values, free, counts, season, errors)[0]
    if k == 0 or not 0.0 < best < math.inf:
        return best
    damping = 0.05
    for _ in range(_MOST_STEPS):
        for i in range(k):
            kept = free[i]
            nudge = -_NUDGE if kept > 0 else _NUDGE
            free[i] = kept + nudge
            usable = run_filter(values, free, counts, season, trial)[0] < math.inf
            free[i] = kept
            for t in range(n):
                slopes[i, t] = (errors[t] - trial[t]) / nudge if usable else 0.0
        for i in range(k):
            for j in range(k + 1):
                total = 0.0
                for t in range(n):
                    total += slopes[i, t] * slopes[j, t]
                system[i, j] = total / best
        found = math.inf
        while not found < best and damping < 1e8:
            step = _damped_step(system, damping)
            for i in range(k):
                moved[i] = max(-_LIMIT, min(_LIMIT, free[i] + step[i]))
            found = run_filter(values, moved, counts, season, trial)[0]
            damping *= 0.25 if found < best else 6.0
        if not found < best:
            break
        gained, best = n * math.log(best / found), found
        for i in range(k):
            free[i] = moved[i]
        for t in range(n):
            errors[t] = trial[t]
        if gained < tolerance or best < 1e-20:
            break
    return best
