"""The compiled part of TBATS: admissibility, likelihood and its optimiser.

They share one file because Numba renews a cached function only when its own file changes.

In the state space form of De Livera, Hyndman and Snyder (2011), with d the ARMA errors::

    y[t] = w'x[t-1] + d[t]
    x[t] = F x[t-1] + g d[t]

F is block diagonal: one 2 x 2 block for level and slope, and one for each harmonic, or wave::

    level and slope   F = [[1, phi], [0, phi]]         w = (1, phi)   g = (alpha, beta)
    a wave            F = [[cos, sin], [-sin, cos]]    w = (1, 0)     g = (gamma1, gamma2)

Everything is passed in plain arrays, whose places are named below.
"""

import numpy as np

from forecasting.data.series import Array
from forecasting.models.compiled import kernel

# Places in `params`. Two gammas for each period start at GAMMAS; the AR and MA terms come last.
POWER, ALPHA, BETA, PHI, GAMMAS = range(5)
# Columns of `waves`. FIRST_GAMMA is the place of the wave's gamma1 in `params`.
COS, SIN, FIRST_GAMMA = range(3)
# Columns of `blocks`: the entries of F, w and g. The first entry of w is always 1.
F00, F01, F10, F11, W1, G0, G1 = range(7)
# Rows of `data`: the Box-Cox transforms of the series at powers 1 and 0.
PLAIN, LOGS = range(2)
# Columns of `box`: a free parameter's place in `params`, its first step and its bounds.
PLACE, STEP, LOWER, UPPER = range(4)
# Columns of the running values in `design`: a block's states, and its part of w'(F - gw')^t.
_X0, _X1, _R0, _R1 = range(4)

# A fixed season or slope has its roots on the unit circle, so the circle itself is admitted.
RADIUS = 1 + 1e-6
REFUSED = 1e300
_TINY = 1e-100  # keeps a decaying response out of the slow subnormal numbers
LOG_POWER = 1e-6  # a Box-Cox power below this is taken as 0, which means logs
# Nelder and Mead's moves, as multiples of the way from the centre to the worst point.
_REFLECT, _EXPAND, _CONTRACT_OUTSIDE, _CONTRACT_INSIDE = -1.0, -2.0, -0.5, 0.5
_SHRINK = 0.5


@kernel
def blocks_of(params: Array, waves: Array) -> Array:
    """Return F, w and g, with a row for each block: level and slope first, then each wave."""
    blocks = np.zeros((len(waves) + 1, G1 + 1))
    trend = blocks[0]
    trend[F00], trend[F01], trend[F11] = 1.0, params[PHI], params[PHI]
    trend[W1] = params[PHI]
    trend[G0], trend[G1] = params[ALPHA], params[BETA]
    for j in range(len(waves)):
        cos, sin, gamma = waves[j, COS], waves[j, SIN], int(waves[j, FIRST_GAMMA])
        wave = blocks[j + 1]
        wave[F00], wave[G0] = cos, params[gamma]
        if sin != 0:  # a wave of period 2 has only one state
            wave[F01], wave[F10], wave[F11] = sin, -sin, cos
            wave[G1] = params[gamma + 1]
    return blocks


@kernel
def is_forecastable(blocks: Array, radius: float) -> bool:
    """Return whether every eigenvalue of F - gw' lies within `radius`, without finding any.

    They are the zeros of 1 + w'(zI - F)^-1 g, a sum of one small fraction per block. Putting
    z = radius (1 + s) / (1 - s) turns the disc into the left half-plane, for Routh's test. Unlike
    a test in z, it stays accurate when a long period crowds the roots around 1.
    """
    # The sum so far is top / bottom. Each holds two zeros, then its coefficients by power of s,
    # of which the highest stands at `end`.
    top, bottom, end = np.zeros(2 * len(blocks) + 3), np.zeros(2 * len(blocks) + 3), 2
    top[2] = bottom[2] = 1.0
    for j in range(len(blocks)):
        f00, f01, f10, f11 = blocks[j, F00], blocks[j, F01], blocks[j, F10], blocks[j, F11]
        w1, g0, g1 = blocks[j, W1], blocks[j, G0], blocks[j, G1]
        if g0 == 0 and g1 == 0 and radius > 1:
            continue  # the block keeps the roots of F, which are on or in the unit circle
        end += 2
        # The block's fraction is (slope z / radius + rest) / det(zI - F). Times (1 - s)², its
        # denominator is d0 + d1 s + d2 s².
        slope = radius * (g0 + w1 * g1)
        rest = f01 * g1 - f11 * g0 + w1 * (f10 * g0 - f00 * g1)
        d0 = (radius - f00) * (radius - f11) - f01 * f10
        d1 = 2 * (radius * radius - (f00 * f11 - f01 * f10))
        d2 = (radius + f00) * (radius + f11) - f01 * f10
        for i in range(end, 1, -1):
            top[i] = d0 * top[i] + d1 * top[i - 1] + d2 * top[i - 2]
            top[i] += (rest + slope) * bottom[i] - 2 * rest * bottom[i - 1]
            top[i] += (rest - slope) * bottom[i - 2]
            bottom[i] = d0 * bottom[i] + d1 * bottom[i - 1] + d2 * bottom[i - 2]
    # Routh's table, built in place. Its first column must keep one sign.
    for i in range(2, end):
        if not top[i] * top[i + 1] > 0:
            return False
        ratio = top[i] / top[i + 1]
        for k in range(i + 2, end, 2):
            top[k] -= ratio * top[k + 1]
    return True


