"""Tuning an SVR as the Hong Kong paper does: epsilon first, then a grid of C and bandwidth.

Every setting is scored by 5-fold validation.

1. Each epsilon is tried on a few pairs of C and bandwidth. The one of least median error is kept,
   from those that leave at most 90% of the rows as support vectors.
2. At that epsilon every pair is tried, and the one of least error is kept.

The paper, on Japanese demand for travel to Hong Kong, takes epsilon on powers of two, C from 1 to
100 and the bandwidth from 0.1 to 2, with shuffled folds. It is guided by the share of support
vectors; the limit of 90% is ours. The default here is 25 of its pairs, with time-ordered folds.
"""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from threading import Condition
from typing import NamedTuple

import numpy as np
import pandas as pd
from cachetools import LRUCache, cached
from numpy.typing import NDArray

from forecasting.core.parallel import thread_map
from forecasting.data.series import Array

FOLDS = 5
# A tube so narrow that nearly every row lies outside it ignores no noise.
_MOST_SUPPORT = 90.0
Rows = NDArray[np.intp]
Step = Callable[[], object]


class Setting(NamedTuple):
    """The parameters C, σ² and ε in the equations of `Machine`."""

    c: float
    bandwidth: float
    epsilon: float


class SvrGrid(NamedTuple):
    """The values to try for each part of a `Setting`."""

    c: tuple[float, ...]
    bandwidth: tuple[float, ...]
    epsilon: tuple[float, ...]

    @property
    def probes(self) -> list[tuple[float, float]]:
        """The pairs of C and bandwidth on which each epsilon is judged: about one in 200."""
        return list(product(_spread(self.c), _spread(self.bandwidth)))

    @property
    def steps(self) -> int:
        return len(self.epsilon) + len(self.c)

    @property
    def fits(self) -> int:
        return FOLDS * (len(self.epsilon) * len(self.probes) + len(self.c) * len(self.bandwidth))


