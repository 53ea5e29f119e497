"""The compiled part of TBATS: admissibility, likelihood and its optimiser.

They share one file because Numba renews a cached function only when its own file changes.

A model is a vector of parameters (power, alpha, beta, phi, two gammas per period, AR, MA) and a
table of `waves`, whose rows hold a harmonic's cosine, sine and the place of its first gamma.
Its transition matrix is block diagonal: one 2 x 2 block for level and slope, and one per wave.
"""

import numpy as np

from forecasting.data.series import Array
from forecasting.models.compiled import kernel

POWER, ALPHA, BETA, PHI, GAMMAS = range(5)
# A fixed season or slope has its roots on the unit circle, so the circle itself is admitted.
RADIUS = 1 + 1e-6
REFUSED = 1e300
_TINY = 1e-100  # keeps a decaying response out of the slow subnormal numbers


@kernel
def blocks_of(params: Array, waves: Array) -> Array:
    """A row per block: F (four entries, by rows), w's second entry (the first is 1), and g."""
    blocks = np.zeros((len(waves) + 1, 7))
    blocks[0, 0], blocks[0, 5], blocks[0, 6] = 1.0, params[ALPHA], params[BETA]
    blocks[0, 1] = blocks[0, 3] = blocks[0, 4] = params[PHI]
    for j in range(len(waves)):
        cos, sin, gamma = waves[j, 0], waves[j, 1], int(waves[j, 2])
        blocks[j + 1, 0], blocks[j + 1, 5] = cos, params[gamma]
        if sin != 0:  # a wave of period 2 has only one state
            blocks[j + 1, 1], blocks[j + 1, 2], blocks[j + 1, 3] = sin, -sin, cos
            blocks[j + 1, 6] = params[gamma + 1]
    return blocks


@kernel
def is_forecastable(blocks: Array, radius: float) -> bool:
    """Whether every eigenvalue of F - gw' lies within `radius`, without finding any.

    They are the zeros of 1 + w'(zI - F)^-1 g, a sum of one small fraction per block. Putting
    z = radius (1 + s) / (1 - s) turns the disc into the left half-plane, for Routh's test. Unlike
    a test in z, it stays accurate when a long period crowds the roots around 1.
    """
    # Coefficients by power of s, after two zeros. The highest stands at `end`.
    top, bottom, end = np.zeros(2 * len(blocks) + 3), np.zeros(2 * len(blocks) + 3), 2
    top[2] = bottom[2] = 1.0
    for j in range(len(blocks)):
        a, b, c, d = blocks[j, 0], blocks[j, 1], blocks[j, 2], blocks[j, 3]
        w, g0, g1 = blocks[j, 4], blocks[j, 5], blocks[j, 6]
        if g0 == 0 and g1 == 0 and radius > 1:
            continue  # the block keeps the roots of F, which are on or in the unit circle
        end += 2
        slope, rest = radius * (g0 + w * g1), b * g1 - d * g0 + w * (c * g0 - a * g1)
        d0 = (radius - a) * (radius - d) - b * c
        d1 = 2 * (radius * radius - (a * d - b * c))
        d2 = (radius + a) * (radius + d) - b * c
        for i in range(end, 1, -1):
            top[i] = d0 * top[i] + d1 * top[i - 1] + d2 * top[i - 2]
            top[i] += (rest + slope) * bottom[i] - 2 * rest * bottom[i - 1]
            top[i] += (rest - slope) * bottom[i - 2]
            bottom[i] = d0 * bottom[i] + d1 * bottom[i - 1] + d2 * bottom[i - 2]
    for i in range(2, end):
        if not top[i] * top[i + 1] > 0:
            return False
        ratio = top[i] / top[i + 1]
        for k in range(i + 2, end, 2):
            top[k] -= ratio * top[k + 1]
    return True


@kernel
def is_stable(lags: Array, sign: float) -> bool:
    """Whether 1 + sign (lags[0] B + lags[1] B^2 + ...) has every root outside the unit circle."""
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
    """The regression that gives the starting states, in which the shocks are linear.

    Rows: the errors' response to each state, the shocks' response to each ARMA state, and last
    the shocks from a start at zero. The first rows need no whitening to span the right space,
    since that would add only multiples of the ARMA rows.
    """
    count, lags = len(blocks), max(len(ar), len(ma))
    rows = np.empty((2 * count + lags + 1, len(values)))
    last = len(rows) - 1
    state = np.zeros((count, 4))  # two states, and their two entries of w'(F - gw')^t
    predicted = gain = 0.0
    for j in range(count):
        state[j, 2], state[j, 3] = 1.0, blocks[j, 4]
        gain += blocks[j, 5] + blocks[j, 4] * blocks[j, 6]
    for t in range(len(values)):
        error, pull = values[t] - predicted, gain + _TINY
        rows[last, t] = error
        predicted = gain = 0.0
        for j in range(count):
            a, b, c, d = blocks[j, 0], blocks[j, 1], blocks[j, 2], blocks[j, 3]
            w, g0, g1 = blocks[j, 4], blocks[j, 5], blocks[j, 6]
            x0, x1, r0, r1 = state[j, 0], state[j, 1], state[j, 2], state[j, 3]
            rows[np.uint64(2 * j), t], rows[np.uint64(2 * j + 1), t] = r0, r1
            x0, x1 = a * x0 + b * x1 + g0 * error, c * x0 + d * x1 + g1 * error
            r0, r1 = a * r0 + c * r1 - pull, b * r0 + d * r1 - pull * w
            state[j, 0], state[j, 1], state[j, 2], state[j, 3] = x0, x1, r0, r1
            predicted += x0 + w * x1
            gain += r0 * g0 + r1 * g1
    whiten(rows[last], ar, ma)
    for i in range(lags):
        for t in range(len(values)):
            rows[2 * count + i, t] = t == i
        whiten(rows[2 * count + i], ar[:0], ma)
    return rows