@kernel
def is_stable(lags: Array, sign: float) -> bool:
    """Return whether 1 + sign (lags[0] B + lags[1] B^2 + ...) has every root outside the unit
    circle.

    Levinson's recursion, run backwards, must give partial autocorrelations between -1 and 1.
    """
    work = np.empty(len(lags))
    for i in range(len(lags)):
        work[i] = sign * lags[i]
    for order in range(len(lags) - 1, -1, -1):
        last = work[order]
        if not abs(last) < 1:
            return False
        for i in range((order + 1) // 2):
            low, high = work[i], work[order - 1 - i]
            work[i] = (low - last * high) / (1 - last * last)
            work[order - 1 - i] = (high - last * low) / (1 - last * last)
    return True


@kernel
def whiten(row: Array, ar: Array, ma: Array) -> None:
    """Turn ARMA errors into their shocks, in place, with zeros before the start."""
    if len(ar):
        for t in range(len(row) - 1, 0, -1):
            total = row[t]
            for i in range(min(len(ar), t)):
                total -= ar[i] * row[t - 1 - i]
            row[t] = total
    if len(ma):
        for t in range(len(row)):
            total = row[t] + _TINY
            for i in range(min(len(ma), t)):
                total -= ma[i] * row[t - 1 - i]
            row[t] = total


@kernel
def design(values: Array, blocks: Array, ar: Array, ma: Array) -> Array:
    """Return the regression that gives the starting states, in which the shocks are linear.

    Rows: the errors' response to each state, the shocks' response to each ARMA state, and last
    the shocks from a start at zero. The first rows need no whitening to span the right space,
    since that would add only multiples of the ARMA rows.
    """
    count, lags = len(blocks), max(len(ar), len(ma))
    rows = np.empty((2 * count + lags + 1, len(values)))
    last = len(rows) - 1
    state = np.zeros((count, 4))
    predicted = gain = 0.0
    for j in range(count):
        state[j, _R0], state[j, _R1] = 1.0, blocks[j, W1]
        gain += blocks[j, G0] + blocks[j, W1] * blocks[j, G1]
    for t in range(len(values)):
        error, pull = values[t] - predicted, gain + _TINY
        rows[last, t] = error
        predicted = gain = 0.0
        for j in range(count):
            f00, f01, f10, f11 = blocks[j, F00], blocks[j, F01], blocks[j, F10], blocks[j, F11]
            w1, g0, g1 = blocks[j, W1], blocks[j, G0], blocks[j, G1]
            x0, x1, r0, r1 = state[j, _X0], state[j, _X1], state[j, _R0], state[j, _R1]
            # An unsigned index spares Numba's check for a negative one.
            rows[np.uint64(2 * j), t], rows[np.uint64(2 * j + 1), t] = r0, r1
            x0, x1 = f00 * x0 + f01 * x1 + g0 * error, f10 * x0 + f11 * x1 + g1 * error
            r0, r1 = f00 * r0 + f10 * r1 - pull, f01 * r0 + f11 * r1 - pull * w1
            state[j, _X0], state[j, _X1], state[j, _R0], state[j, _R1] = x0, x1, r0, r1
            predicted += x0 + w1 * x1
            gain += r0 * g0 + r1 * g1
    whiten(rows[last], ar, ma)
    for i in range(lags):
        for t in range(len(values)):
            rows[2 * count + i, t] = 1.0 if t == i else 0.0
        whiten(rows[2 * count + i], ar[:0], ma)
    return rows


@kernel
def _unexplained(rows: Array) -> float:
    """Return the residual sum of squares of the last row on the others, some of which may be
    redundant.

    It is the last pivot in Cholesky's factorisation of the rows' products with each other.
    """
    size = len(rows)
    lower, inverse = np.empty((size, size)), np.zeros(size)
    total = whole = 0.0
    for i in range(size):
        for j in range(i + 1):
            whole = 0.0
            for t in range(rows.shape[1]):
                whole += rows[i, t] * rows[j, t]
            total = whole
            for k in range(j):
                total -= lower[i, k] * lower[j, k]
            lower[i, j] = total * inverse[j]
        # A ridge well above rounding error, which the optimiser would otherwise take for a fit.
        total += 1e-12 * whole + _TINY
        inverse[i] = 1 / np.sqrt(total)
    return total


@kernel
def transformed(data: Array, power: float) -> Array:
    """Return the Box-Cox transform of the series, (y^power - 1) / power."""
    if power == 1:
        return data[PLAIN]
    if power < LOG_POWER:
        return data[LOGS]
    values = np.empty(data.shape[1])
    for t in range(len(values)):
        values[t] = (np.exp(power * data[LOGS, t]) - 1) / power
    return values


@kernel
def deviance(params: Array, data: Array, waves: Array, p: int, q: int, floor: float) -> float:
    """Return n log(sum of squared shocks + `floor`) from the best starting states, or `REFUSED`."""
    end = len(params)
    ar, ma = params[end - p - q : end - q], params[end - q :]
    blocks = blocks_of(params, waves)
    if not (is_forecastable(blocks, RADIUS) and is_stable(ar, -1.0) and is_stable(ma, 1.0)):
        return REFUSED
    squares = _unexplained(design(transformed(data, params[POWER]), blocks, ar, ma))
    return data.shape[1] * np.log(squares + floor) if 0 < squares < REFUSED else REFUSED


@kernel
def deviances(trials: Array, data: Array, waves: Array, p: int, q: int, floor: float) -> Array:
    """Return `deviance` for each row of `trials`."""
    scores = np.empty(len(trials))
    for i in range(len(trials)):
        scores[i] = deviance(trials[i], data, waves, p, q, floor)
    return scores


@kernel
def minimise(
    start: Array,
    box: Array,
    tolerance: float,
    budget: int,
    data: Array,
    waves: Array,
    p: int,
    q: int,
    floor: float,
) -> tuple[Array, float]:
    """Minimise `deviance` by Nelder and Mead's method, in about `budget` evaluations at most.

    `box` has a row per free parameter. The simplex is the first ``len(box) + 1`` rows of `points`.
    """
    free, size = len(box), len(start)
    points, scores = np.empty((free + 3, size)), np.empty(free + 3)
    mirror, other = free + 1, free + 2  # two spare rows for trial points
    centre = np.empty(size)

    def place(row: int, origin: int, stretch: float) -> float:
        """Score the point `stretch` of the way from the centre to `origin`, kept in the box."""
        for i in range(free):
            k = int(box[i, PLACE])
            moved = centre[k] + stretch * (points[origin, k] - centre[k])
            points[row, k] = min(max(moved, box[i, LOWER]), box[i, UPPER])
        scores[row] = deviance(points[row], data, waves, p, q, floor)
        return scores[row]

    # The first simplex: the start, and a step from it along each free parameter.
    for row in range(free + 3):
        for k in range(size):
            points[row, k] = centre[k] = start[k]
    place(0, 0, 0.0)
    for row in range(1, free + 1):
        k, step = int(box[row - 1, PLACE]), box[row - 1, STEP]
        for _ in range(12):  # turn round and shorten a step that leaves the admissible region
            points[row, k] = start[k] + step
            if box[row - 1, LOWER] <= points[row, k] <= box[row - 1, UPPER]:
                if place(row, row, 1.0) < REFUSED:
                    break
            else:
                scores[row] = REFUSED
            step *= -0.6
    while True:
        best = worst = 0
        for row in range(free + 1):
            best = row if scores[row] < scores[best] else best
            worst = row if scores[row] >= scores[worst] else worst
        if budget <= 0 or scores[worst] - scores[best] < tolerance:
            return points[best], scores[best]
        second_worst = scores[best]
        for k in range(size):
            centre[k] = 0.0
        for row in range(free + 1):
            if row != worst:
                second_worst = max(second_worst, scores[row])
                for k in range(size):
                    centre[k] += points[row, k] / free
        budget -= 2
        taken, is_stuck = mirror, False
        reflected = place(mirror, worst, _REFLECT)
        if reflected < scores[best]:
            if place(other, worst, _EXPAND) < reflected:
                taken = other
        elif reflected >= second_worst:
            stretch = _CONTRACT_OUTSIDE if reflected < scores[worst] else _CONTRACT_INSIDE
            taken = other
            is_stuck = place(other, worst, stretch) >= min(reflected, scores[worst])
        if is_stuck:  # shrink the simplex towards its best point
            for k in range(size):
                centre[k] = points[best, k]
            for row in range(free + 1):
                if row != best:
                    place(row, row, _SHRINK)
            budget -= free
        else:
            scores[worst] = scores[taken]
            for k in range(size):
                points[worst, k] = points[taken, k]


@kernel
def advance(blocks: Array, state: Array, errors: Array) -> Array:
    """Return the values that `errors` generate from `state`, which is moved on in place."""
    values = np.empty(len(errors))
    for t in range(len(errors)):
        error = errors[t]
        values[t] = error
        for j in range(len(blocks)):
            x0, x1 = state[2 * j], state[2 * j + 1]
            values[t] += x0 + blocks[j, W1] * x1
            state[2 * j] = blocks[j, F00] * x0 + blocks[j, F01] * x1 + blocks[j, G0] * error
            state[2 * j + 1] = blocks[j, F10] * x0 + blocks[j, F11] * x1 + blocks[j, G1] * error
    return values
