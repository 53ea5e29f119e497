"""Orders and starting values for ARMA errors, by Hannan and Rissanen's two regressions."""

from dataclasses import replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from forecasting.data.series import Array
from forecasting.models.tbats import kernels
from forecasting.models.tbats.estimate import Estimate
from forecasting.models.tbats.settings import MOST_LAGS
from forecasting.models.tbats.solution import Solution


def with_arma(base: Estimate, orders: list[tuple[int, int]]) -> Estimate:
    """Return `base` with the one of `orders` that suits its errors best, not yet optimised."""
    if not orders:
        return base
    candidates = []
    for (p, q), lags in zip(orders, _regress(Solution.of(base).errors, orders), strict=True):
        ar = _stabilised(lags[:p], sign=-1.0)
        ma = _stabilised(lags[MOST_LAGS : MOST_LAGS + q], sign=1.0)
        params = np.concatenate([base.params, ar, ma])
        candidates.append(Estimate.at(base.sample, replace(base.form, arma=(p, q)), params))
    return min(candidates, key=lambda candidate: candidate.criterion)


def _regress(errors: Array, orders: list[tuple[int, int]]) -> Array:
    """Return a row for each order: `MOST_LAGS` AR coefficients, then as many MA, zero if unused.

    A long autoregression estimates the shocks. The errors are then regressed on their own lags
    and on those of the shocks, for all the orders at once.
    """
    long = min(2 * MOST_LAGS, len(errors) // 4)
    past = _lagged(errors, long)[long:]
    shocks = np.zeros(len(errors))
    shocks[long:] = errors[long:] - past @ _solve(past.T @ past, past.T @ errors[long:])
    skipped = min(MOST_LAGS, long)
    both = np.hstack([_lagged(errors, MOST_LAGS), _lagged(shocks, MOST_LAGS)])[skipped:]
    p, q = np.array(orders).T
    lags = np.arange(MOST_LAGS)
    used = np.hstack([lags < p[:, None], lags < q[:, None]])
    grams = (both.T @ both) * used[:, :, None] * used[:, None, :]
    return _solve(grams, (both.T @ errors[skipped:]) * used)


def _lagged(values: Array, lags: int) -> Array:
    padded = np.concatenate([np.zeros(lags), values[:-1]])
    return np.ascontiguousarray(sliding_window_view(padded, lags)[:, ::-1])


def _solve(gram: Array, moments: Array) -> Array:
    # The lags of a noise-free component are collinear.
    ridge = (1e-12 * gram.max() + 1e-200) * np.eye(gram.shape[-1])
    return np.linalg.solve(gram + ridge, moments[..., None])[..., 0]


def _stabilised(lags: Array, sign: float) -> Array:
    """Return the coefficients with their roots drawn just inside the admissible region."""
    for shrink in (1.0, 0.999999, 0.9999, 0.999, 0.99, 0.95, 0.8, 0.5):
        drawn = lags * shrink ** np.arange(1, len(lags) + 1) if shrink < 1 else lags
        if kernels.is_stable(drawn, sign):
            return drawn
    return np.zeros(len(lags))