@kernel
def _unexplained(rows: Array) -> float:
    """The residual sum of squares of the last row on the others, some of which may be redundant."""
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
    """The Box-Cox transform of `data`, whose rows are the transforms at powers 1 and 0."""
    if power == 1 or power < 1e-6:
        return data[0 if power == 1 else 1]
    values = np.empty(data.shape[1])
    for t in range(len(values)):
        values[t] = (np.exp(power * data[1, t]) - 1) / power
    return values


@kernel
def deviance(params: Array, data: Array, waves: Array, p: int, q: int, floor: float) -> float:
    """n log(sum of squared shocks + `floor`) from the best starting states, or `REFUSED`."""
    end = len(params)
    ar, ma = params[end - p - q : end - q], params[end - q :]
    blocks = blocks_of(params, waves)
    if not (is_forecastable(blocks, RADIUS) and is_stable(ar, -1.0) and is_stable(ma, 1.0)):
        return REFUSED
    squares = _unexplained(design(transformed(data, params[POWER]), blocks, ar, ma))
    return data.shape[1] * np.log(squares + floor) if 0 < squares < REFUSED else REFUSED


@kernel
def deviances(trials: Array, data: Array, waves: Array, p: int, q: int, floor: float) -> Array:
    """`deviance` for each row of `trials`."""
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
    """Nelder and Mead's search for the least `deviance`, in at most about `budget` evaluations.

    `box` has a row per free parameter: its place, first step, and lower and upper bound.
    """
    free, size = len(box), len(start)
    points, scores = np.empty((free + 3, size)), np.empty(free + 3)
    mirror, other = free + 1, free + 2  # two spare rows for trial points
    centre = np.empty(size)

    def place(row: int, origin: int, stretch: float) -> float:
        """Score the point `stretch` of the way from the centre to `origin`, kept in the box."""
        for i in range(free):
            k = int(box[i, 0])
            moved = centre[k] + stretch * (points[origin, k] - centre[k])
            points[row, k] = min(max(moved, box[i, 2]), box[i, 3])
        scores[row] = deviance(points[row], data, waves, p, q, floor)
        return scores[row]

    for row in range(free + 3):
        for k in range(size):
            points[row, k] = centre[k] = start[k]
    place(0, 0, 0.0)
    for row in range(1, free + 1):
        k, step = int(box[row - 1, 0]), box[row - 1, 1]
        for _ in range(12):  # turn round and shorten a step that leaves the admissible region
            points[row, k] = start[k] + step
            if box[row - 1, 2] <= points[row, k] <= box[row - 1, 3]:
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
        second = scores[best]
        for k in range(size):
            centre[k] = 0.0
        for row in range(free + 1):
            if row != worst:
                second = max(second, scores[row])
                for k in range(size):
                    centre[k] += points[row, k] / free
        taken, budget = mirror, budget - 2
        if place(mirror, worst, -1.0) < scores[best]:
            taken = other if place(other, worst, -2.0) < scores[mirror] else mirror
        elif scores[mirror] >= second:
            stretch = -0.5 if scores[mirror] < scores[worst] else 0.5
            taken = (
                other if place(other, worst, stretch) < min(scores[mirror], scores[worst]) else -1
            )
        if taken >= 0:
            scores[worst] = scores[taken]
            for k in range(size):
                points[worst, k] = points[taken, k]
            continue
        for k in range(size):
            centre[k] = points[best, k]
        for row in range(free + 1):
            if row != best:
                place(row, row, 0.5)
        budget -= free


@kernel
def advance(blocks: Array, state: Array, errors: Array) -> Array:
    """The values that `errors` generate from `state`, which is moved on in place."""
    values = np.empty(len(errors))
    for t in range(len(errors)):
        values[t] = errors[t]
        for j in range(len(blocks)):
            x0, x1 = state[2 * j], state[2 * j + 1]
            values[t] += x0 + blocks[j, 4] * x1
            state[2 * j] = blocks[j, 0] * x0 + blocks[j, 1] * x1 + blocks[j, 5] * errors[t]
            state[2 * j + 1] = blocks[j, 2] * x0 + blocks[j, 3] * x1 + blocks[j, 6] * errors[t]
    return values