def _spread(axis: tuple[float, ...]) -> list[float]:
    """Return the middle value of a short axis, or that of each third of a long one."""
    parts = 3 if len(axis) > 10 else 1
    return [axis[(2 * part + 1) * len(axis) // (2 * parts)] for part in range(parts)]


def _powers(first: int, last: int, step: int = 1) -> tuple[float, ...]:
    return tuple(2.0**power for power in range(first, last + 1, step))


GRIDS = {
    "quick": SvrGrid((1, 3, 10, 30, 100), (0.1, 0.25, 0.5, 1.0, 2.0), _powers(-7, -3)),
    "paper": SvrGrid(tuple(range(1, 101)), tuple(i / 10 for i in range(1, 21)), _powers(-15, 1)),
}
SWEEPS = SvrGrid(
    (0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000),
    tuple(0.1 * power for power in _powers(-2, 12, 2)),
    _powers(-11, -1),
)


@dataclass(frozen=True)
class Problem:
    """The data of a regression, with a row for each period, oldest first."""

    inputs: Array
    target: Array
    actual: Array  # the series itself, on which errors are measured
    base: Array  # what the target is a change from; zeros if it is the series itself
    logged: bool  # whether target + base is the log of `actual`
    metric: str  # "MAPE", or "MAE" where percentages make no sense
    shuffled: bool

    @property
    def key(self) -> tuple[object, ...]:
        table = np.column_stack([self.inputs, self.target, self.actual, self.base])
        digest = hashlib.blake2b(table.tobytes(), digest_size=16).digest()
        return digest, table.shape, self.logged, self.metric, self.shuffled

    def folds(self) -> list[tuple[Rows, Rows]]:
        """Return each fold's training and validation rows. Unshuffled, the latter come later."""
        from sklearn.model_selection import KFold, TimeSeriesSplit

        shuffled = KFold(FOLDS, shuffle=True, random_state=0)
        return list((shuffled if self.shuffled else TimeSeriesSplit(FOLDS)).split(self.inputs))

    def restored(self, predicted: Array, rows: Rows) -> Array:
        """Return predictions of the target as values of the series."""
        values = predicted + self.base[rows]
        return np.exp(values) if self.logged else values


class Machine:
    """An epsilon-SVR with a Gaussian kernel, whose scaling sees only its training rows.

    With each input and the target z scaled to run from 0 to 1::

        f(x) = b + Σ a[t] K(x[t], x)
        K(u, v) = exp(-|u - v|² / σ²)
        minimise  ½ Σ Σ a[t] a[r] K(x[t], x[r]) + C Σ max(0, |z[t] - f(x[t])| - ε)

    The rows whose a[t] is not zero are the support vectors. The bandwidth σ² divides the whole
    squared distance, with no factor of 2. It is not the variance per lag of `learners.svr.Svr`.

    Source: Vapnik (1995), "The Nature of Statistical Learning Theory".

    >>> price = np.linspace(1, 3, 21)[:, None]
    >>> machine = Machine(price, 30 / price[:, 0], Setting(c=100, bandwidth=0.25, epsilon=0.001))
    >>> machine.predict(np.array([[1.5], [2.5]])).round().tolist()
    [20.0, 12.0]
    """

    def __init__(self, inputs: Array, target: Array, setting: Setting) -> None:
        from sklearn import config_context
        from sklearn.svm import SVR

        spans = np.ptp(inputs, axis=0)
        # An input that never moved can teach nothing, and must not count in later distances.
        self._weights = np.divide(1, spans, out=np.zeros_like(spans), where=spans > 0)
        self._weights /= np.sqrt(setting.bandwidth)
        self._low, self._span = target.min(), np.ptp(target)
        self._rows = inputs * self._weights
        svr = SVR(kernel="precomputed", C=setting.c, epsilon=setting.epsilon)
        with config_context(assume_finite=True, skip_parameter_validation=True):
            svr.fit(self._kernel(inputs), (target - self._low) / (self._span or 1.0))
        self._rows, self._duals = self._rows[svr.support_], svr.dual_coef_[0]
        self._intercept = svr.intercept_[0]
        self.support_share = 100 * len(svr.support_) / len(target)

    def predict(self, inputs: Array) -> Array:
        return self._low + self._span * (self._kernel(inputs) @ self._duals + self._intercept)

    def _kernel(self, inputs: Array) -> Array:
        from scipy.spatial.distance import cdist

        return np.exp(-cdist(inputs * self._weights, self._rows, "sqeuclidean"))


class FoldScores(NamedTuple):
    """The scores of one setting over all folds."""

    error: float  # by the problem's metric, on the rows checked
    training_nmse: float
    validation_nmse: float
    support_share: float  # the percentage of training rows that are support vectors


@dataclass(frozen=True)
class Tuning:
    """The best setting, with the validation errors that chose it."""

    best: Setting
    surface: pd.DataFrame  # validation error at the best epsilon: C down, bandwidth across
    epsilons: pd.DataFrame  # the median `FoldScores` of each epsilon


@cached(
    LRUCache(200),
    key=lambda problem, grid, on_step=None: (problem.key, grid),
    condition=Condition(),
)
def tune(problem: Problem, grid: SvrGrid, on_step: Step = lambda: None) -> Tuning:
    """Search `grid`, calling `on_step` ``grid.steps`` times. Scenarios share the cached result."""
    folds = problem.folds()

    def scores(settings: Sequence[Setting]) -> pd.DataFrame:
        found = pd.DataFrame(thread_map(lambda s: validate(problem, folds, s), settings))
        on_step()
        return found

    medians = [
        scores([Setting(c, bandwidth, epsilon) for c, bandwidth in grid.probes]).median()
        for epsilon in grid.epsilon
    ]
    epsilons = pd.DataFrame(medians, index=grid.epsilon)
    sparse = epsilons[epsilons["support_share"].between(0, _MOST_SUPPORT, inclusive="right")]
    epsilon = float((epsilons if sparse.empty else sparse)["error"].idxmin())
    rows = [
        scores([Setting(c, bandwidth, epsilon) for bandwidth in grid.bandwidth])["error"]
        for c in grid.c
    ]
    surface = pd.DataFrame(np.array(rows), index=grid.c, columns=grid.bandwidth)
    c, bandwidth = surface.stack().idxmin()
    return Tuning(Setting(float(c), float(bandwidth), epsilon), surface, epsilons)


@cached(
    LRUCache(60),
    key=lambda problem, around, name: (problem.key, around, name),
    condition=Condition(),
)
def sensitivity(problem: Problem, around: Setting, name: str) -> pd.DataFrame:
    """Return the scores as the parameter `name` runs far past the grid, with the others held."""
    values, folds = sorted({*getattr(SWEEPS, name), getattr(around, name)}), problem.folds()
    settings = [around._replace(**{name: value}) for value in values]
    return pd.DataFrame(thread_map(lambda s: validate(problem, folds, s), settings), values)


def validate(problem: Problem, folds: Sequence[tuple[Rows, Rows]], setting: Setting) -> FoldScores:
    """Cross-validate one setting.

    Errors are pooled over the folds, and both NMSEs divide by the whole series' variance.
    """
    inside, outside, shares = [], [], []
    everything = np.arange(len(problem.target))
    for learn, check in folds:
        machine = Machine(problem.inputs[learn], problem.target[learn], setting)
        errors = problem.restored(machine.predict(problem.inputs), everything) - problem.actual
        inside.append(errors[learn])
        outside.append(errors[check])
        shares.append(machine.support_share)
    misses = np.abs(np.concatenate(outside))
    checked = problem.actual[np.concatenate([check for _, check in folds])]
    error = 100 * np.mean(misses / checked) if problem.metric == "MAPE" else misses.mean()
    variance = problem.actual.var(ddof=1) or np.nan
    training = np.mean(np.concatenate(inside) ** 2) / variance
    return FoldScores(error, training, np.mean(misses**2) / variance, float(np.mean(shares)))
